// A small relay interlocking for one signal and one set of points, as ladder text, PLCopen and L5X. Tests of binding
// change a rung or a name of it.
//
//   in --A-- S> --P--B-- main
//                  \--C-- branch

import { block, coil, contact, program, RAIL, value } from './plcopen.js';

export const TURNOUT = {
  name: 'turnout.yaml',
  text: `sections:
  A: { from: in, to: a, length: 900 }
  P: { toe: a, normal: b, reverse: c, length: 100 }
  B: { from: b, to: main, length: 400 }
  C: { from: c, to: branch, length: 400 }
signals: { S: { at: a, into: P } }
borders: [in, main, branch]
`,
};

/** Each coil is a sum of products. One that starts with `TON` is driven by a timer of two minutes. */
const RUNGS = {
  FREE: 'S_ALSR & P_TPR & !main_RS & !branch_RS',
  main_RS: 'main_PB & FREE & !S_PULL | main_RS & !S_PULL & P_TPR',
  branch_RS: 'branch_PB & FREE & !main_RS & !S_PULL | branch_RS & !S_PULL & P_TPR',
  P_NWR: 'main_RS & !P_NKR | P_NKEY & !P_RKEY & FREE & !branch_RS',
  P_RWR: 'branch_RS & !P_RKR | P_RKEY & !P_NKEY & FREE & !main_RS',
  S_HR: 'main_RS & P_NKR & P_TPR & B_TPR | branch_RS & P_RKR & P_TPR & C_TPR',
  S_JR: 'TON !S_HR & !S_ALSR',
  S_ALSR: '!S_HR & S_ALSR | !S_HR & A_TPR | !S_HR & !P_TPR | !S_HR & S_JR',
};
const OUTPUTS = ['S_HR', 'P_NWR', 'P_RWR'];

/** The program has no `set` role, since its sticks are named after the exits. */
export const TURNOUT_NAMING = {
  request: '{exit}_PB',
  cancel: '{signal}_PULL',
  occupied: '!{section}_TPR',
  'detected-normal': '{points}_NKR',
  'detected-reverse': '{points}_RKR',
  'call-normal': '{points}_NWR',
  'call-reverse': '{points}_RWR',
  proceed: '{signal}_HR',
  'approach-timer': '{signal}_JR',
};

/** The same binding, as the rows of an I/O list. */
export const TURNOUT_ROWS = [
  'role,element,variable',
  'request,S-main,main_PB',
  'request,S-branch,branch_PB',
  'cancel,S,S_PULL',
  ...['A', 'P', 'B', 'C'].map((section) => `occupied,${section},!${section}_TPR`),
  'detected-normal,P,P_NKR',
  'detected-reverse,P,P_RKR',
  'call-normal,P,P_NWR',
  'call-reverse,P,P_RWR',
  'proceed,S,S_HR',
  'approach-timer,S,S_JR',
];

export const ioList = (rows) => ({ name: 'io.csv', text: `${rows.join('\n')}\n` });

/** The rung of a coil with one part of it changed. */
export function changedRung(name, from, to) {
  if (!RUNGS[name].includes(from)) throw new Error(`${name} has no ${from}`);
  return { [name]: RUNGS[name].replace(from, to) };
}

function partsOf(changes, moreOutputs) {
  const rungs = Object.entries({ ...RUNGS, ...changes }).map(([name, text]) => {
    const sum = text.replace(/^TON /, '');
    return { name, sum, isTimed: sum !== text, legs: sum.split(' | ').map((leg) => leg.split(' & ')) };
  });
  const coils = rungs.map(({ name }) => name);
  const read = new Set(rungs.flatMap(({ sum }) => sum.match(/\w+/g)));
  const inputs = [...read].filter((name) => !coils.includes(name));
  return { rungs, coils, inputs, outputs: [...OUTPUTS, ...moreOutputs] };
}

