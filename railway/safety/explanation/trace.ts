// Tells a run of the railway's circuit as a trace, in routes, signals, points and trains.

import { LOW } from '../../../checker/circuit/circuit.js';
import { type Message, type Step, type Trace, type Update, updatesBetween } from '../../../checker/core/trace.js';
import type { Witness } from '../../../checker/symbolic/engine.js';
import { namesOf } from '../../../checker/symbolic/results.js';
import { replayWitness } from '../../../checker/symbolic/simulation.js';
import { required } from '../../../io/required.js';
import type { Hazard } from '../model/hazards.js';
import type { Railway } from '../model/railway.js';
import { exchangesIn, type FactChange } from './exchanges.js';
import { eventsOf, type Fact, factsOf, type RailwayEvent } from './facts.js';
import { type StepReader, Traffic } from './traffic.js';

class TraceBuilder {
  readonly steps: Step[] = [];
  readonly messages: Message[] = [];
  private readonly facts: readonly Fact[];
  private readonly events: readonly RailwayEvent[];
  private readonly traffic: Traffic;
  /** By fact, its value after the last step. */
  private values: readonly string[];
  private variables: readonly Update[];

  constructor(
    private readonly railway: Railway,
    private readonly hazards: readonly Hazard[],
  ) {
    this.facts = factsOf(railway);
    this.events = eventsOf(railway);
    railway.interlocking.scan.connectLatches();
    this.traffic = new Traffic(railway);
    this.values = this.facts.map(({ initial, otherwise }) => initial ?? otherwise);
    this.variables = this.currentVariables([]);
    const changes = [{ to: 'no train, and no route set' }];
    this.steps.push({ state: this.currentState(), propositions: [], changes, updates: this.variables });
  }

  addStep(isTrue: StepReader, inputs: string[]): void {
    const changes = this.readFacts(isTrue);
    const happened = this.events.filter(({ happens }) => isTrue(happens));
    const events = [...new Map(happened.map((event) => [event.text, event])).values()];
    const present = this.hazards.filter(({ happens }) => isTrue(happens));
    this.traffic.step(isTrue);
    const before = this.variables;
    this.variables = this.currentVariables(present);
    const step = this.steps.length;
    for (const exchange of exchangesIn(this.traffic, events, changes))
      this.messages.push({ ...exchange, sent: step, received: step });
    this.steps.push({
      rule: events.map(({ text }) => text).join(', ') || 'scan',
      state: this.currentState(),
      propositions: present.map(({ text }) => text),
      changes: changes.map(({ fact: { subject, attribute }, from, to }) => ({ subject, attribute, from, to })),
      updates: updatesBetween(before, this.variables),
      inputs,
    });
  }

  private readFacts(isTrue: StepReader): FactChange[] {
    const before = this.values;
    this.values = this.facts.map(({ cases, otherwise }) => cases.find(({ when }) => isTrue(when))?.value ?? otherwise);
    const all = this.facts.map((fact, index) => ({ fact, from: before[index], to: this.values[index] }));
    return all.filter(({ from, to }) => from !== to);
  }

  /** The facts that are out of the ordinary. */
  private currentState(): string {
    const { facts, values } = this;
    return facts
      .flatMap(({ subject, otherwise }, i) => (values[i] === otherwise ? [] : `${subject} ${values[i]}`))
      .join(', ');
  }

  private currentVariables(present: readonly Hazard[]): Update[] {
    const { layout } = this.railway.plan;
    const ofTrains = this.traffic.trains.flatMap((train) =>
      (['under', 'ahead'] as const).map((attribute) => ({
        subject: train.name,
        attribute,
        value: { list: train[attribute].map((way) => layout.nameOf(way)) },
      })),
    );
    return [
      ...this.facts.map(({ subject, attribute }, index) => ({ subject, attribute, value: this.values[index] })),
      ...ofTrains,
      { attribute: 'endangered', value: { set: [...new Set(present.map(({ section }) => section.name))] } },
    ];
  }
}

/** Each of `hazards` is named in the steps in which it happens. */
export function railwayTrace(railway: Railway, witness: Witness, hazards: readonly Hazard[]): Trace {
  const builder = new TraceBuilder(railway, hazards);
  const names = namesOf(railway.circuit);
  const named = (nodes: readonly number[]): string[] =>
    nodes.map((node) => required(names.get(node), 'the name of an input'));
  replayWitness(railway.circuit, witness, LOW, (simulation) => {
    const inputs = named(witness.inputs[builder.steps.length - 1]);
    builder.addStep((literal) => simulation.wordOf(literal) !== 0, inputs);
  });
  return { steps: builder.steps, messages: builder.messages, start: named(witness.start) };
}
