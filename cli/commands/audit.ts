// `railcheck audit`: proves or refutes the conditions of a ladder program, or the outputs of an AIGER circuit.

import { type Command, Option } from 'commander';
import { Audit, type AuditOptions, type AuditReport } from '../../api/audit.js';
import { ENGINES } from '../../checker/symbolic/prover.js';
import { counted } from '../../io/text.js';
import {
  addConditionOptions,
  addNamingOptions,
  addReadingOptions,
  addSearchOptions,
  solverOption,
} from '../options/options.js';
import { collectRepeated } from '../options/values.js';
import { auditText } from '../text/audit.js';
import { certificateText } from '../text/certificate.js';
import { findingText, warningText } from '../text/finding.js';
import { paragraphs } from '../text/table.js';
import { checkingAction, type PreparedCheck, preparedCheckOf } from './shared/checking.js';
import { exitStatusWithCertificate, jsonDocument } from './shared/outcome.js';
import { addRecordOptions } from './shared/record.js';

export function addAudit(program: Command): Command {
  const command = program
    .command('audit')
    .description('Prove or refute the conditions of a ladder program, or the outputs of an AIGER circuit')
    .argument('<program>', 'ladder text, PLCopen XML, Rockwell L5X or AIGER');
  addConditionOptions(command);
  addReadingOptions(command);
  command.option('--layout <file>', 'add the conditions that the signalling principles set for this layout');
  addNamingOptions(command);
  command
    .option('--ltl <formula>', 'an LTL formula, for a program with few inputs; may be repeated', collectRepeated)
    .option('--against <old>', 'prove that an older version gives the same outputs')
    .option('--certificate <folder>', 'write proofs that `railcheck certify` can check')
    .addOption(new Option('--engine <name>', 'use one engine only').choices(ENGINES).default('auto'))
    .addOption(solverOption());
  addRecordOptions(command);
  addSearchOptions(
    command,
    'railcheck audit examples/ladder/junction.ladder --conditions examples/ladder/junction.conditions',
  );
  return command.action(checkingAction(prepareAudit));
}

export function prepareAudit(path: string, flags: AuditOptions): PreparedCheck {
  return preparedCheckOf('program', new Audit(path, flags), (report) => ({
    results: report.results,
    findings: report.findings,
    exitStatus: exitStatusWithCertificate(report.results, report.certified),
    warnings: warningText(report.findings),
    json: () => jsonDocument(report.results, report),
    text: () => reportText(report, flags.certificate),
  }));
}

function sizeOf({ format, rungs, inputs, coils }: AuditReport['program']): string {
  if (format === 'AIGER') return `${counted(inputs, 'input')}, ${coils} latches`;
  return `${counted(rungs, 'rung')}, ${counted(inputs, 'input')}, ${counted(coils, 'coil')}`;
}

function reportText({ results, findings, program, certified }: AuditReport, certificateFolder?: string): string[] {
  const opening = [`Read ${sizeOf(program)}.`, ...findingText(findings)];
  const closing: string[] = [];
  if (results.length === 0)
    closing.push('No condition was given, so nothing is proved. Give --conditions FILE or --always EXPRESSION.');
  closing.push(...certificateText(certified, certificateFolder));
  return paragraphs([opening, auditText(results), closing]);
}
