import { join } from 'node:path';
import { checkCertificate, readCertificate } from '../checker/certificates/certificate.js';
import { Rejection } from '../checker/certificates/lrat.js';
import { Budget } from '../checker/core/budget.js';
import { InputError } from '../io/diagnostic.js';
import { type Input, readInput } from '../io/files.js';
import { assumptionsOf } from '../ladder/audit/conditions.js';
import { booleanScan, Translation } from '../ladder/translation/translation.js';
import { claimOf, readAuditInput, type AuditInputOptions } from './inputs/audit-input.js';

export interface Confirmation {
  /** Why the certificate is not accepted. Absent if it is. */
  readonly rejection?: string;
  /** The conditions that it proves, and the others that the audit had. */
  readonly proved: readonly string[];
  readonly unproved: readonly string[];
  readonly assumptions: readonly string[];
}

/** A certificate holds its own texts. It must not make the checker read a file of its choice. */
function storedOptions(stored: unknown): AuditInputOptions {
  const options = stored as Record<string, unknown>;
  const isText = (value: unknown): boolean => typeof value === 'string';
  const isSound = ([key, value]: [string, unknown]): boolean =>
    key === 'conditions'
      ? Array.isArray(value) &&
        value.every((each: Record<string, unknown> | null) => isText(each?.text) && isText(each?.name))
      : ['always', 'assume', 'input'].includes(key) && Array.isArray(value)
        ? value.every(isText)
        : isText(value);
  if (!(options instanceof Object) || !Object.entries(options).every(isSound))
    throw new InputError("the certificate's options are damaged");
  return options;
}

/**
 * Checks the certificate in a folder against a program: by default, the file that it was made from.
 * With `conditions`, it must have been made from those too.
 */
export function certify(
  folder: string,
  program?: Input,
  { conditions }: Pick<AuditInputOptions, 'conditions'> = {},
): Confirmation {
  const certificate = readCertificate(folder);
  const { file } = certificate.subject;
  const options = storedOptions(certificate.subject.options);
  const input = program ?? (typeof file === 'string' ? join(folder, file) : undefined);
  if (input === undefined)
    throw new InputError('the certificate does not say where its program is; give the program too');
  const budget = new Budget();
  const rejected = (rejection: string): Confirmation => ({ rejection, proved: [], unproved: [], assumptions: [] });
  try {
    const subject = readAuditInput(input, { ...options, conditions: conditions ?? options.conditions }, budget);
    const claim =
      'program' in subject
        ? new Translation(booleanScan(subject.program, subject.requirements), budget)
        : claimOf(subject);
    checkCertificate(folder, certificate, claim);
    const proved = new Set(certificate.proved);
    const names = (isProved: boolean): string[] =>
      claim.properties.flatMap(({ name }, index) => (proved.has(index) === isProved ? name : []));
    const assumptions =
      'program' in subject
        ? assumptionsOf(subject.program, subject.requirements.assumptions)
        : claim.circuit.constraints.map(({ name }) => name);
    return { proved: names(true), unproved: names(false), assumptions };
  } catch (error) {
    if (error instanceof Rejection) return rejected(error.message);
    // A condition that does not fit the program shows a mismatch. A fault of the program's own is bad input.
    const stored = ['--always', '--assume', ...[options.conditions ?? []].flat().map((each) => readInput(each).name)];
    if (error instanceof InputError && conditions === undefined && stored.includes(error.file ?? ''))
      return rejected(`it was made for another program: ${error.message}`);
    throw error;
  }
}
