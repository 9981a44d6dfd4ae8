// The benchmark's cases on layouts: the proof of derived tables, and of programs that railcheck did not write. Each case
// has a name such as `proofs/arna/relay`, and runs once, within a time limit. A run with no answer is reported as such.

import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { readStation } from '../dist/api/inputs/station.js';
import { tableLines } from '../dist/railway/table/table-file.js';
import { isInstalled, measure, printRow } from './measure.js';
import { stationLayout } from './station.js';
import { disguise } from './styles/disguise.js';
import { sequencer } from './styles/sequencer.js';
import { wholeRoute } from './styles/whole-route.js';

const RAILML = { eidsvoll: 'r2_eidsvoll', arna: 'r2_arna', '15x15': 'r2_gen_15x15' };
const REAL_STATIONS = ['eidsvoll', 'arna'];
const STYLES = ['relay', 'disguised', 'whole-route', 'sequencer'];
const RELAY_FAULTS = ['detection', 'release', 'approach'];
const ROUTES_PER_FAULT = 4;
const DISGUISE_SEED = 1;

/** Runs cases. `settings` has the folders `shared`, `scratch` and perhaps `other`, and `limit` and `abcLimit` in seconds. */
class LayoutBench {
  constructor(settings) {
    this.settings = settings;
    /** By station and style, so that ABC is set beside the run that has been printed. */
    this.proofs = new Map();
  }

  write(name, text) {
    const path = join(this.settings.scratch, name);
    writeFileSync(path, text);
    return path;
  }

  layoutOf(station) {
    if (station === '20x8') return this.write('20x8.json', JSON.stringify(stationLayout(20, 8)));
    return join(this.settings.shared, 'layouts', `${RAILML[station]}.railml`);
  }

  /** `check` of the build in a folder. Exit status 1 is a violation, and 3 is a limit. */
  check(args, build = '.') {
    const limit = ['--timeout', String(this.settings.limit)];
    const run = measure([...railcheckIn(build), 'check', ...args, ...limit, '--json'], { statuses: [0, 1, 3] });
    return { ...run, ...outcomeOf(JSON.parse(run.output).results) };
  }

  relayProgram(table, ...fault) {
    const tool = join(this.settings.shared, 'tools', 'make-relay-interlocking');
    return measure(['python3', tool, this.write('table.csv', csvOf(table)), ...fault]).output;
  }

  programIn(style, layout) {
    if (style === 'disguised')
      return disguise(measure([...railcheckIn('.'), 'export', layout, '--to', 'ladder']).output, DISGUISE_SEED);
    const table = derivedTableOf(layout);
    if (style === 'relay') return this.relayProgram(table);
    return (style === 'sequencer' ? sequencer : wholeRoute)(csvOf(table));
  }

  proofOf(station, style) {
    const key = `${station}-${style}`;
    if (!this.proofs.has(key)) {
      const layout = this.layoutOf(station);
      const program = this.programIn(style, layout);
      const args = [layout, '--ladder', this.write(`${key}.ladder`, program), ...bindingOptionsOf(program)];
      this.proofs.set(key, { args, run: this.check(args) });
    }
    return this.proofs.get(key);
  }

  proveProgram(name, station, style) {
    reportSound(name, this.proofOf(station, style).run);
  }

  compareWithAbc(name, station, style) {
    if (!isInstalled('berkeley-abc')) return console.log(`${name}: ABC is not installed`);
    const { scratch, abcLimit } = this.settings;
    const { args, run } = this.proofOf(station, style);
    measure([...railcheckIn('.'), 'export', ...args, '--to', 'aiger', '-o', join(scratch, 'railway.aig')]);
    const abc = measure(['berkeley-abc', '-c', `read railway.aig; pdr -T ${abcLimit}`], { cwd: scratch });
    reportSound(name, run, { name: 'ABC pdr', seconds: abc.seconds, verdict: verdictOfAbc(abc.output) });
  }

  /** A fault may be harmless at some route, so a proof is as good an answer as a refutation. */
  checkFault(name, station, fault, place) {
    const layout = this.layoutOf(station);
    const table = derivedTableOf(layout);
    const { id } = spreadRows(table)[place];
    const program = this.relayProgram(table, `${fault}@${id}`);
    const run = this.check([layout, '--ladder', this.write('faulty.ladder', program), ...bindingOptionsOf(program)]);
    printRow(name, run, [run.summary, `at ${id}`]);
  }

  /** The route with the most sections loses the middle one. */
  checkFaultyTable(name, station) {
    const layout = this.layoutOf(station);
    const table = derivedTableOf(layout);
    const [longest] = table.rows.toSorted((first, second) => second.sections.length - first.sections.length);
    const dropped = longest.sections[Math.floor(longest.sections.length / 2)];
    const faulty = { ...longest, sections: longest.sections.filter((section) => section !== dropped) };
    const rows = table.rows.map((row) => (row === longest ? faulty : row));
    const run = this.check([layout, '--table', this.write('faulty.csv', csvOf({ ...table, rows }))]);
    printRow(name, run, [run.summary, `${longest.id} lacks ${dropped}`]);
  }

