// The entry point for checking a certificate. The user's files are read and translated again, with the options that the
// certificate stores, and its proofs are checked against that circuit. An audit writes format 1, and a layout format 2.

import { join } from 'node:path';
import {
  checkCertificate,
  type Claim,
  type LatchCertificate,
  readCertificate,
} from '../checker/certificates/certificate.js';
import { Rejection } from '../checker/certificates/lrat.js';
import type { AigerModel } from '../checker/circuit/aiger.js';
import { Budget } from '../checker/core/budget.js';
import { InputError } from '../io/diagnostic.js';
import { type Input, readInput } from '../io/files.js';
import { optionName } from '../io/option-names.js';
import { assumptionsOf } from '../ladder/audit/conditions.js';
import { booleanScan, Translation } from '../ladder/translation/translation.js';
import {
  type AuditInputOptions,
  claimOf,
  isLadder,
  type LadderInput,
  listOf,
  readAuditInput,
} from './inputs/audit-input.js';
import { confirmLayout } from './layouts/confirmation.js';
import { type CheckedSubject, FILE_ROLES, type LayoutFiles } from './layouts/subject.js';

export interface Confirmation {
  /** Why the certificate is not accepted. Absent if it is. */
  readonly rejection?: string;
  /** The conditions or properties that it proves, and the others that there are. */
  readonly proved: readonly string[];
  readonly unproved: readonly string[];
  readonly assumptions: readonly string[];
  /** For a layout: the files that were read, and the stored options that they were read with. */
  readonly subject?: CheckedSubject;
}

/** `conditions` is for the certificate of an audit, and the rest for that of a layout. */
export type CertifyOptions = Pick<AuditInputOptions, 'conditions'> & LayoutFiles;

/**
 * Checks the certificate in a folder against some files: by default, those that it was made from. `input` is a program
 * or a layout. With `conditions`, it must have been made from those too.
 */
export function certify(folder: string, input?: Input, options: CertifyOptions = {}): Confirmation {
  const certificate = readCertificate(folder);
  try {
    if (certificate.format === 1) {
      rejectOptions(FILE_ROLES, options, 'an audit');
      return confirmAudit(folder, certificate, input, options);
    }
    rejectOptions(['conditions'], options, 'a layout');
    return confirmLayout(folder, certificate, input, options);
  } catch (error) {
    if (!(error instanceof Rejection)) throw error;
    return { rejection: error.message, proved: [], unproved: [], assumptions: [] };
  }
}

function rejectOptions(keys: readonly (keyof CertifyOptions)[], options: CertifyOptions, kind: string): void {
  const stray = keys.find((key) => options[key] !== undefined);
  if (stray !== undefined) throw new InputError(`${optionName(stray)} is not for the certificate of ${kind}`);
}

function confirmAudit(
  folder: string,
  certificate: LatchCertificate,
  program: Input | undefined,
  { conditions }: CertifyOptions,
): Confirmation {
  const { file, options } = certificate.subject;
  if (!areSoundOptions(options)) throw new InputError("the certificate's options are damaged");
  const input = program ?? (typeof file === 'string' ? join(folder, file) : undefined);
  if (input === undefined)
    throw new InputError('the certificate does not say where its program is; give the program too');
  const budget = new Budget();
  try {
    const audited = readAuditInput(input, { ...options, conditions: conditions ?? options.conditions }, budget);
    const claim = isLadder(audited)
      ? new Translation(booleanScan(audited.program, audited.requirements), budget)
      : claimOf(audited);
    checkCertificate(folder, certificate, claim);
    return acceptance(audited, claim, new Set(certificate.proved));
  } catch (error) {
    // A stored condition that does not fit the program shows a mismatch. A fault in the program itself is bad input.
    if (error instanceof InputError && conditions === undefined && isInStoredCondition(error, options))
      throw new Rejection(`it was made for another program: ${error.message}`);
    throw error;
  }
}

function acceptance(audited: LadderInput | AigerModel, claim: Claim, proved: ReadonlySet<number>): Confirmation {
  const names = claim.properties.map(({ name }) => name);
  return {
    proved: names.filter((_, index) => proved.has(index)),
    unproved: names.filter((_, index) => !proved.has(index)),
    assumptions: isLadder(audited)
      ? assumptionsOf(audited.program, audited.requirements.assumptions)
      : claim.circuit.constraints.map(({ name }) => name),
  };
}

function isInStoredCondition(error: InputError, stored: AuditInputOptions): boolean {
  const files = listOf(stored.conditions).map((each) => readInput(each).name);
  return [optionName('always'), optionName('assume'), ...files].includes(error.file ?? '');
}

/**
 * A certificate is not trusted, so it must not be able to make the checker read a file of its choice. Its conditions
 * must therefore be texts, and never paths.
 */
function areSoundOptions(stored: unknown): stored is AuditInputOptions {
  return stored instanceof Object && Object.entries(stored).every(([key, value]) => isSoundOption(key, value));
}

function isSoundOption(key: string, value: unknown): boolean {
  if (key === 'conditions')
    return Array.isArray(value) && value.every((each) => isText(each?.text) && isText(each?.name));
  const mayBeList = key === 'always' || key === 'assume' || key === 'input';
  return mayBeList && Array.isArray(value) ? value.every(isText) : isText(value);
}

function isText(value: unknown): boolean {
  return typeof value === 'string';
}
