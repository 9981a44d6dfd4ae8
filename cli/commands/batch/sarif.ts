// A batch's results as SARIF 2.1.0, for code-scanning services: the findings, and each property that does not hold.

import { isAbsolute, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Finding, Outcome } from '../../../checker/core/result.js';
import { portable } from '../../../io/carried.js';
import { type BatchResults, type FullCheck, fullChecksOf } from './results.js';

function verdictAsFinding({ name, verdict, reason }: Outcome, check: FullCheck): Finding {
  const because = reason === undefined ? '' : `, as ${reason}`;
  return {
    rule: verdict,
    severity: verdict === 'violated' ? 'error' : 'warning',
    message: `${check.name}: ${name} is ${verdict}${because}`,
    file: check.file,
  };
}

function findingsOf(check: FullCheck): Finding[] {
  const findings = check.findings.map((finding) => ({ ...finding, file: finding.file ?? check.file }));
  // Bad input is a finding already, and its `unknown` would say the same again.
  if (check.status === 'error') return findings;
  const notHolding = check.results.filter(({ verdict }) => verdict !== 'holds');
  return [...findings, ...notHolding.map((result) => verdictAsFinding(result, check))];
}

/** A file within the current folder gets a relative URI, since that is where code-scanning services look. */
function uriOf(path: string): string {
  const fromHere = relative('.', path);
  if (fromHere.startsWith('..') || isAbsolute(fromHere)) return pathToFileURL(path).href;
  return portable(fromHere).split('/').map(encodeURIComponent).join('/');
}

/** In a SARIF message, `{0}` would be a placeholder, and `[text](target)` a link. */
function escapeMessage(text: string): string {
  return text.replace(/[{}]/g, '$&$&').replaceAll('](', '\\](');
}

function sarifResult({ rule, severity, message, line = 1 }: Finding, path: string): object {
  const physicalLocation = { artifactLocation: { uri: uriOf(path) }, region: { startLine: line } };
  return {
    ruleId: rule,
    level: severity,
    message: { text: escapeMessage(message) },
    locations: [{ physicalLocation }],
  };
}

function withoutDuplicates(results: readonly object[]): object[] {
  const byContent = new Map(results.map((result) => [JSON.stringify(result), result]));
  return [...byContent.values()];
}

/** `inputPathOf` gives an input's path from its name in the project. */
export function sarifOf(batch: BatchResults, inputPathOf: (name: string) => string): string {
  const checks = fullChecksOf(batch);
  const findings = checks.flatMap(findingsOf);
  const pathOf = ({ file }: Finding): string =>
    file === undefined || file === batch.project ? batch.project : inputPathOf(file);
  const rules = [...new Set(findings.map(({ rule }) => rule))].map((id) => ({ id }));
  const run = {
    tool: { driver: { name: batch.tool.name, version: batch.tool.version, rules } },
    invocations: [{ executionSuccessful: checks.every(({ status }) => status !== 'error' && status !== 'unknown') }],
    // Several checks of one file meet the same findings.
    results: withoutDuplicates(findings.map((finding) => sarifResult(finding, pathOf(finding)))),
  };
  return JSON.stringify({ version: '2.1.0', runs: [run] }, undefined, 2);
}
