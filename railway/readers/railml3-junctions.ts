// Joins the net elements of railML 3. The file has no junctions as such, only relations, each between the ends of two
// elements. The ends that are related, directly or through others, meet at one node, and the pattern of the relations
// among them tells whether that is a joint, points, a diamond or a slip.

import { groupBy } from '../../io/groups.js';
import type { Xml } from '../../io/xml.js';
import type { Draft, EndPair, Named, PieceEnd } from '../layout/draft.js';
import type { TrackLine } from '../layout/track-line.js';
import { claimNames, type NetElements } from './railml3-elements.js';

interface Relation {
  readonly id?: string;
  readonly element: Xml;
  readonly ends: EndPair;
  /** Whether a train can run over it. One that is not open still tells which ends meet, as on a diamond. */
  readonly isOpen: boolean;
}

/** A <switchIS> or a <crossing>, with the ends of the relations that it refers to. */
interface Device {
  readonly element: Xml;
  readonly ends: readonly PieceEnd[];
}

interface Junction {
  readonly ends: readonly PieceEnd[];
  /** The open ones, with one for each pair of ends. */
  readonly relations: readonly Relation[];
  /** The switch or crossing that the file has there, if any. */
  readonly device?: Xml;
}

export interface JoinedTopology {
  /** The ends of lines that lead nowhere, and so have no node yet. */
  readonly looseEnds: Set<PieceEnd>;
  /** By the name of each set of points: whether it is reverse when it lies to the left. Slips are not here. */
  readonly leftIsReverse: ReadonlyMap<string, boolean>;
}

/** Cuts the lines into pieces, and adds a node to the draft wherever their ends meet. */
export function joinNetElements(infrastructure: Xml, elements: NetElements, draft: Draft): JoinedTopology {
  const looseEnds = new Set(elements.cutLines());
  const relations = infrastructure
    .all('topology', 'netRelations', 'netRelation')
    .flatMap((element) => readRelation(element, elements, draft) ?? []);
  // A device that refers to no relation is at the end that is nearest to it.
  const devicesByEnd = groupBy(devicesOf(infrastructure, relations), ({ element, ends }) =>
    ends.length > 0 ? ends : [elements.endNearestTo(element)],
  );
  const leftIsReverse = new Map<string, boolean>();
  for (const junction of junctionsOf(relations, devicesByEnd)) {
    for (const end of junction.ends) looseEnds.delete(end);
    addJunction(junction, draft, leftIsReverse);
  }
  return { looseEnds, leftIsReverse };
}

/** A relation between elements of a coarser level gives nothing. */
function readRelation(element: Xml, elements: NetElements, draft: Draft): Relation | undefined {
  const navigability = element.required('navigability').toLowerCase();
  const [lineA, lineB] = ['elementA', 'elementB'].map((side) => {
    const id = element.first(side)?.attributes.ref ?? '';
    const line = elements.lines.get(id);
    if (line === undefined && !elements.all.some(({ attributes }) => attributes.id === id))
      throw element.error(`there is no net element \`${id}\``);
    return line;
  });
  if (lineA === undefined || lineB === undefined) return undefined;
  if (navigability !== 'both' && navigability !== 'none')
    draft.reportGuess('this relation is for one direction, and is taken for both', element.location);
  const endOf = (line: TrackLine, attribute: string): PieceEnd => {
    const { start, end } = elements.endsOf(line);
    return Number(element.required(attribute)) > 0 ? end : start;
  };
  const ends = [endOf(lineA, 'positionOnA'), endOf(lineB, 'positionOnB')] as const;
  if (ends[0] === ends[1]) throw element.error('this relation joins an end to itself');
  return { id: element.attributes.id, element, ends, isOpen: navigability !== 'none' };
}

function devicesOf(infrastructure: Xml, relations: readonly Relation[]): Device[] {
  const functional = infrastructure.first('functionalInfrastructure');
  if (functional === undefined) return [];
  return [...functional.all('switchesIS', 'switchIS'), ...functional.all('crossings', 'crossing')].map((element) => {
    const ids = element.children.map(({ attributes }) => attributes.netRelationRef ?? attributes.ref);
    const own = relations.filter(({ id }) => id !== undefined && ids.includes(id));
    return { element, ends: own.flatMap(({ ends }) => ends) };
  });
}

/** Each group of ends that meet, and over which some train can run. */
function junctionsOf(relations: readonly Relation[], devicesByEnd: ReadonlyMap<PieceEnd, Device[]>): Junction[] {
  const junctions: Junction[] = [];
  // The ends that are in no junction yet. The loop does not come to those that it deletes.
  const unvisited = groupBy(relations, ({ ends }) => ends);
  for (const first of unvisited.keys()) {
    const meeting = endsMeeting(first, unvisited, devicesByEnd);
    const open = meeting.flatMap((end) => unvisited.get(end) ?? []).filter(({ isOpen }) => isOpen);
    for (const end of meeting) unvisited.delete(end);
    if (open.length === 0) continue;
    const byPair = new Map(open.map((relation) => [relation.ends.toSorted().join(), relation]));
    const distinct = [...byPair.values()];
    const ends = [...new Set(distinct.flatMap((relation) => relation.ends))];
    const device = ends.flatMap((end) => devicesByEnd.get(end) ?? []).at(0);
    junctions.push({ ends, relations: distinct, device: device?.element });
  }
  return junctions;
}

