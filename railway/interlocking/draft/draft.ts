// Drafts the I/O list of a program, for the user to correct. Each role that an element needs gets a row, which is filled
// from what the user gave, or else guessed, or else left blank. Then comes a row for each input and output left over.

import { groupBy } from '../../../io/groups.js';
import { csvLine } from '../../../io/tables/csv.js';
import type { Program, Variable } from '../../../ladder/model/program.js';
import type { Layout } from '../../layout/layout.js';
import type { Route } from '../../table/routes.js';
import { Binding, elementsWithRole } from '../binding.js';
import type { IoListRow } from '../io-list.js';
import type { Naming } from '../naming.js';
import { elementName, isRoute, type RailwayElement, type RailwayRole, ROLE_NAMES } from '../roles.js';
import { outputsOf } from '../unbound.js';
import { Assignment, type Entry } from './assignment.js';
import { type Candidate, candidatesOf } from './candidates.js';
import { guessOpenRoles } from './guesses.js';

/** A row of the list. A cell that is blank is the empty string. */
export interface DraftRow {
  readonly role: RailwayRole | '';
  readonly element: string;
  /** With a `!` before it if it is true when the role is false. */
  readonly variable: string;
  readonly note: string;
  /** A `missing` variable is one that the element should have, and an `optional` one is not. */
  readonly status: Entry['source'] | 'missing' | 'optional' | 'left-over';
}

const OPTIONAL_ROLES: readonly RailwayRole[] = ['cancel', 'set', 'stopped', 'approach-timer'];

/** The notes of the rows that bind nothing. */
const GAP_NOTES = {
  missing: 'not found',
  optional: 'not found, and optional',
  output: 'an output that is bound to nothing',
  input: 'an input that is left free',
} as const;

/** Such a row is as an earlier draft left it. It is no decision of the user's, so it is drafted again. */
function isUntouchedGap({ role, variable, note }: IoListRow): boolean {
  return (role === undefined || variable === undefined) && Object.values(GAP_NOTES).some((each) => each === note);
}

export function draftIoList(
  program: Program,
  naming: Naming,
  layout: Layout,
  routes: readonly Route[],
  earlierList: readonly IoListRow[],
): DraftRow[] {
  const ioList = earlierList.filter((row) => !isUntouchedGap(row));
  // A default pattern may fit the wrong variable, so its names are weighed with the guesses. Blank rows turn it off.
  const withoutDefaults = ROLE_NAMES.filter((role) => !naming.isGiven(role)).map((role) => ({
    role,
    elements: elementsWithRole(role, layout, routes),
    location: layout.location,
  }));
  const given = new Binding(program, naming, layout, routes, [...ioList, ...withoutDefaults]);
  const candidates = candidatesOf(program);
  const assignment = assignmentOf(given, ioList);
  guessOpenRoles(assignment, candidates, given);
  return new RowWriter(assignment, given, ioList).rows(candidates);
}

export function ioListLines(rows: readonly DraftRow[]): string[] {
  const cells = rows.map(({ role, element, variable, note }) => [role, element, variable, note]);
  return [['role', 'element', 'variable', 'note'], ...cells].map(csvLine);
}

/** What the user's list and patterns say. */
function assignmentOf(given: Binding, ioList: readonly IoListRow[]): Assignment {
  const assignment = new Assignment();
  for (const { role, elements, variable: signed, note = '', isGuess } of ioList) {
    const variable = signed && given.variableIn(role, signed.name);
    if (variable !== undefined) assignment.reserve(variable);
    const source = isGuess ? 'guess' : 'list';
    const entries: Entry[] = signed && variable ? [{ ...signed, variable, source, note, isListed: true }] : [];
    if (role !== undefined) for (const element of elements) assignment.add(role, element, entries);
  }
  for (const role of ROLE_NAMES) {
    for (const element of elementsWithRole(role, given.layout, given.routes)) {
      const [bound] = given.terminalsOf(role, element);
      const signed = given.naming.nameOf(role, element);
      if (bound === undefined || signed === undefined || !assignment.isOpen(role, element)) continue;
      assignment.add(role, element, [{ ...bound, name: signed.name, source: 'pattern', note: 'by the given pattern' }]);
    }
  }
  return assignment;
}

class RowWriter {
  private readonly routesBySignal: ReadonlyMap<RailwayElement, Route[]>;
  private readonly usedRoles: ReadonlySet<RailwayRole>;
  private readonly listed = new Set<Variable>();
  /** The user's rows that say that an element has no variable in a role, and that a variable has no role. */
  private readonly blankRows: ReadonlyMap<RailwayElement, IoListRow[]>;
  private readonly freeRows: ReadonlyMap<Variable, IoListRow[]>;