function asText(changes = {}, moreOutputs = []) {
  const { rungs, inputs, outputs } = partsOf(changes, moreOutputs);
  const lines = rungs.map(({ name, sum, isTimed }) => `${name} := ${isTimed ? `TON(${sum}, 120s)` : sum}`);
  return {
    name: 'turnout.ladder',
    text: [`input ${inputs.join(', ')}`, `output ${outputs.join(', ')}`, ...lines].join('\n'),
  };
}

function asPlcopen(changes = {}, moreOutputs = []) {
  const { rungs, coils, inputs, outputs } = partsOf(changes, moreOutputs);
  const elements = [];
  const add = (make) => {
    const id = RAIL + 1 + elements.length;
    elements.push(make(id));
    return id;
  };
  for (const [y, { name, legs, isTimed }] of rungs.entries()) {
    const inSeries = (from, term) =>
      add((id) => contact(id, from, term.replace('!', ''), { negated: term.startsWith('!'), y: 100 * y }));
    const timed = (from) => {
      const preset = add((id) => value(id, 'T#120s'));
      return `${add((id) => block(id, 'TON', `${name}_T`, { IN: from, PT: preset }, ['Q']))}.Q`;
    };
    const ends = legs.map((leg) => leg.reduce(inSeries, RAIL));
    const power = isTimed ? timed(ends) : ends;
    add((id) => coil(id, power, name, { y: 100 * y }));
  }
  const timers = rungs.filter(({ isTimed }) => isTimed).map(({ name }) => `${name}_T:TON`);
  const local = [...coils.filter((name) => !outputs.includes(name)), ...timers];
  return program({ input: inputs.join(' '), output: outputs.join(' '), local: local.join(' ') }, elements);
}

function asL5x(changes = {}, moreOutputs = []) {
  const { rungs, coils, inputs, outputs } = partsOf(changes, moreOutputs);
  const examine = (term) => (term.startsWith('!') ? `XIO(${term.slice(1)})` : `XIC(${term})`);
  const texts = rungs.flatMap(({ name, legs, isTimed }) => {
    const series = legs.map((leg) => leg.map(examine).join(''));
    const power = series.length > 1 ? `[${series.join(',')}]` : series[0];
    return isTimed ? [`${power}TON(${name}_T,?,?)`, `XIC(${name}_T.DN)OTE(${name})`] : `${power}OTE(${name})`;
  });
  const bit = (name) =>
    outputs.includes(name)
      ? `<Tag Name="${name}" TagType="Alias" AliasFor="Local:2:O.Data.${outputs.indexOf(name)}"/>`
      : `<Tag Name="${name}" DataType="BOOL"><Data Format="Decorated"><DataValue Value="0"/></Data></Tag>`;
  const timer = ({ name }) =>
    `<Tag Name="${name}_T" DataType="TIMER"><Data Format="Decorated"><Structure><DataValueMember Name="PRE" Value="120000"/><DataValueMember Name="ACC" Value="0"/><DataValueMember Name="DN" Value="0"/></Structure></Data></Tag>`;
  const tags = [...[...inputs, ...coils].map(bit), ...rungs.filter(({ isTimed }) => isTimed).map(timer)];
  const content = texts.map((text, i) => `\n<Rung Number="${i}" Type="N"><Text><![CDATA[${text};]]></Text></Rung>`);
  return {
    name: 'turnout.L5X',
    text: `<RSLogix5000Content><Controller Name="C"><Tags>${tags.join('\n')}</Tags>
      <Programs><Program Name="P" MainRoutineName="Main"><Routines><Routine Name="Main" Type="RLL"><RLLContent>${content.join('')}</RLLContent></Routine></Routines></Program></Programs>
      <Tasks><Task Name="T"><ScheduledPrograms><ScheduledProgram Name="P"/></ScheduledPrograms></Task></Tasks></Controller></RSLogix5000Content>`,
  };
}

/** By format, the program with some rungs changed or added, and with some more of its coils as outputs. */
export const TURNOUT_PROGRAMS = { text: asText, PLCopen: asPlcopen, L5X: asL5x };
