// A batch's results with a line for each check: on the terminal, and as the index of the HTML reports.

import { basename } from 'node:path';
import type { Verdict } from '../../../checker/core/result.js';
import { type Content, htmlTable, markup } from '../../report/html/markup.js';
import { htmlPage } from '../../report/html/page.js';
import { colours, paintVerdict } from '../../terminal/style.js';
import { headingRow, paragraphs, textTable } from '../../text/table.js';
import { CHECK_STATUSES, type CheckStatus } from './job.js';
import { type BatchResults, type FullCheck, fullChecksOf, groundsOfCheck, tallyOf } from './results.js';

/** The verdict whose colour a status is shown in. */
const COLOURED_AS: Record<CheckStatus, Verdict> = {
  error: 'violated',
  violated: 'violated',
  unknown: 'unknown',
  clean: 'holds',
  holds: 'holds',
};

function durationOf({ seconds }: FullCheck): string {
  return `${seconds.toFixed(1)} s`;
}

function textRow(check: FullCheck): string[] {
  const { status, kept, name } = check;
  const grounds = status === 'error' ? '' : groundsOfCheck(check);
  return [paintVerdict(COLOURED_AS[status], status), kept ? 'kept' : durationOf(check), name, grounds];
}

/** The checks are in the project's order. Errors in the input are shown in full, above the table. */
export function summaryText(batch: BatchResults): string[] {
  const checks = fullChecksOf(batch);
  const refused = checks.filter(({ status }) => status === 'error');
  return paragraphs([
    ...refused.map(({ name, output }) => [colours.bold(name), output]),
    textTable([headingRow(['status', 'time', 'check', '']), ...checks.map(textRow)], [1]),
    [`${tallyOf(batch)}.`],
  ]);
}

function htmlRow(check: FullCheck): Content[] {
  const { status, name, report, trace } = check;
  return [
    markup`<span class="verdict ${COLOURED_AS[status]}">${status}</span>`,
    report === undefined ? name : markup`<a href="${report}">${name}</a>`,
    [groundsOfCheck(check), trace && markup` (<a href="${trace}">trace</a>)`],
    durationOf(check),
  ];
}

/** The worst checks come first. */
export function indexPage(batch: BatchResults): string {
  const rankOf = ({ status }: FullCheck): number => CHECK_STATUSES.indexOf(status);
  const checks = fullChecksOf(batch).sort((first, second) => rankOf(first) - rankOf(second));
  const table = htmlTable(['status', 'check', 'grounds', 'time'], checks.map(htmlRow));
  const { name, version, build } = batch.tool;
  const footer = markup`<p class="note">${name} ${version}, build ${build.slice(0, 8)}</p>`;
  const body = markup`<section><h2>${tallyOf(batch)}</h2>${table}${footer}</section>`;
  return htmlPage(`railcheck: ${basename(batch.project)}`, body);
}
