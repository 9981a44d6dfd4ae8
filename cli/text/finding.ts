// Findings as text, in the form that compilers use: `file:line: severity: message [rule]`.

import type { Finding } from '../../checker/core/result.js';
import { counted } from '../../io/text.js';
import { colours } from '../terminal/style.js';

const MAX_OF_ONE_RULE = 10;
const SEVERITIES = ['error', 'warning', 'note'] as const;
const SEVERITY_COLOURS = { error: colours.red, warning: colours.yellow, note: colours.dim };

function placeOf({ file, line }: Finding): string {
  if (file === undefined) return '';
  return line === undefined ? `${file}: ` : `${file}:${line}: `;
}

function findingLine(finding: Finding): string {
  const { rule, severity, message } = finding;
  return `${placeOf(finding)}${SEVERITY_COLOURS[severity](severity)}: ${message} [${rule}]`;
}

/** Lists every error, but only the first few warnings and notes of each rule. */
export function findingText(findings: readonly Finding[]): string[] {
  const lines: string[] = [];
  const countByRule = new Map<string, number>();
  for (const finding of findings) {
    if (finding.severity !== 'error') {
      const count = (countByRule.get(finding.rule) ?? 0) + 1;
      countByRule.set(finding.rule, count);
      if (count > MAX_OF_ONE_RULE) continue;
    }
    lines.push(findingLine(finding));
  }
  for (const [rule, count] of countByRule) {
    if (count > MAX_OF_ONE_RULE) lines.push(`and ${count - MAX_OF_ONE_RULE} more of [${rule}], which --json lists`);
  }
  return lines;
}

/** The errors and warnings alone. They are shown beside a JSON document, in which a person would miss them. */
export function warningText(findings: readonly Finding[]): string[] {
  return findingText(findings.filter(({ severity }) => severity !== 'note'));
}

export function countFindings(findings: readonly Finding[], severity: Finding['severity']): number {
  return findings.filter((finding) => finding.severity === severity).length;
}

/** Such as "1 error, 0 warnings, 2 notes". */
export function findingTotals(findings: readonly Finding[]): string {
  return SEVERITIES.map((severity) => counted(countFindings(findings, severity), severity)).join(', ');
}
