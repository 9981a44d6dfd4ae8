import type { Finding } from '../../checker/core/result.js';
import { counted } from '../../io/text.js';
import { colours } from '../terminal/terminal.js';

const MAX_OF_ONE_RULE = 10;
const PAINT = { error: colours.red, warning: colours.yellow, note: colours.dim };

/** Every error, and the first warnings and notes of each rule. */
export function findingText(findings: readonly Finding[]): string[] {
  const seen = new Map<string, number>();
  const lines = findings.flatMap(({ rule, severity, message, file, line }) => {
    if (severity !== 'error') seen.set(rule, (seen.get(rule) ?? 0) + 1);
    if (severity !== 'error' && (seen.get(rule) ?? 0) > MAX_OF_ONE_RULE) return [];
    const place = file === undefined ? '' : line === undefined ? `${file}: ` : `${file}:${line}: `;
    return `${place}${PAINT[severity](severity)}: ${message} [${rule}]`;
  });
  const cut = [...seen].filter(([, count]) => count > MAX_OF_ONE_RULE);
  return [
    ...lines,
    ...cut.map(([rule, count]) => `and ${count - MAX_OF_ONE_RULE} more of [${rule}], which --json lists`),
  ];
}

/** Beside a JSON document, where a person would not see them. */
export function warningText(findings: readonly Finding[]): string[] {
  return findingText(findings.filter(({ severity }) => severity !== 'note'));
}

/** "1 error", "0 warnings", "2 notes". */
export function findingCounts(findings: readonly Finding[]): string[] {
  return Object.keys(PAINT).map((each) => counted(findings.filter(({ severity }) => severity === each).length, each));
}
