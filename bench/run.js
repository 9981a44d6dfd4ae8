// Times railcheck and the installed peers on the same problems, whole process, one after another.
// usage: npm run bench [-- [OPTION...] NAME...]      NAME is one of the groups below
//
// The groups `layouts` and `interlockings` have named cases. GROUP/WORD/... runs those whose names have all the words, as
// `interlockings/proofs/arna` and `interlockings/eidsvoll/relay` do. These options are for those two groups:
//   --list               print the names of the cases, and run nothing
//   --limit SECONDS      for each run of railcheck (default: 300)
//   --abc-limit SECONDS  for each run of ABC (default: 300)
//   --other FOLDER       another built checkout of railcheck, to be timed beside this one on derived tables

import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { MODEL_NAMES } from '../dist/railway/braking/models/catalogue.js';
import { overshootsIn, WEAKNESSES } from './hostile-driver.js';
import { interlockingCases, layoutCases } from './layouts.js';
import { isInstalled, measure, printRow } from './measure.js';

const SHARED = resolve(process.env.RAILCHECK_SHARED ?? '../shared');
/** A folder with copies of the eight equational benchmarks. They are other people's, so they are not kept here. */
const EQUATIONAL = process.env.RAILCHECK_EQUATIONAL;
const EQUATIONAL_NAMES = 'benchexpr20 benchsym20 bubblesort720 evalexpr hanoi16 quicksort1000 sieve1000 tak36'.split(
  ' ',
);
const REPEATS = 3;
const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    list: { type: 'boolean' },
    limit: { type: 'string', default: '300' },
    'abc-limit': { type: 'string', default: '300' },
    other: { type: 'string' },
  },
});
const folder = mkdtempSync(join(tmpdir(), 'railcheck-bench-'));

function script(name, text) {
  writeFileSync(join(folder, name), `${text}\n`);
  return join(folder, name);
}

const railcheck = (args, statuses) =>
  measure([process.execPath, resolve('dist/cli/main.js'), ...args], { repeats: REPEATS, statuses });
const ours = (file) => railcheck(['run', file]);
const abc = (commands, repeats) =>
  isInstalled('berkeley-abc') && measure(['berkeley-abc', '-c', commands], { repeats, cwd: folder });
const maude = (file) =>
  isInstalled('maude') && measure(['sh', '-c', 'ulimit -s unlimited; exec maude -no-banner -no-wrap "$0"', file]);

function spin(segments, trains, top) {
  if (!isInstalled('spin') || !isInstalled('gcc')) return false;
  script('ring.pml', readFileSync(`${SHARED}/maude/ring.pml`, 'utf8'));
  const steps = `spin -a -DSEGS=${segments} -DTRAINS=${trains} -DTOP=${top} -DLOOK=2 ring.pml && gcc -O2 -DSAFETY -DBFS -DNOFAIR -o pan pan.c && ./pan -w24`;
  return measure(['sh', '-c', steps], { cwd: folder, repeats: REPEATS });
}

const overlap = (size) =>
  script(
    'overlap.maude',
    `load ${SHARED}/maude/ring.maude\nsearch ring(${size}, 2) =>* {C:Configuration} such that overlap(C:Configuration) .`,
  );
const statesIn = ({ output }) => Number(/states: (\d+)[^]*$/.exec(output.slice(-400))?.[1] ?? NaN);

function report(name, own, peerName, peer) {
  const states = statesIn(own);
  if (peer && peerName === 'Maude' && !Object.is(states, statesIn(peer)))
    throw new Error(`${name}: the numbers of states differ`);
  const size = Number.isNaN(states)
    ? ''
    : `${states} states, ${((own.seconds / states) * 1e6).toFixed(2)} µs and ${Math.round(own.bytes / states)} B a state`;
  const versus = peer
    ? `${peerName} ${peer.seconds.toFixed(2)} s, ${(peer.seconds / own.seconds).toFixed(2)} times ours`
    : peerName
      ? `${peerName} is not installed`
      : '';
  printRow(name, own, [versus, size]);
  return peer && own.seconds / peer.seconds;
}

