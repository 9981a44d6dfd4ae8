// A run of the railway, told in routes, signals, points and trains.

import { LOW, type Literal } from '../../checker/circuit/circuit.js';
import {
  type Change,
  type Message,
  type Step,
  type Trace,
  type Update,
  updatesBetween,
} from '../../checker/core/trace.js';
import type { Witness } from '../../checker/symbolic/engine.js';
import { namesOf } from '../../checker/symbolic/results.js';
import { replayWitness, type Simulation } from '../../checker/symbolic/simulation.js';
import { exchangesIn } from './exchanges.js';
import type { Hazard } from './properties.js';
import { type Railway, valueOf } from './railway.js';
import { Traffic } from './traffic.js';

type Reader = (signal: Literal) => boolean;

interface Fact {
  readonly subject: string;
  readonly attribute: string;
  /** The first whose signal is true; or else the last, which has none. */
  readonly values: readonly (readonly [string, Literal?])[];
}

/** The step before the first has every fact at its last value, but for points that start reversed. */
export class Storyteller {
  private readonly facts: Fact[];
  private readonly events: [string, Literal][];

  constructor(private readonly railway: Railway) {
    const { layout, binding, circuit, scan } = railway;
    const input = (...found: Parameters<typeof binding.find>): Literal => {
      const variable = binding.find(...found);
      return variable === undefined ? LOW : scan.startOf(variable);
    };
    this.facts = [
      ...railway.routes.map((route): Fact => ({
        subject: `route ${route.id}`,
        attribute: 'state',
        values: [
          ['clear', railway.green(route, 'after')],
          ['set', railway.coil(binding.find('set', route), 'after')],
          ['unset'],
        ],
      })),
      ...[...railway.points].map(([{ name }, { moving, reverse }]): Fact => ({
        subject: `points ${name}`,
        attribute: 'lie',
        values: [['moving', moving.next], ['reverse', reverse.next], ['normal']],
      })),
      ...layout.sections.map((section): Fact => {
        const ahead = circuit.any(
          (railway.waysIn.get(section) ?? []).map((way) => railway.state(way, 'ahead', 'after')),
        );
        return {
          subject: `section ${section.name}`,
          attribute: 'state',
          values: [['occupied', railway.occupied(section, 'after')], ['authorised', ahead], ['clear']],
        };
      }),
    ];
    this.events = [
      ...[...railway.entries].flatMap(([post, { committed }]): [string, Literal][] => {
        const berth = railway.berthOf(post);
        const comes = berth === undefined ? LOW : (railway.appears.get(berth) as Literal);
        const [was, is] = [valueOf(committed, 'before'), committed.next];
        const passes = railway.passes.get(post) as Literal;
        return [
          [`a train turns up at ${post.name}`, comes],
          [`a train sees ${post.name} clear`, circuit.and(is, was ^ 1)],
          [`a train passes ${post.name}`, passes],
          [`a train stops at ${post.name}`, circuit.all([was, is ^ 1, passes ^ 1])],
        ];
      }),
      ...railway.crossings.flatMap(({ from, to, signal }): [string, Literal][] => {
        const [section, setting] = [
          layout.sectionOf(to),
          from === undefined ? undefined : layout.connectionsFrom(from)[0].setting,
        ];
        if (from === undefined || railway.stopAt(from) !== undefined) return [];
        return [
          [
            layout.sectionOf(from) === section
              ? `a train runs ${setting ? `over ${setting.points.name}` : `on in ${section.name}`}`
              : `a train enters ${section.name}`,
            signal,
          ],
        ];
      }),
      ...railway.routes.flatMap((route) =>
        (['request', 'cancel'] as const).map((role): [string, Literal] => [`${role} ${route.id}`, input(role, route)]),
      ),
    ];
    scan.connectLatches();
  }

  traceOf(witness: Witness, hazards: readonly Hazard[]): Trace {
    const { facts, railway } = this;
    const reversed = new Set(
      [...railway.points.values()].flatMap(({ reverse }) => (reverse.initial ? reverse.next : [])),
    );
    const valuesBy = (isTrue: Reader): string[] =>
      facts.map(({ values }) => (values.find(([, signal]) => signal === undefined || isTrue(signal)) as [string])[0]);
    const names = namesOf(railway.circuit);
    const named = (nodes: readonly number[]): string[] => nodes.map((node) => names.get(node) as string);
    const traffic = new Traffic(railway);
    const variablesOf = (values: readonly string[], present: readonly Hazard[]): Update[] => [
      ...facts.map(({ subject, attribute }, i) => ({ subject, attribute, value: values[i] })),
      ...traffic.trains.flatMap((train) =>
        (['under', 'ahead'] as const).map((attribute) => ({
          subject: train.name,
          attribute,
          value: { list: train[attribute].map((way) => railway.layout.nameOf(way)) },
        })),
      ),
      { attribute: 'endangered', value: { set: [...new Set(present.map(({ section }) => section.name))] } },
    ];
    let previous = facts.map(({ values }) =>
      values[1][0] === 'reverse' && reversed.has(values[1][1] as Literal) ? 'reverse' : values[values.length - 1][0],
    );
    const stateOf = (values: readonly string[]): string =>
      facts
        .flatMap(({ subject, values: all }, i) =>
          values[i] === all[all.length - 1][0] ? [] : `${subject} ${values[i]}`,
        )
        .join(', ');
    let variables = variablesOf(previous, []);
    const steps: Step[] = [
      {
        state: stateOf(previous),
        propositions: [],
        changes: [{ to: 'no train, and no route set' }],
        updates: variables,
      },
    ];
    const messages: Message[] = [];
    replayWitness(railway.circuit, witness, LOW, (simulation: Simulation) => {
      const isTrue: Reader = (signal) => simulation.wordOf(signal) !== 0;
      const values = valuesBy(isTrue);
      const changes = facts.flatMap(({ subject, attribute }, i): Change[] =>
        values[i] === previous[i] ? [] : [{ subject, attribute, from: previous[i], to: values[i] }],
      );
      const events = [...new Set(this.events.flatMap(([text, signal]) => (isTrue(signal) ? text : [])))];
      const present = hazards.filter(({ signal }) => isTrue(signal));
      traffic.step(isTrue);
      const before = variables;
      variables = variablesOf(values, present);
      for (const exchange of exchangesIn(railway, traffic, events, changes))
        messages.push({ ...exchange, sent: steps.length, received: steps.length });
      steps.push({
        rule: events.join(', ') || 'scan',
        state: stateOf(values),
        propositions: present.map(({ text }) => text),
        changes,
        updates: updatesBetween(before, variables),
        inputs: named(witness.inputs[steps.length - 1]),
      });
      previous = values;
    });
    return { steps, messages, start: named(witness.start) };
  }
}
