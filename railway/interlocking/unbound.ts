// What a binding leaves out: the variables of a program that stand for nothing on the layout, and the elements of the
// layout for which the program has no variable. A verdict says nothing of these, so they are named beside it, as
// are the variables whose roles were only guessed.
//
// A table's own program binds all its variables, so of it only the signals and points that no route uses are left.

import { type Finding, findingAt } from '../../checker/core/result.js';
import { groupBy } from '../../io/groups.js';
import { counted, listed, type Location } from '../../io/text.js';
import { variablesIn } from '../../ladder/model/expression.js';
import {
  actionsOf,
  expressionsOf,
  type Program,
  targetsOf,
  type Timer,
  type Variable,
  writersIn,
} from '../../ladder/model/program.js';
import type { Layout, LayoutFinding, Points, RouteEnd, Section } from '../layout/layout.js';
import type { Route } from '../table/routes.js';
import { settingsOf } from '../table/table.js';
import { findApproachTimers } from './approach-timers.js';
import { type Binding, elementsWithRole } from './binding.js';
import { type RailwayElement, type RailwayRole, ROLE_NAMES } from './roles.js';

export interface UnboundParts {
  /** The declared outputs that are bound to nothing. If none is declared, the coils on which no bound variable depends. */
  readonly outputs: readonly Located[];
  /** The inputs that a rung reads, and to which the railway gives no value. */
  readonly freeInputs: readonly Located[];
  /** The timers that may run out at any time. */
  readonly freeTimers: readonly Timer[];
  readonly signalsWithoutCoil: readonly RouteEnd[];
  readonly signalsWithoutRoute: readonly RouteEnd[];
  readonly pointsWithoutDrive: readonly Points[];
  /** These lack an input for one way, or for both. */
  readonly pointsWithoutDetection: readonly Points[];
  readonly sectionsWithoutInput: readonly Section[];
  /** The patterns that the user gave, and that match no variable. */
  readonly unmatchedPatterns: readonly UnmatchedPattern[];
  /** The variables whose rows in the I/O list are still marked as guesses, with the places of those rows. */
  readonly guesses: readonly Located[];
  /** The sections that a route runs over, and the points that one sets. A gap at one of these is likely a slip. */
  readonly usedByRoutes: ReadonlySet<RailwayElement>;
  readonly programLocation: Location;
  readonly layoutLocation: Location;
}

interface Named {
  readonly name: string;
}

interface Located extends Named {
  readonly location: Location;
}

export interface UnmatchedPattern {
  readonly role: RailwayRole;
  readonly pattern: string;
  /** Where it is written, if that is in a file. */
  readonly location?: Location;
}

/** It is worded to follow "assuming". */
export interface UnboundAssumption {
  readonly about: 'outputs' | 'inputs' | 'timers' | 'signals' | 'routes' | 'points' | 'sections' | 'guesses';
  /** One short line, which names the first few and counts the rest. */
  readonly summary: string;
  /** Names every one. */
  readonly text: string;
}

const MOST_IN_A_SUMMARY = 8;
const MOST_IN_A_FINDING = 10;

export function unboundParts(layout: Layout, routes: readonly Route[], binding: Binding): UnboundParts {
  const { program } = binding;
  const isUnbound = (variable: Variable): boolean => !binding.isBound(variable);
  const entries = new Set(routes.map(({ entry }) => entry));
  const clearedByRoute = new Set(routes.filter((route) => binding.has('green', route)).map(({ entry }) => entry));
  const isDetected = (points: Points): boolean =>
    binding.has('detected-normal', points) && binding.has('detected-reverse', points);
  const read = variablesRead(program);
  const withAliases = aliasNamer(program);
  return {
    outputs: unboundOutputs(binding).map(withAliases),
    freeInputs: program.variables
      .filter((each) => each.role === 'input' && read.has(each) && isUnbound(each))
      .map(withAliases),
    freeTimers: freeTimersOf(layout, binding),
    signalsWithoutCoil: layout.signals.filter(
      (signal) => !binding.hasSignalCoil(signal) && !clearedByRoute.has(signal),
    ),
    signalsWithoutRoute: layout.signals.filter((signal) => !entries.has(signal)),
    pointsWithoutDrive: layout.points.filter((points) => !binding.isDriven(points)),
    pointsWithoutDetection: layout.points.filter((points) => !isDetected(points)),
    sectionsWithoutInput: layout.sections.filter((section) => !binding.has('occupied', section)),
    unmatchedPatterns: ROLE_NAMES.flatMap((role) => unmatchedPattern(role, layout, routes, binding) ?? []),
    guesses: [...binding.guesses].map(([variable, location]) => ({ ...withAliases(variable), location })),
    usedByRoutes: new Set(routes.flatMap(elementsUsedBy)),
    programLocation: program.rungs.at(0)?.location ?? layout.location,
    layoutLocation: layout.location,
  };
}