const filesIn = (name, ending) =>
  readdirSync(join(SHARED, name))
    .filter((file) => file.endsWith(ending))
    .map((file) => join(SHARED, name, file));

function printMean(peer, ratios) {
  if (ratios.every(Boolean))
    console.log(
      `geometric mean of our time over ${peer}: ${(ratios.reduce((a, b) => a * b) ** (1 / ratios.length)).toFixed(2)}`,
    );
}

const beside = (name, file) => report(name, ours(file), 'Maude', maude(file));

function secondsOf(option) {
  if (!/^[1-9]\d*$/.test(flags[option])) throw new Error(`--${option} takes a whole number of seconds`);
  return Number(flags[option]);
}

function caseSettings() {
  const { other } = flags;
  if (other !== undefined && !existsSync(join(other, 'dist/cli/main.js')))
    throw new Error(`${other} has no dist/cli/main.js`);
  return { shared: SHARED, scratch: folder, other, limit: secondsOf('limit'), abcLimit: secondsOf('abc-limit') };
}

/** The cases take long, so one that fails does not end the others. */
function runCases(cases, words) {
  const chosen = cases.filter(({ name }) => words.every((word) => name.split('/').includes(word)));
  if (chosen.length === 0) throw new Error(`no case has the words ${words.join(', ')}; --list names the cases`);
  for (const { name, run } of chosen) {
    try {
      if (flags.list) console.log(name);
      else run();
    } catch (error) {
      console.log(`${name} FAILED: ${error.message}`);
      process.exitCode = 1;
    }
  }
}

const GROUPS_WITH_CASES = ['layouts', 'interlockings'];
const GROUPS_WITHOUT_SHARED_FILES = ['shapes', 'equations', 'braking', 'radio', 'start', 'traces'];
const GROUPS_RUN_ONLY_BY_NAME = ['interlockings', 'large'];

