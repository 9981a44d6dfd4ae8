// SARIF 2.1.0: the findings, and each property that does not hold.

import { isAbsolute, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Finding } from '../../../checker/core/result.js';
import { portable } from '../../../io/carried.js';
import { type BatchResults, checksOf, type FullCheck } from './results.js';

function findingsOf({ name: check, status, file, results, findings }: FullCheck): Finding[] {
  const open = results.filter(({ verdict }) => verdict !== 'holds' && status !== 'error');
  return [
    ...findings.map((finding) => ({ ...finding, file: finding.file ?? file })),
    ...open.map(({ name, verdict, reason }): Finding => ({
      rule: verdict,
      severity: verdict === 'violated' ? 'error' : 'warning',
      message: `${check}: ${name} is ${verdict}${reason === undefined ? '' : `, as ${reason}`}`,
      file,
    })),
  ];
}

/** From the current folder, which is where code-scanning services look. */
function uriOf(path: string): string {
  const near = relative('.', path);
  return near.startsWith('..') || isAbsolute(near)
    ? pathToFileURL(path).href
    : portable(near).split('/').map(encodeURIComponent).join('/');
}

/** Braces would be placeholders, and brackets before a bracket a link. */
const plain = (text: string): string => text.replace(/[{}]/g, '$&$&').replaceAll('](', '\\](');

/** `pathOf` gives a file's place from its name in the project. */
export function sarifOf(batch: BatchResults, pathOf: (name: string) => string): string {
  const checks = checksOf(batch);
  const results = checks.flatMap(findingsOf).map(({ rule, severity, message, file, line = 1 }) => ({
    ruleId: rule,
    level: severity,
    message: { text: plain(message) },
    locations: [
      {
        physicalLocation: {
          artifactLocation: { uri: uriOf(file === undefined || file === batch.project ? batch.project : pathOf(file)) },
          region: { startLine: line },
        },
      },
    ],
  }));
  const { name, version } = batch.tool;
  const rules = [...new Set(results.map(({ ruleId }) => ruleId))].map((id) => ({ id }));
  const run = {
    tool: { driver: { name, version, rules } },
    invocations: [{ executionSuccessful: checks.every(({ status }) => status !== 'error' && status !== 'unknown') }],
    // Checks of one file meet the same findings.
    results: [...new Map(results.map((result) => [JSON.stringify(result), result])).values()],
  };
  return JSON.stringify({ version: '2.1.0', runs: [run] }, undefined, 2);
}