/** A variable's own name may be an address, which means little without the tags that stand for it. */
function aliasNamer(program: Program): (variable: Variable) => Located {
  const aliases = groupBy(program.aliases, ({ variable }) => [variable]);
  return (variable) => {
    const { name, location } = variable;
    const others = new Set(
      namesOf(aliases.get(variable) ?? []).filter((alias) => alias.toLowerCase() !== name.toLowerCase()),
    );
    return { name: others.size === 0 ? name : `${[...others].join(' = ')} (${name})`, location };
  };
}

/** The declared outputs of a program. If it declares none, they are taken to be the coils that no other rung reads. */
export function outputsOf(program: Program): Variable[] {
  const declared = program.variables.filter(({ isOutput }) => isOutput);
  if (declared.length > 0) return declared;
  const readElsewhere = new Set(
    program.rungs.flatMap(({ actions }) => {
      const written = new Set(actions.flatMap(targetsOf));
      return [...variablesIn(actions.flatMap(expressionsOf))].filter((variable) => !written.has(variable));
    }),
  );
  return drawnCoils(program).filter((variable) => !readElsewhere.has(variable));
}

function drawnCoils({ rungs }: Program): Variable[] {
  const drawn = actionsOf(rungs).flatMap((action) => (action.kind === 'coil' && action.isDrawn ? action.variable : []));
  return [...new Set(drawn)].filter(({ role }) => role === 'coil');
}

/** A coil that has no effect on any bound variable must be there for something that the model does not know. */
function unboundOutputs(binding: Binding): Variable[] {
  const { program } = binding;
  const declared = program.variables.filter(({ isOutput }) => isOutput);
  if (declared.length > 0) return declared.filter((variable) => !binding.isBound(variable));
  const writers = writersIn(program.rungs);
  const needed = new Set(program.variables.filter((variable) => binding.isBound(variable)));
  for (const variable of needed) {
    for (const read of variablesIn((writers.get(variable) ?? []).flatMap(expressionsOf))) needed.add(read);
  }
  return drawnCoils(program).filter((variable) => !needed.has(variable));
}

function variablesRead({ rungs }: Program): Set<Variable> {
  return variablesIn(actionsOf(rungs).flatMap(expressionsOf));
}

function elementsUsedBy(route: Route): RailwayElement[] {
  return [...route.path.sections, ...[...route.path.settings, ...settingsOf(route)].map(({ points }) => points)];
}

function freeTimersOf(layout: Layout, binding: Binding): Timer[] {
  const governed = new Set(findApproachTimers(binding, layout.routeEnds).timers.flatMap(({ expiries }) => expiries));
  const free = actionsOf(binding.program.rungs).flatMap((action) =>
    action.kind === 'timer' && action.expiry !== undefined && !governed.has(action.expiry) ? action.timer : [],
  );
  return [...new Set(free)];
}