/** The ends that can be reached from one through relations and devices. */
function endsMeeting(
  first: PieceEnd,
  relationsByEnd: ReadonlyMap<PieceEnd, Relation[]>,
  devicesByEnd: ReadonlyMap<PieceEnd, Device[]>,
): PieceEnd[] {
  const meeting = new Set([first]);
  // The loop also visits the ends that it adds.
  for (const end of meeting) {
    const touching = [...(relationsByEnd.get(end) ?? []), ...(devicesByEnd.get(end) ?? [])];
    for (const other of touching.flatMap(({ ends }) => ends)) meeting.add(other);
  }
  return [...meeting];
}

/** Adds the junction's node to the draft. If that is points, it notes their handedness in `leftIsReverse`. */
function addJunction(junction: Junction, draft: Draft, leftIsReverse: Map<string, boolean>): void {
  const { ends, relations, device } = junction;
  const { element, id } = relations[0];
  if (device?.name === 'crossing' && ends.length !== 4)
    throw device.error('the file does not say which two tracks cross here');
  if (ends.length === 2) {
    draft.addNode('joint', { name: id ?? 'relation', location: element.location }, ends);
    return;
  }
  const isDiamond = ends.length === 4 && relations.length === 2;
  if (device === undefined && !isDiamond)
    draft.reportGuess('tracks part here, and the file has no switch for that, so one is assumed', element.location);
  const named = claimNames(draft, 'switch', device ?? element);
  if (ends.length === 3 && relations.length === 2) {
    const isLeftReverse = branchesLeft(device);
    leftIsReverse.set(named.name, isLeftReverse);
    addPoints(junction, named, isLeftReverse, draft);
  } else {
    addCrossing(junction, named, draft);
  }
}

/** Points have two relations, and the end that is in both is the toe. */
function addPoints(junction: Junction, named: Named, isLeftReverse: boolean, draft: Draft): void {
  const [first, second] = junction.relations;
  const toe = second.ends.includes(first.ends[0]) ? first.ends[0] : first.ends[1];
  const [namedLeft] = relationsNamedAs('leftBranch', junction);
  const [namedRight] = relationsNamedAs('rightBranch', junction);
  const isFirstLeft = namedLeft === undefined ? namedRight !== first : namedLeft === first;
  const normal = isFirstLeft === isLeftReverse ? second : first;
  const reverse = normal === first ? second : first;
  const heelOf = ({ ends }: Relation): PieceEnd => (ends[0] === toe ? ends[1] : ends[0]);
  draft.addPoints(named, toe, heelOf(normal), heelOf(reverse));
}

/** Whether a switch's diverging way, which is its reverse, is the left one. */
function branchesLeft(device: Xml | undefined): boolean {
  if (device === undefined) return false;
  const leftRadius = device.first('leftBranch')?.attributes.radius?.trim();
  const rightRadius = device.first('rightBranch')?.attributes.radius?.trim();
  // A straight branch has the radius 0. If just one is straight, that says more than the courses, which editors leave
  // at a default.
  const hasRadii = leftRadius !== undefined && rightRadius !== undefined;
  if (hasRadii && (leftRadius === '0') !== (rightRadius === '0')) return rightRadius === '0';
  return device.attributes.continueCourse === 'right' || device.attributes.branchCourse === 'left';
}

/** A diamond or a slip has two straight relations. Any others are the curves of a slip. */
function addCrossing(junction: Junction, named: Named, draft: Draft): void {
  const { ends, relations, device } = junction;
  const namedStraight = relationsNamedAs('straightBranch', junction);
  const straight = namedStraight.length === 2 ? namedStraight : disjointPairAmong(relations);
  const degreeOf = (end: PieceEnd): number => relations.filter((relation) => relation.ends.includes(end)).length;
  if (ends.length !== 4 || straight === undefined || ends.some((end) => degreeOf(end) > 2)) {
    const culprit = device ?? relations[0].element;
    throw culprit.error(`${ends.length} tracks meet here in a way that is neither points nor a slip`);
  }
  if (device !== undefined && disjointPairAmong(straight) === undefined)
    throw device.error(`the two straight branches of \`${named.name}\` share an end, so they do not cross`);
  const curved = relations.filter((relation) => !straight.includes(relation));
  const endsOf = (relation: Relation): EndPair => relation.ends;
  draft.addCrossing(named, straight.map(endsOf), curved.map(endsOf));
}

/** The first two relations that have no end in common. */
function disjointPairAmong(relations: readonly Relation[]): Relation[] | undefined {
  for (const first of relations) {
    const second = relations.find(({ ends }) => ends.every((end) => !first.ends.includes(end)));
    if (second !== undefined) return [first, second];
  }
  return undefined;
}

/** The relations that the junction's device refers to from children of this name, such as <leftBranch>. */
function relationsNamedAs(branch: string, { relations, device }: Junction): Relation[] {
  const ids = device?.all(branch).map(({ attributes }) => attributes.netRelationRef) ?? [];
  return relations.filter(({ id }) => ids.includes(id));
}
