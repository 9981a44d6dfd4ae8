// Each kind of file that railcheck reads: a sample of our own, and what is made of it.

import { cpSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { readTraceFile } from '../../api/traces/trace-file.js';
import { readDimacs } from '../../checker/sat/dimacs.js';
import { readProject } from '../../cli/commands/batch/project.js';
import { readBatchResults } from '../../cli/commands/batch/results.js';
import { summaryText } from '../../cli/commands/batch/summary.js';
import { TRACE_FORMATS } from '../../cli/formats/formats.js';
import { audit, certify, checkLayout, lint, run } from '../../index.js';
import { readSource } from '../../io/files.js';
import { monitor } from '../../railway/braking/monitor.js';
import { readProfile } from '../../railway/braking/profile.js';
import { readTrain } from '../../railway/braking/train.js';
import { LogInputs } from '../../railway/etcs/log/inputs.js';
import { readLog } from '../../railway/etcs/log/rows.js';
import { detector, guarded, points, railml, track } from './railml.js';

const PELICAN = 'examples/ladder/pelican.ladder';
const LIMITS = { maxDepth: 10, maxStates: 200, maxRewrites: 10_000, timeout: 20 };
const FREIGHT = readTrain('examples/braking/freight.yaml');

const file = (path, read) => ({ ending: path.split('.').at(-1), sample: readFileSync(path, 'utf8'), read });
const program = (name) => file(`test/fixtures/certificate-1/${name}`, (path) => audit(path, LIMITS));
const station = (path) => [lint(path), checkLayout(path, LIMITS).results.map(({ verdict }) => verdict)];
const certificate = (name) =>
  file(`test/fixtures/certificate-1/text/${name}`, (path) => {
    cpSync('test/fixtures/certificate-1/text', dirname(path), { recursive: true });
    cpSync(path, join(dirname(path), name));
    return certify(dirname(path));
  });

export const READERS = {
  Maude: file('test/fixtures/trace-1/line.rtmaude', (path) => run(path, LIMITS).lines),
  'ladder text': file(PELICAN, (path) => audit(path, LIMITS)),
  conditions: file('examples/ladder/pelican.conditions', (path) => audit(PELICAN, { ...LIMITS, conditions: path })),
  'ladder LTL': {
    ending: 'txt',
    sample: 'G (a -> (b U !a)) & F (b | X !b)',
    read: (path) => audit({ text: 'input a\nb := a' }, { ...LIMITS, ltl: readSource(path).text }).results[0].verdict,
  },
  PLCopen: program('plcopen/program.xml'),
  L5X: program('l5x/program.L5X'),
  AIGER: program('aiger/program.aag'),
  DIMACS: {
    ending: 'cnf',
    sample: 'c a formula\np cnf 3 3\n1 -2 0\n2 3 0\n-1 -3 0\n',
    read: (path) => readDimacs(readSource(path)),
  },
  certificate: certificate('certificate.json'),
  proof: certificate('step.lrat'),
  layout: file('test/fixtures/layouts/station.yaml', station),
  railML: file('test/fixtures/layouts/siding.railml', station),
  'railML 2': {
    ending: 'railml',
    sample: railml(
      track(
        'a',
        900,
        'open',
        'buffer',
        guarded('A', 100, 'up'),
        points('P', 200, 'outgoing', 'x'),
        guarded('B', 300, 'down'),
      ),
      track('b', 400, "x'", 'open', detector('d', 50)),
    ).text,
    read: station,
  },
  'control table': file('examples/layouts/passing-loop-faulty.csv', (table) =>
    lint('examples/layouts/passing-loop.yaml', { table }),
  ),
  train: file('examples/braking/freight.yaml', (path) => readTrain(path).values),
  profile: file('examples/braking/trough.csv', (profile) => readProfile({ profile }).at(1000)),
  'braking log': file('examples/braking/late-run.csv', (path) => monitor(path, FREIGHT, { gradient: '0' })),
  'ETCS log': file('examples/radio/run.csv', (path) =>
    new LogInputs(readLog(path).rows).all.map(({ row, term }) => [row.time, row.position, row.speed, term]),
  ),
  trace: file('test/fixtures/trace-1/loop.json', (path) => {
    const trace = readTraceFile(readSource(path));
    return Object.values(TRACE_FORMATS).map(({ lines }) => [...lines(trace)]);
  }),
  project: file('examples/project.yaml', (path) =>
    readProject(readSource(path)).map(({ name, request }) => [name, request]),
  ),
  'batch results': file('test/fixtures/batch-1/results.json', (path) =>
    summaryText(readBatchResults(readSource(path))),
  ),
};

/** What was read, without the file's name and the lines in it. */
export const essence = (value, path) =>
  JSON.stringify(value, (key, each) => (key === 'line' ? undefined : each))
    .replaceAll(path, 'FILE')
    .replaceAll(basename(path), 'FILE');
