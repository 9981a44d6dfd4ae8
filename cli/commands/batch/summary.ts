// A line for each check: on the terminal, and as the index of the HTML reports.

import { basename } from 'node:path';
import { markup, table as htmlTable } from '../../report/html/markup.js';
import { page } from '../../report/html/page.js';
import { colours } from '../../terminal/terminal.js';
import { paragraphs, table } from '../../text/table.js';
import { PAINT } from '../../text/verdict.js';
import { STATUSES } from './job.js';
import { type BatchResults, checksOf, groundsOf, tallyOf } from './results.js';

const LOOKS_LIKE = {
  error: 'violated',
  violated: 'violated',
  unknown: 'unknown',
  clean: 'holds',
  holds: 'holds',
} as const;

export function summaryText(batch: BatchResults): string[] {
  const checks = checksOf(batch);
  const rows = checks.map((check) => [
    PAINT[LOOKS_LIKE[check.status]](check.status),
    check.kept ? 'kept' : `${check.seconds.toFixed(1)} s`,
    check.name,
    check.status === 'error' ? '' : groundsOf(check),
  ]);
  return paragraphs([
    ...checks.filter(({ status }) => status === 'error').map(({ name, output }) => [colours.bold(name), output]),
    table([['status', 'time', 'check', ''].map((title) => colours.dim(title)), ...rows], [1]),
    [`${tallyOf(batch)}.`],
  ]);
}

export function indexPage(batch: BatchResults): string {
  const rows = checksOf(batch)
    .sort((first, second) => STATUSES.indexOf(first.status) - STATUSES.indexOf(second.status))
    .map((check) => [
      markup`<span class="verdict ${LOOKS_LIKE[check.status]}">${check.status}</span>`,
      check.report === undefined ? check.name : markup`<a href="${check.report}">${check.name}</a>`,
      [groundsOf(check), check.trace && markup` (<a href="${check.trace}">trace</a>)`],
      `${check.seconds.toFixed(1)} s`,
    ]);
  const { name, version, build } = batch.tool;
  return page(
    `railcheck: ${basename(batch.project)}`,
    markup`<section><h2>${tallyOf(batch)}</h2>${htmlTable(['status', 'check', 'grounds', 'time'], rows)}<p class="note">${name} ${version}, build ${build.slice(0, 8)}</p></section>`,
  );
}