const GROUPS = {
  ring() {
    beside('ring(5, 2, 4, 2)', overlap('5, 2, 4'));
    const timed = `load ${SHARED}/maude/ring.rtmaude\n(utsearch ring(5, 2, 7, 2) =>* {C:Configuration} such that overlap(C:Configuration) .)`;
    report('ring(5, 2, 7, 2)', ours(overlap('5, 2, 7')), 'SPIN', spin(5, 2, 7));
    report('the same in ring.rtmaude', ours(script('timed.rtmaude', timed)));
  },
  liveness() {
    beside(
      '[] <> moving(1), (5, 2, 4, 2)',
      script('live.maude', `load ${SHARED}/maude/ring.maude\nred modelCheck(ring(5, 2, 4, 2), [] <> moving(1)) .`),
    );
  },
  shapes() {
    for (const name of ['philosophers', 'election', 'sliding-window'])
      beside(name, resolve(`bench/models/${name}.maude`));
  },
  equations() {
    if (EQUATIONAL === undefined) return console.log('equations: set RAILCHECK_EQUATIONAL to the folder that has them');
    const ratios = EQUATIONAL_NAMES.map((name) => resolve(EQUATIONAL, `${name}.maude`)).map((file) =>
      beside(basename(file), file),
    );
    printMean("Maude's", ratios);
  },
  sat() {
    const ratios = filesIn('cnf', '.cnf').map((file) =>
      report(
        basename(file),
        railcheck(['sat', file], [10, 20]),
        'minisat',
        isInstalled('minisat') && measure(['minisat', file], { repeats: REPEATS, statuses: [10, 20] }),
      ),
    );
    printMean("minisat's", ratios);
  },
  circuits() {
    const empty = script('empty.aag', 'aag 0 0 0 1 0\n0');
    const startUp = railcheck(['audit', empty]).seconds;
    const ratios = filesIn('aiger', '.aig').map((file) => {
      const own = railcheck(['audit', file], [0, 1]);
      const peer = abc(`read ${file}; pdr`, REPEATS);
      const seconds = Number(/Time = +([\d.]+) sec\s*$/.exec(peer.output)?.[1]);
      return report(basename(file), { ...own, seconds: own.seconds - startUp }, 'ABC pdr', peer && { seconds });
    });
    printMean("that of ABC's pdr, start-up aside", ratios);
  },
  interlocking() {
    for (const stations of [160, 1600]) {
      const prefix = join(folder, `line${stations}`);
      measure(['python3', `${SHARED}/tools/make-interlocking`, String(stations), prefix]);
      const own = railcheck(['audit', `${prefix}.ladder`, '--conditions', `${prefix}.conditions`]);
      if (stations > 160) report(`${stations} stations`, own);
      else report(`${stations} stations`, own, 'ABC dprove', abc(`read ${prefix}.aig; orpos; dprove`));
    }
  },
  layouts: (words) => runCases(layoutCases(caseSettings()), words),
  interlockings: (words) => runCases(interlockingCases(caseSettings()), words),
  braking() {
    report('brake prove', railcheck(['brake', 'prove']));
    for (const name of MODEL_NAMES) {
      const counts = [undefined, ...WEAKNESSES].map(
        (weakness) => `${weakness ?? 'as proved'} ${overshootsIn(name, 10_000, weakness)}`,
      );
      console.log(`${name.padEnd(30)} overshoots in 10,000 hostile runs: ${counts.join(', ')}`);
    }
  },
  start() {
    const node = measure([process.execPath, '-e', '0'], { repeats: 21 });
    for (const args of [
      ['run', '-e', 'red 1 + 1'],
      ['check', 'test/fixtures/trace-1/line.rtmaude'],
      ['check', 'examples/layouts/junction.yaml'],
      ['audit', 'examples/ladder/pelican.ladder', '--conditions', 'examples/ladder/pelican.conditions'],
    ]) {
      const own = measure([process.execPath, 'dist/cli/main.js', ...args], { repeats: 21, statuses: [0, 1] });
      report(`${args[0]} ${basename(args[1])}`, own, 'Node alone', node);
    }
  },
  radio() {
    for (const file of readdirSync('examples/radio').filter((name) => name.endsWith('.rtmaude')))
      report(file, railcheck(['check', `examples/radio/${file}`]));
    report('junction, lossy', railcheck(['check', 'examples/layouts/junction.yaml', '--timed', '--radio', 'lossy']));
  },
  traces() {
    const [trace, page] = ['long.json', 'long.html'].map((name) => join(folder, name));
    const args = ['simulate', 'examples/pentagon.rtmaude', '--steps', '10000', '--trace', trace, '--report', page];
    report('10,000 steps, written', railcheck(args));
    report('converted to HTML', railcheck(['trace', trace, '--to', 'html']));
    report('replayed', railcheck(['replay', trace], [1]));
    if (!isInstalled('chromium')) return console.log('Chromium is not installed');
    const opening = measure([process.execPath, 'bench/report.js', page], { repeats: REPEATS });
    report('opened in Chromium', { ...opening, seconds: Number(opening.output) });
  },
  large() {
    report('ring(8, 3, 3, 2)', measure([process.execPath, resolve('dist/cli/main.js'), 'run', overlap('8, 3, 3')]));
  },
};

function runGroup(selection) {
  const [name, ...words] = selection.split('/');
  if (!Object.hasOwn(GROUPS, name)) throw new Error(`the groups are ${Object.keys(GROUPS).join(', ')}`);
  if ((words.length > 0 || flags.list) && !GROUPS_WITH_CASES.includes(name))
    throw new Error(`only ${GROUPS_WITH_CASES.join(' and ')} have named cases`);
  const hasFiles = GROUPS_WITHOUT_SHARED_FILES.includes(name) || existsSync(`${SHARED}/maude/ring.maude`);
  if (hasFiles || flags.list) GROUPS[name](words);
  else console.log(`${name}: set RAILCHECK_SHARED to the folder of shared benchmarks`);
}

function defaultGroups() {
  return flags.list ? GROUPS_WITH_CASES : Object.keys(GROUPS).filter((name) => !GROUPS_RUN_ONLY_BY_NAME.includes(name));
}

console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}`);
try {
  for (const selection of positionals.length > 0 ? positionals : defaultGroups()) runGroup(selection);
} finally {
  rmSync(folder, { recursive: true });
}
