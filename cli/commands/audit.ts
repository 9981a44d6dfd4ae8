import { type Command, Option } from 'commander';
import { Audit, type AuditOptions, type AuditReport } from '../../api/audit.js';
import { ENGINES } from '../../checker/symbolic/prover.js';
import { counted } from '../../io/text.js';
import { actionOf, type Prepared, preparedOf } from './shared/checking.js';
import {
  repeated,
  solverOption,
  withCommonOptions,
  withConditionOptions,
  withNamingOptions,
  withReadingOptions,
} from '../options/options.js';
import { EXIT_STATUS, exitStatusOf, jsonDocument } from './shared/outcome.js';
import { withRecordOptions } from './shared/record.js';
import { auditText } from '../text/audit.js';
import { findingText, warningText } from '../text/finding.js';
import { paragraphs } from '../text/table.js';

function reportText({ results, findings, program, certified }: AuditReport, folder?: string): string[] {
  const isCircuit = program.format === 'AIGER';
  const size = [
    ...(isCircuit ? [] : [counted(program.rungs, 'rung')]),
    counted(program.inputs, 'input'),
    isCircuit ? `${program.coils} latches` : counted(program.coils, 'coil'),
  ];
  const closing =
    results.length === 0
      ? ['No condition was given, so nothing is proved. Give --conditions FILE or --always EXPRESSION.']
      : [];
  if (certified !== undefined)
    closing.push(
      certified ? `The certificate is in ${folder}.` : 'A limit was reached before the certificate was written.',
    );
  return paragraphs([[`Read ${size.join(', ')}.`, ...findingText(findings)], auditText(results), closing]);
}

export function addAudit(program: Command): Command {
  const command = program
    .command('audit')
    .description('Prove or refute the conditions of a ladder program, or the outputs of an AIGER circuit')
    .argument('<program>', 'ladder text, PLCopen XML, Rockwell L5X or AIGER');
  withNamingOptions(
    withReadingOptions(withConditionOptions(command)).option(
      '--layout <file>',
      'add the conditions that the signalling principles set for this layout',
    ),
  )
    .option('--ltl <formula>', 'an LTL formula, for a program with few inputs; may be repeated', repeated)
    .option('--against <old>', 'prove that an older version gives the same outputs')
    .option('--certificate <folder>', 'write proofs that `railcheck certify` can check')
    .addOption(new Option('--engine <name>', 'use one engine only').choices(ENGINES).default('auto'))
    .addOption(solverOption());
  return withCommonOptions(
    withRecordOptions(command),
    'railcheck audit examples/ladder/junction.ladder --conditions examples/ladder/junction.conditions',
  ).action(actionOf(prepareAudit));
}

export function prepareAudit(path: string, flags: AuditOptions): Prepared {
  return preparedOf('program', new Audit(path, flags), ({ results, ...more }) => ({
    results,
    findings: more.findings,
    status: exitStatusOf(results) || (more.certified === false ? EXIT_STATUS.unknown : 0),
    warnings: warningText(more.findings),
    document: () => jsonDocument(results, more),
    text: () => reportText({ results, ...more }, flags.certificate),
  }));
}
