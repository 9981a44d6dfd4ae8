// `railcheck certify`: checks a certificate from `audit` or `check`, or an LRAT proof from `sat`, without the solver.

import { statSync } from 'node:fs';
import type { Command } from 'commander';
import { certify, type Confirmation } from '../../api/certify.js';
import { checkRefutation, Rejection } from '../../checker/certificates/lrat.js';
import type { Outcome } from '../../checker/core/result.js';
import { readDimacs } from '../../checker/sat/dimacs.js';
import { InputError } from '../../io/diagnostic.js';
import { readLines, readSource } from '../../io/files.js';
import { counted } from '../../io/text.js';
import { addOutputOptions, type CommonFlags } from '../options/options.js';
import { collectRepeated } from '../options/values.js';
import { withTerminal } from '../terminal/terminal.js';
import { subjectText } from '../text/certificate.js';
import { EXIT_STATUS, jsonDocument } from './shared/outcome.js';

interface Flags extends CommonFlags {
  readonly conditions?: string[];
  readonly table?: string;
  readonly ladder?: string;
  readonly bindings?: string;
  readonly train?: string;
  readonly proof?: string;
}

export function addCertify(program: Command): void {
  const command = program
    .command('certify')
    .description(
      'Check a certificate from `audit` or `check`, or a proof from `sat`, without the solver; exits 1 if it is rejected',
    )
    .argument('<certificate>', "a certificate's folder, or a DIMACS file")
    .argument('[file]', 'the program or layout to check it against (default: the file that it was made from)')
    .option('--conditions <file>', 'the conditions that it must have been made from; may be repeated', collectRepeated)
    .option('--table <file>', "for a layout: the control table, in place of the certificate's")
    .option('--ladder <program>', "for a layout: the ladder program, in place of the certificate's")
    .option('--bindings <file>', "for a layout: the I/O list, in place of the certificate's")
    .option('--train <file>', "for a layout: the train, in place of the certificate's")
    .option('--proof <file>', 'the LRAT proof of a DIMACS file');
  addOutputOptions(command, 'railcheck certify proofs examples/ladder/junction.ladder');
  command.action(runCertify);
}

function runCertify(first: string, second: string | undefined, flags: Flags): void {
  const paths = second === undefined ? [first] : [first, second];
  const confirmation = certifyPaths(paths, flags);
  process.exitCode = exitStatusOfConfirmation(confirmation);
  withTerminal(flags, (terminal) => {
    if (flags.json) terminal.print(confirmationJson(confirmation));
    else terminal.printLines(confirmationText(confirmation));
  });
}

/** The paths are a certificate's folder and perhaps a file, in either order, or else a formula and its proof. */
function certifyPaths(paths: readonly string[], flags: Flags): Confirmation {
  const { proof } = flags;
  const folder = paths.find((path) => statSync(path, { throwIfNoEntry: false })?.isDirectory());
  if (folder !== undefined && proof === undefined) {
    const file = paths.find((path) => path !== folder);
    return certify(folder, file, flags);
  }
  const files = proof === undefined ? paths : [...paths, proof];
  if (files.length !== 2) throw new InputError("give a certificate's folder, or a DIMACS file and its proof");
  return certifyRefutation(files[0], files[1]);
}

function certifyRefutation(formulaPath: string, proofPath: string): Confirmation {
  try {
    const { clauses } = readDimacs(readSource(formulaPath));
    checkRefutation(clauses, readLines(proofPath), proofPath);
    return { proved: ['unsatisfiable'], unproved: [], assumptions: [] };
  } catch (error) {
    if (error instanceof Rejection) return { rejection: error.message, proved: [], unproved: [], assumptions: [] };
    throw error;
  }
}

function exitStatusOfConfirmation({ rejection, unproved }: Confirmation): number {
  if (rejection !== undefined) return EXIT_STATUS.violated;
  return unproved.length > 0 ? EXIT_STATUS.unknown : EXIT_STATUS.holds;
}

function confirmationJson({ rejection, proved, unproved, assumptions, subject }: Confirmation): string {
  const reason = 'the certificate does not cover it';
  const results = [
    ...proved.map((name): Outcome => ({ name, verdict: 'holds', assumptions, notes: [] })),
    ...unproved.map((name): Outcome => ({ name, verdict: 'unknown', reason, assumptions, notes: [] })),
  ];
  return jsonDocument(results, { accepted: rejection === undefined, rejection, subject });
}

function confirmationText({ rejection, proved, unproved, assumptions, subject }: Confirmation): string[] {
  if (rejection !== undefined) return [`Rejected: ${rejection}`];
  return [
    ...(subject === undefined ? [] : subjectText(subject)),
    ...proved.map((name) => `confirmed    ${name}`),
    ...unproved.map((name) => `not covered  ${name}`),
    ...assumptions.map((assumption) => `assuming: ${assumption}`),
    `Accepted: it proves ${proved.length} of ${counted(proved.length + unproved.length, 'claim')}.`,
  ];
}