  proveTable(name, args) {
    const { other } = this.settings;
    const run = this.check(args);
    reportSound(name, run, other && { ...this.check(args, other), name: 'the other build' });
  }
}

const railcheckIn = (build) => [process.execPath, resolve(build, 'dist/cli/main.js')];
const derivedTableOf = (layout) => readStation(layout, { derive: true }).routes.table;
const csvOf = (table) => `${tableLines(table).join('\n')}\n`;

/** A generated program gives its options in a comment on its first line. One with the default names has none. */
function bindingOptionsOf(program) {
  return /^# (--.*)/.exec(program)?.[1].split(' ') ?? [];
}

/** Rows at even distances in the table. Only routes over points are taken, since no other can lack their detection. */
function spreadRows({ rows }) {
  const overPoints = rows.filter(({ points }) => points.length > 0);
  const spacing = overPoints.length / ROUTES_PER_FAULT;
  return Array.from({ length: ROUTES_PER_FAULT }, (_, place) => overPoints[Math.floor((place + 0.5) * spacing)]);
}

function outcomeOf(results) {
  const violated = results.filter(({ verdict }) => verdict === 'violated');
  const unknown = results.filter(({ verdict }) => verdict === 'unknown');
  const open = unknown.length === 0 ? '' : `, ${unknown.length} of ${results.length} unknown (${unknown[0].reason})`;
  if (violated.length > 0) return { verdict: 'violated', summary: `refuted, ${violated.length} violated${open}` };
  if (unknown.length > 0) return { verdict: 'unknown', summary: `DID NOT FINISH${open}` };
  return { verdict: 'holds', summary: 'proved' };
}

function verdictOfAbc(output) {
  if (/Property proved/.test(output)) return 'holds';
  if (/was asserted/.test(output)) return 'violated';
  if (/Property UNDECIDED/.test(output)) return 'unknown';
  throw new Error(`ABC gave no verdict: ${output}`);
}

/** A run that did not finish gives only a bound on the ratio. */
function comparison(own, peer) {
  const isOwnOpen = own.verdict === 'unknown';
  const isPeerOpen = peer.verdict === 'unknown';
  const time = `${peer.name} ${isPeerOpen ? 'did not finish in ' : ''}${peer.seconds.toFixed(2)} s`;
  const ratio = `${(peer.seconds / own.seconds).toFixed(2)} times ours`;
  if (isOwnOpen) return isPeerOpen ? time : `${time}, under ${ratio}`;
  return isPeerOpen ? `${time}, over ${ratio}` : `${time}, ${ratio}`;
}

/** For an interlocking that is meant to be safe, so that a refutation is a fault and not a figure. */
function reportSound(name, own, peer) {
  printRow(name, own, [own.summary, peer && comparison(own, peer)]);
  if (own.verdict === 'violated') throw new Error('it is meant to be safe, and is refuted');
  if (peer?.verdict === 'violated') throw new Error(`it is meant to be safe, and ${peer.name} refutes it`);
}

/** A case whose function is given its name. */
function benchCase(words, run) {
  const name = words.join('/');
  return { name, run: () => run(name) };
}

function faultCases(bench, station) {
  const ofPrograms = RELAY_FAULTS.flatMap((fault) =>
    Array.from({ length: ROUTES_PER_FAULT }, (_, place) =>
      benchCase(['faults', station, fault, place + 1], (name) => bench.checkFault(name, station, fault, place)),
    ),
  );
  return [...ofPrograms, benchCase(['faults', station, 'table'], (name) => bench.checkFaultyTable(name, station))];
}

function derivedTableCase(bench, station) {
  return benchCase(['derived', station], (name) => bench.proveTable(name, [bench.layoutOf(station)]));
}

export function layoutCases(settings) {
  const bench = new LayoutBench(settings);
  const timed = ['junction', 'passing-loop'].map((example) =>
    benchCase(['timed', example], (name) => bench.proveTable(name, [`examples/layouts/${example}.yaml`, '--timed'])),
  );
  return [...[...REAL_STATIONS, '15x15', '20x8'].map((station) => derivedTableCase(bench, station)), ...timed];
}

export function interlockingCases(settings) {
  const bench = new LayoutBench(settings);
  const inEachStyle = (part, stations, run) =>
    stations.flatMap((station) =>
      STYLES.map((style) => benchCase([part, station, style], (name) => run(name, station, style))),
    );
  return [
    ...inEachStyle('proofs', [...REAL_STATIONS, '20x8'], (...args) => bench.proveProgram(...args)),
    ...inEachStyle('abc', REAL_STATIONS, (...args) => bench.compareWithAbc(...args)),
    ...REAL_STATIONS.flatMap((station) => faultCases(bench, station)),
    derivedTableCase(bench, '15x15'),
  ];
}
