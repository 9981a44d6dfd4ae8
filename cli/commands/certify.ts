import { statSync } from 'node:fs';
import type { Command } from 'commander';
import { certify, type Confirmation } from '../../api/certify.js';
import { checkRefutation, Rejection } from '../../checker/certificates/lrat.js';
import { readDimacs } from '../../checker/sat/dimacs.js';
import { InputError } from '../../io/diagnostic.js';
import { readLines, readSource } from '../../io/files.js';
import { counted } from '../../io/text.js';
import { type CommonFlags, repeated, withOutputOptions } from '../options/options.js';
import { EXIT_STATUS, jsonDocument } from './shared/outcome.js';
import { withTerminal } from '../terminal/terminal.js';

interface Flags extends CommonFlags {
  readonly conditions?: string[];
  readonly proof?: string;
}

function certifyRefutation(formula: string, proof: string): Confirmation {
  try {
    checkRefutation(readDimacs(readSource(formula)).clauses, readLines(proof), proof);
    return { proved: ['unsatisfiable'], unproved: [], assumptions: [] };
  } catch (error) {
    if (error instanceof Rejection) return { rejection: error.message, proved: [], unproved: [], assumptions: [] };
    throw error;
  }
}

function confirmationOf(paths: readonly string[], { conditions, proof }: Flags): Confirmation {
  const folder = paths.find((path) => statSync(path, { throwIfNoEntry: false })?.isDirectory());
  if (folder !== undefined && proof === undefined)
    return certify(
      folder,
      paths.find((path) => path !== folder),
      { conditions },
    );
  const files = [...paths, ...(proof === undefined ? [] : [proof])];
  if (files.length !== 2) throw new InputError("give a certificate's folder, or a DIMACS file and its proof");
  return certifyRefutation(files[0], files[1]);
}

export function addCertify(program: Command): void {
  const command = program
    .command('certify')
    .description(
      'Check a certificate from `audit`, or a proof from `sat`, without the solver; exits 1 if it is rejected',
    )
    .argument('<certificate>', "a certificate's folder, or a DIMACS file")
    .argument('[program]', 'the program to check it against (default: the file that it was made from)')
    .option('--conditions <file>', 'the conditions that it must have been made from; may be repeated', repeated)
    .option('--proof <file>', 'the LRAT proof of a DIMACS file');
  withOutputOptions(command, 'railcheck certify proofs examples/ladder/junction.ladder').action(
    (first: string, second: string | undefined, flags: Flags) =>
      withTerminal(flags, (terminal) => {
        const { rejection, proved, unproved, assumptions } = confirmationOf([first, second ?? []].flat(), flags);
        process.exitCode =
          rejection !== undefined ? EXIT_STATUS.violated : unproved.length > 0 ? EXIT_STATUS.unknown : 0;
        const results = [
          ...proved.map((name) => ({ name, verdict: 'holds' as const, assumptions, notes: [] })),
          ...unproved.map((name) => ({
            name,
            verdict: 'unknown' as const,
            reason: 'the certificate does not cover it',
            assumptions,
            notes: [],
          })),
        ];
        if (flags.json) return terminal.print(jsonDocument(results, { accepted: rejection === undefined, rejection }));
        if (rejection !== undefined) return terminal.print(`Rejected: ${rejection}`);
        for (const name of proved) terminal.print(`confirmed    ${name}`);
        for (const name of unproved) terminal.print(`not covered  ${name}`);
        for (const text of assumptions) terminal.print(`assuming: ${text}`);
        terminal.print(`Accepted: it proves ${proved.length} of ${counted(results.length, 'claim')}.`);
      }),
  );
}