function unmatchedPattern(
  role: RailwayRole,
  layout: Layout,
  routes: readonly Route[],
  binding: Binding,
): UnmatchedPattern | undefined {
  const { naming } = binding;
  const pattern = naming.patternOf(role);
  if (pattern === undefined || !naming.isGiven(role)) return undefined;
  const names = elementsWithRole(role, layout, routes).flatMap((element) => naming.nameOf(role, element)?.name ?? []);
  // A pattern for points is no slip on a layout that has none.
  if (names.length === 0 || names.some((name) => binding.variableIn(role, name) !== undefined)) return undefined;
  return { role, pattern: `${pattern.isNegated ? '!' : ''}${pattern.name}`, location: naming.locate(role) };
}

// Findings

function namesOf(items: readonly Named[]): string[] {
  return items.map(({ name }) => name);
}

/** One finding that names all the items, or none if there are none. */
function findingOn(
  items: readonly Named[],
  severity: Finding['severity'],
  location: Location,
  opening: string,
): Finding[] {
  if (items.length === 0) return [];
  return [findingAt(location, 'unbound', severity, `${opening}: ${listed(namesOf(items), MOST_IN_A_FINDING)}`)];
}

/** A warning is for what can hide a fault, or is likely a slip. The rest are notes. */
export function unboundFindings(parts: UnboundParts): LayoutFinding[] {
  const findings = [
    ...parts.unmatchedPatterns.map(({ role, pattern, location = parts.programLocation }) =>
      findingAt(location, 'unbound', 'warning', `the pattern \`${role}=${pattern}\` matches no variable`),
    ),
    ...guessFindings(parts),
    ...variableFindings(parts),
    ...sectionFindings(parts),
    ...signalFindings(parts),
    ...pointsFindings(parts),
  ];
  return findings.map((finding) => ({ ...finding, routes: [] }));
}

function guessFindings({ guesses }: UnboundParts): Finding[] {
  if (guesses.length === 0) return [];
  const names = listed(namesOf(guesses), MOST_IN_A_FINDING);
  const message = `the I/O list still has a guess for ${counted(guesses.length, 'variable')}; check each, and clear its note: ${names}`;
  return [findingAt(guesses[0].location, 'guessed-binding', 'warning', message)];
}

function variableFindings({ outputs, freeInputs, freeTimers }: UnboundParts): Finding[] {
  const timers = freeTimers.map(({ name, output }) => ({ name, location: output.location }));
  const at = (items: readonly Located[], severity: Finding['severity'], opening: string): Finding[] =>
    items.length === 0 ? [] : findingOn(items, severity, items[0].location, opening);
  return [
    ...at(outputs, 'warning', `nothing on the layout is bound to ${counted(outputs.length, 'output')}`),
    ...at(freeInputs, 'note', `nothing on the layout is bound to ${counted(freeInputs.length, 'input')}`),
    ...at(timers, 'note', `no signal is bound to ${counted(timers.length, 'timer')}`),
  ];
}

function sectionFindings({ sectionsWithoutInput, usedByRoutes, programLocation }: UnboundParts): Finding[] {
  const onRoutes = sectionsWithoutInput.filter((section) => usedByRoutes.has(section));
  const others = sectionsWithoutInput.filter((section) => !usedByRoutes.has(section));
  const opening = ({ length }: readonly Section[]): string =>
    `the program has no input for ${counted(length, 'section')}`;
  return [
    ...findingOn(onRoutes, 'warning', programLocation, opening(onRoutes)),
    ...findingOn(others, 'note', programLocation, `${opening(others)} on no route`),
  ];
}

function signalFindings(parts: UnboundParts): Finding[] {
  const { coilOnly, routeOnly, neither } = signalGaps(parts);
  const count = ({ length }: readonly RouteEnd[]): string => counted(length, 'signal');
  return [
    ...findingOn(routeOnly, 'warning', parts.programLocation, `the program has no coil for ${count(routeOnly)}`),
    ...findingOn(
      coilOnly,
      'warning',
      parts.programLocation,
      `the table has no route from ${count(coilOnly)} for which the program has a coil`,
    ),
    ...findingOn(neither, 'note', parts.layoutLocation, `the table has no route from ${count(neither)}`).map(
      withoutLine,
    ),
  ];
}