  constructor(
    private readonly assignment: Assignment,
    private readonly given: Binding,
    ioList: readonly IoListRow[],
  ) {
    this.blankRows = groupBy(ioList, ({ elements, variable }) => (variable === undefined ? elements : []));
    this.freeRows = groupBy(ioList, ({ role, variable }) =>
      role === undefined && variable !== undefined ? [given.variableIn(role, variable.name) ?? []].flat() : [],
    );
    this.routesBySignal = groupBy(given.routes, ({ entry }) => [entry]);
    this.usedRoles = new Set(ROLE_NAMES.filter((role) => assignment.usesRole(role)));
  }

  rows(candidates: readonly Candidate[]): DraftRow[] {
    const { layout, routes } = this.given;
    const rows = ROLE_NAMES.flatMap((role) => {
      // The user's list may give a role to a border or a buffer stop that has no route.
      const otherEnds = layout.routeEnds.filter((end) => this.assignment.has(role, end));
      const elements = new Set([...elementsWithRole(role, layout, routes), ...otherEnds]);
      return [...elements].flatMap((element) => this.rowsFor(role, element));
    });
    return [...rows, ...this.leftOverRows(candidates)];
  }

  private rowsFor(role: RailwayRole, element: RailwayElement): DraftRow[] {
    const entries = this.assignment.entriesOf(role, element);
    const place = { role, element: elementName(element) };
    for (const { variable } of entries) this.listed.add(variable);
    if (entries.length > 0)
      return entries.map(({ name, isNegated, note, source }) => ({
        ...place,
        variable: isNegated ? `!${name}` : name,
        note,
        status: source,
      }));
    const blank = this.blankRows.get(element)?.find((row) => row.role === role);
    if (blank !== undefined) return [{ ...place, variable: '', note: blank.note ?? '', status: 'list' }];
    const isNeeded = this.isNeeded(role, element);
    if (!isNeeded && !this.wouldPatternBind(role, element)) return [];
    const status = isNeeded && !OPTIONAL_ROLES.includes(role) ? 'missing' : 'optional';
    return [{ ...place, variable: '', note: GAP_NOTES[status], status }];
  }

  /** Of roles that can stand in for each other, the one that the program uses elsewhere is asked for. */
  private isNeeded(role: RailwayRole, element: RailwayElement): boolean {
    const { assignment, usedRoles } = this;
    const has = (other: RailwayRole): boolean => assignment.has(other, element);
    const clearsByRoute = usedRoles.has('green') && !usedRoles.has('proceed');
    switch (role) {
      case 'reverse':
        return !usedRoles.has('call-normal');
      case 'call-normal':
      case 'call-reverse':
        return usedRoles.has('call-normal') && !has('reverse');
      case 'green':
        return clearsByRoute && isRoute(element);
      case 'proceed':
        return !clearsByRoute && !this.routesBySignal.get(element)?.every((route) => assignment.has('green', route));
      case 'stopped':
        return usedRoles.has('stopped') && !has('approach-timer');
      case 'approach-timer':
        return !usedRoles.has('stopped');
      default:
        return true;
    }
  }

  /** A blank row keeps a pattern from binding a variable that the draft has not given the role. */
  private wouldPatternBind(role: RailwayRole, element: RailwayElement): boolean {
    if (role === 'reverse' && this.assignment.has('call-normal', element)) return false;
    const signed = this.given.naming.nameOf(role, element);
    return signed !== undefined && this.given.variableIn(role, signed.name) !== undefined;
  }

  private leftOverRows(candidates: readonly Candidate[]): DraftRow[] {
    const outputs = new Set(outputsOf(this.given.program));
    const byVariable = groupBy(candidates, ({ variable }) => [variable]);
    return [...byVariable].flatMap(([variable, [{ name }]]): DraftRow[] => {
      if (this.listed.has(variable)) return [];
      const free = this.freeRows.get(variable)?.at(0);
      if (free !== undefined) return [{ role: '', element: '', variable: name, note: free.note ?? '', status: 'list' }];
      if (variable.role !== 'input' && !outputs.has(variable)) return [];
      const note = outputs.has(variable) ? GAP_NOTES.output : GAP_NOTES.input;
      return [{ role: '', element: '', variable: name, note, status: 'left-over' }];
    });
  }
}
