// Wires the interlocking's ladder program into the timed model. The model speaks of routes, sections and points, and
// the program of inputs and coils, so these equations translate sets of names each way, around one scan.

import { InputError } from '../../io/diagnostic.js';
import { optionName } from '../../io/option-names.js';
import type { Variable } from '../../ladder/model/program.js';
import { setLines, stringLiteralOf } from '../../ladder/translation/module.js';
import type { Slice } from '../../ladder/translation/slice.js';
import type { Binding } from '../interlocking/binding.js';
import { elementName, type RailwayRole } from '../interlocking/roles.js';
import type { Layout, Points, Section } from '../layout/layout.js';
import type { Route } from '../table/routes.js';
import { clearingCoils, plainVariable } from './plain-binding.js';
import { liesTerm, nameTerm } from './terms.js';

/** Each takes a set of parts of the layout, and gives the program's inputs that are true for them. */
const INPUT_OPERATORS = ['requests', 'occupancies', 'normal-detections', 'reverse-detections'] as const;

/** The coils that the trains and the points obey. Only the rungs that these depend on need be in the model. */
export function observedCoils(layout: Layout, routes: readonly Route[], binding: Binding): Variable[] {
  const signals = routes.flatMap((route) => clearingCoils(binding, route));
  const pointsCalls = layout.points.flatMap((points) => plainVariable(binding, 'reverse', points) ?? []);
  return [...new Set([...signals, ...pointsCalls])];
}

/** The timed model leaves nothing in the program free, so each variable that matters must get its value somewhere. */
export function rejectUnwiredInputs(slice: Slice, layout: Layout, routes: readonly Route[], binding: Binding): void {
  // No route is ever cancelled, so `cancel` and `stopped` count as wired, and are always false.
  const wired = new Set([
    ...routes.flatMap((route) => [
      plainVariable(binding, 'request', route),
      plainVariable(binding, 'cancel', route),
      plainVariable(binding, 'stopped', route.entry),
    ]),
    ...layout.sections.map((section) => plainVariable(binding, 'occupied', section)),
    ...layout.points.flatMap((points) => [
      plainVariable(binding, 'detected-normal', points),
      plainVariable(binding, 'detected-reverse', points),
    ]),
  ]);
  const free =
    slice.chosen.find((variable) => !wired.has(variable)) ?? slice.kept.find(({ initial }) => initial === undefined);
  if (free !== undefined)
    throw new InputError(
      `the timed model has no value for \`${free.name}\``,
      free.location,
      `It gives only requests, occupancy and detection. Without ${optionName('timed')}, other inputs and timers are free.`,
    );
}

export function wiringEquations(layout: Layout, routes: readonly Route[], binding: Binding): string[] {
  const clearing = routes.map((route, index) => clearingEquation(route, index, binding));
  const calls = layout.points.flatMap((points) => callEquations(points, binding));
  return [
    "*** From the parts of the layout to the program's inputs, and from its coils back.",
    `ops ${INPUT_OPERATORS.join(' ')} : Set{String} -> Set{String} .`,
    ...setLines('all-points', layout.points),
    ...inputEquations('requests', 'request', routes, binding),
    ...inputEquations('occupancies', 'occupied', layout.sections, binding),
    ...inputEquations('normal-detections', 'detected-normal', layout.points, binding),
    ...inputEquations('reverse-detections', 'detected-reverse', layout.points, binding),
    ...calls,
    ...[...INPUT_OPERATORS, 'called'].map((operator) => `eq ${operator}(Names) = empty [owise] .`),
    'eq initial-logic = initial .',
    'eq scanned(Logic, Requested, Occupied, Reversed, Moving)',
    '  = scan((requests(Requested), occupancies(Occupied), normal-detections(all-points \\ (Reversed, Moving)),',
    '          reverse-detections(Reversed \\ Moving)), Logic) .',
    '',
    'op cleared-from : Nat Set{String} Set{String} Set{String} -> Set{String} .',
    'eq cleared(Logic, Reversed, Moving) = cleared-from(0, Logic, Reversed, Moving) .',
    ...clearing,
    `eq cleared-from(${routes.length}, Logic, Reversed, Moving) = empty .`,
  ];
}

/** From each part's name to its input, if the program has one. */
function inputEquations(
  operator: (typeof INPUT_OPERATORS)[number],
  role: RailwayRole,
  parts: readonly (Route | Section | Points)[],
  binding: Binding,
): string[] {
  return parts.flatMap((part) => {
    const input = plainVariable(binding, role, part);
    if (input === undefined) return [];
    const partName = nameTerm(elementName(part));
    return `eq ${operator}((${partName}, Names)) = ${stringLiteralOf(input)}, ${operator}(Names) .`;
  });
}

/** From the coil that calls points reverse, if the program has one, to their name. */
function callEquations(points: Points, binding: Binding): string[] {
  const coil = plainVariable(binding, 'reverse', points);
  if (coil === undefined) return [];
  return [`eq called((${stringLiteralOf(coil)}, Names)) = ${nameTerm(points.name)}, called(Names) .`];
}

/** `cleared-from(i, ...)` is the set of the routes from the i-th on whose signal admits a train. */
function clearingEquation(route: Route, index: number, binding: Binding): string {
  const tests = clearingCoils(binding, route).map((coil) => `${stringLiteralOf(coil)} in Logic`);
  // If the coils say only that the signal is clear, the lie of the points tells for which route.
  if (binding.tellingRole(route) === undefined) {
    for (const setting of route.path.settings)
      tests.push(liesTerm(setting), `not ${nameTerm(setting.points.name)} in Moving`);
  }
  const isCleared = tests.map((test) => `(${test})`).join(' and ');
  const clearedFrom = (first: number): string => `cleared-from(${first}, Logic, Reversed, Moving)`;
  const own = `if ${isCleared} then ${nameTerm(route.id)} else empty fi`;
  return `eq ${clearedFrom(index)} = ${own}, ${clearedFrom(index + 1)} .`;
}