function pointsFindings(parts: UnboundParts): Finding[] {
  const { pointsWithoutDrive, usedByRoutes, programLocation, layoutLocation } = parts;
  const needed = pointsWithoutDrive.filter((points) => usedByRoutes.has(points));
  const idle = pointsWithoutDrive.filter((points) => !usedByRoutes.has(points));
  return [
    ...findingOn(needed, 'warning', programLocation, 'the program has no coil for points that a route sets'),
    ...findingOn(idle, 'note', layoutLocation, 'no route sets these points, and no coil drives them').map(withoutLine),
    ...findingOn(
      undetectedPoints(parts),
      'warning',
      programLocation,
      'the program does not detect these points both ways',
    ),
  ];
}

/** For a finding about the layout as a whole. */
function withoutLine(finding: Finding): Finding {
  return { ...finding, line: undefined };
}

/** The signals that lack a route or a coil, by what they have. */
function signalGaps(parts: UnboundParts): Record<'coilOnly' | 'routeOnly' | 'neither', RouteEnd[]> {
  const withoutCoil = new Set(parts.signalsWithoutCoil);
  const withoutRoute = new Set(parts.signalsWithoutRoute);
  return {
    coilOnly: [...withoutRoute].filter((signal) => !withoutCoil.has(signal)),
    routeOnly: [...withoutCoil].filter((signal) => !withoutRoute.has(signal)),
    neither: [...withoutCoil].filter((signal) => withoutRoute.has(signal)),
  };
}

/** Points that nothing drives and no route sets have no use for detection, and are named for their lack of a drive. */
function undetectedPoints({ pointsWithoutDetection, pointsWithoutDrive, usedByRoutes }: UnboundParts): Points[] {
  const undriven = new Set(pointsWithoutDrive);
  return pointsWithoutDetection.filter((points) => usedByRoutes.has(points) || !undriven.has(points));
}

// Assumptions

/** `one` and `many` are the sentence for one item and for several, with `%` where the names go. */
function assumptionOn(
  about: UnboundAssumption['about'],
  items: readonly Named[],
  one: string,
  many = one,
): UnboundAssumption[] {
  if (items.length === 0) return [];
  const sentence = items.length === 1 ? one : many;
  const naming = (most?: number): string => sentence.replace('%', () => listed(namesOf(items), most));
  return [{ about, summary: naming(MOST_IN_A_SUMMARY), text: naming() }];
}

export function unboundAssumptions(parts: UnboundParts): UnboundAssumption[] {
  const { coilOnly, routeOnly, neither } = signalGaps(parts);
  return [
    ...assumptionOn('guesses', parts.guesses, 'the guessed role of % is right', 'the guessed roles of % are right'),
    ...assumptionOn('outputs', parts.outputs, 'the output % drives nothing', 'the outputs % drive nothing'),
    ...assumptionOn(
      'inputs',
      parts.freeInputs,
      'the input % may change at any time',
      'the inputs % may change at any time',
    ),
    ...assumptionOn(
      'timers',
      parts.freeTimers,
      'the timer % may run out at any time',
      'the timers % may run out at any time',
    ),
    ...assumptionOn(
      'signals',
      routeOnly,
      'the signal % stays at danger, since no coil clears it',
      'the signals % stay at danger, since no coil clears them',
    ),
    ...assumptionOn(
      'signals',
      neither,
      'the signal % stays at danger, since the table has no route from it',
      'the signals % stay at danger, since the table has no route from them',
    ),
    ...assumptionOn(
      'routes',
      coilOnly,
      'the signal % needs no route, since the table has none from it',
      'the signals % need no route, since the table has none from them',
    ),
    ...assumptionOn('points', parts.pointsWithoutDrive, 'the points % stay normal, since no coil drives them'),
    ...assumptionOn('points', undetectedPoints(parts), 'the program does not detect the points % both ways'),
    ...assumptionOn(
      'sections',
      parts.sectionsWithoutInput,
      'the program sees no train in the section %',
      'the program sees no train in the sections %',
    ),
  ];
}
