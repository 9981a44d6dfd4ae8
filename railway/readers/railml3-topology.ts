// The net elements and relations of railML 3, as lines and the nodes between them.

import { groupBy } from '../../io/groups.js';
import type { Xml } from '../../io/xml.js';
import { type Draft, type End, Line, type Named } from '../layout/draft.js';
import { numberIn } from './railml2.js';

const DEFAULT_LENGTH = 500;

export function namedBy(draft: Draft, kind: string, element: Xml): Named {
  const { location } = element;
  return {
    name: draft.uniqueName(kind, element.attributes.id, location),
    aliases: element.all('name').flatMap(({ attributes }) => attributes.name ?? []),
    location,
  };
}

interface Relation {
  readonly id?: string;
  readonly element: Xml;
  readonly ends: readonly [End, End];
  /** Whether a train can run over it. */
  readonly isOpen: boolean;
}

export class Topology {
  readonly lines = new Map<string, Line>();
  /** By switch's id: whether it is reverse when it lies to the left. */
  readonly leftIsReverse = new Map<string, boolean>();
  private readonly elements = new Map<string, Xml>();
  private readonly ends = new Map<Line, [End, End]>();

  constructor(
    private readonly infrastructure: Xml,
    private readonly draft: Draft,
  ) {
    const tracks = groupBy(infrastructure.all('functionalInfrastructure', 'tracks', 'track'), (track) => {
      const parts = track.all('linearLocation', 'associatedNetElement');
      return parts.length === 1 ? [parts[0].attributes.netElementRef] : [];
    });
    let guessed = 0;
    for (const element of infrastructure.all('topology', 'netElements', 'netElement')) {
      // One that is made of others is the same track at a coarser level.
      if (element.children.some(({ name }) => name.startsWith('elementCollection'))) continue;
      const id = element.required('id');
      if (this.elements.has(id))
        throw element.error(`another net element has the id \`${id}\`, so the track cannot be joined`);
      const given = numberIn(element, 'length') ?? numberIn(tracks.get(id)?.[0].first('length'), 'value');
      const [start, end] = this.measuresOf(element);
      const length = given ?? (Math.abs(end - start) >= 1 ? Math.abs(end - start) : DEFAULT_LENGTH);
      if (length < 0) throw element.error('a length cannot be negative');
      if (given === undefined && length === DEFAULT_LENGTH) guessed++;
      this.elements.set(id, element);
      this.lines.set(id, new Line(draft, draft.uniqueName('track', id, element.location), length));
    }
    if (this.lines.size === 0) throw infrastructure.error('this infrastructure has no net element');
    if (guessed > 0)
      draft.report(
        'guessed',
        'warning',
        `${guessed} net elements have no length, and are taken to be ${DEFAULT_LENGTH} m long`,
        infrastructure.location,
      );
  }

  /** Where an element of the infrastructure stands, and whether it faces along its line. */
  spotOf(element: Xml, named: Named): { line: Line; position: number; direction?: string } {
    const spot = element.all('spotLocation').find(({ attributes }) => this.lines.has(attributes.netElementRef ?? ''));
    if (spot === undefined)
      throw element.error(`\`${named.name}\` has no <spotLocation> on a net element of the finest level`);
    const id = spot.required('netElementRef');
    const line = this.lines.get(id) as Line;
    let position = numberIn(spot, 'pos') ?? (numberIn(spot, 'intrinsicCoord') ?? NaN) * line.length;
    if (Number.isNaN(position)) {
      const coordinate = spot.first('linearCoordinate');
      const [start, end] = this.measuresOf(this.elements.get(id) as Xml, coordinate?.attributes.positioningSystemRef);
      position = (((numberIn(coordinate, 'measure') ?? NaN) - start) / (end - start)) * line.length;
      if (!Number.isFinite(position)) throw spot.error(`the place of \`${named.name}\` on ${id} is not given`);
      this.draft.report(
        'guessed',
        'warning',
        `\`${named.name}\` has no position, and is placed by its linear coordinate`,
        spot.location,
      );
    }
    return { line, position: line.within(position, named), direction: spot.attributes.applicationDirection };
  }

  endNear(line: Line, position: number): End {
    return (this.ends.get(line) as [End, End])[Number(position > line.length / 2)];
  }

  /** Cuts the lines and joins them. Gives the ends that lead nowhere. */
  join(): Set<End> {
    for (const line of this.lines.values()) this.ends.set(line, line.cut());
    const all = this.infrastructure
      .all('topology', 'netRelations', 'netRelation')
      .flatMap((element) => this.relationOf(element));
    // Relations that cannot be run over still tell which ends meet, as on a diamond.
    const byEnd = groupBy(all, ({ ends }) => ends);
    const functional = this.infrastructure.first('functionalInfrastructure');
    const crossings = [
      ...(functional?.all('switchesIS', 'switchIS') ?? []),
      ...(functional?.all('crossings', 'crossing') ?? []),
    ];
    const relationsOf = ({ children }: Xml): Relation[] =>
      all.filter(
        ({ id }) =>
          id !== undefined && children.some(({ attributes }) => (attributes.netRelationRef ?? attributes.ref) === id),
      );
    const endsOf = new Map(crossings.map((crossing) => [crossing, relationsOf(crossing).flatMap(({ ends }) => ends)]));
    const owners = groupBy(crossings, (crossing) =>
      endsOf.get(crossing)?.length ? (endsOf.get(crossing) as End[]) : [this.endOf(crossing)],
    );
    const loose = new Set([...this.ends.values()].flat());
    for (const first of byEnd.keys()) {
      if (!loose.has(first)) continue;
      const meeting = new Set([first]);
      for (const end of meeting)
        for (const other of [
          ...(byEnd.get(end) ?? []).flatMap(({ ends }) => ends),
          ...(owners.get(end) ?? []).flatMap((each) => endsOf.get(each) ?? []),
        ])
          meeting.add(other);
      const open = [...meeting].flatMap((end) => byEnd.get(end) ?? []).filter(({ isOpen }) => isOpen);
      const relations = [...new Map(open.map((each) => [each.ends.toSorted().join(), each])).values()];
      const ends = [...new Set(relations.flatMap((each) => each.ends))];
      const owner = ends.flatMap((end) => owners.get(end) ?? [])[0];
      if (owner?.name === 'crossing' && ends.length !== 4)
        throw owner.error('the file does not say which two tracks cross here');
      for (const end of ends) loose.delete(end);
      if (ends.length > 0) this.addNode(ends, relations, owner);
      for (const end of meeting) byEnd.delete(end);
    }
    return loose;
  }

  private endOf(element: Xml): End {
    const { line, position } = this.spotOf(element, {
      name: element.attributes.id ?? element.name,
      location: element.location,
    });
    return this.endNear(line, position);
  }

  private measuresOf(element: Xml, system?: string): [number, number] {
    const coordinates = element.all('associatedPositioningSystem', 'intrinsicCoordinate');
    const [start, end] = [0, 1].map((side) => {
      const measures = coordinates
        .filter((each) => numberIn(each, 'intrinsicCoord') === side)
        .flatMap((each) => each.all('linearCoordinate'));
      return (
        numberIn(
          measures.find(({ attributes }) => system === undefined || attributes.positioningSystemRef === system),
          'measure',
        ) ?? NaN
      );
    });
    return [start, end];
  }

  private relationOf(element: Xml): Relation[] {
    const navigability = element.required('navigability').toLowerCase();
    const ids = ['A', 'B'].map((side) => element.first(`element${side}`)?.attributes.ref ?? '');
    const missing = ids.filter((id) => !this.lines.has(id));
    const isKnown = (id: string): boolean =>
      this.infrastructure.all('topology', 'netElements', 'netElement').some(({ attributes }) => attributes.id === id);
    for (const id of missing) if (!isKnown(id)) throw element.error(`there is no net element \`${id}\``);
    if (missing.length > 0) return [];
    if (navigability !== 'both' && navigability !== 'none')
      this.draft.report(
        'guessed',
        'warning',
        'this relation is for one direction, and is taken for both',
        element.location,
      );
    const [first, second] = ['A', 'B'].map(
      (side, index) =>
        (this.ends.get(this.lines.get(ids[index]) as Line) as End[])[
          Number(Number(element.required(`positionOn${side}`)) > 0)
        ],
    );
    if (first === second) throw element.error('this relation joins an end to itself');
    return [{ id: element.attributes.id, element, ends: [first, second], isOpen: navigability !== 'none' }];
  }

  private addNode(ends: readonly End[], relations: readonly Relation[], owner: Xml | undefined): void {
    const { draft } = this;
    const { element, id } = relations[0];
    if (ends.length === 2)
      return void draft.node('joint', { name: id ?? 'relation', location: element.location }, ends);
    if (owner === undefined && relations.length + ends.length !== 6)
      draft.report(
        'guessed',
        'warning',
        'tracks part here, and the file has no switch for that, so one is assumed',
        element.location,
      );
    const named = namedBy(draft, 'switch', owner ?? element);
    const referred = (name: string): Relation[] =>
      relations.filter((each) => owner?.all(name).some(({ attributes }) => attributes.netRelationRef === each.id));
    const degreeOf = (end: End): number => relations.filter((each) => each.ends.includes(end)).length;
    if (ends.length === 3 && relations.length === 2) {
      const toe = ends.find((end) => degreeOf(end) === 2) as End;
      const left = referred('leftBranch')[0] ?? relations.find((each) => each !== referred('rightBranch')[0]);
      // Where one branch is straight and the other is not, that says more than the courses, which editors leave at a default.
      const [isLeftStraight, isRightStraight] = ['leftBranch', 'rightBranch'].map(
        (name) => owner?.first(name)?.attributes.radius?.trim() === '0',
      );
      const hasRadii = ['leftBranch', 'rightBranch'].every(
        (name) => owner?.first(name)?.attributes.radius !== undefined,
      );
      const isLeftReverse =
        hasRadii && isLeftStraight !== isRightStraight
          ? isRightStraight
          : owner?.attributes.continueCourse === 'right' || owner?.attributes.branchCourse === 'left';
      const [normal, reverse] = [!isLeftReverse, isLeftReverse].map(
        (isLeft) => relations.find((each) => (each === left) === isLeft)?.ends.find((end) => end !== toe) as End,
      );
      this.leftIsReverse.set(named.name, isLeftReverse);
      return void draft.points(named, toe, normal, reverse);
    }
    const disjoint = relations.flatMap((first) =>
      relations
        .filter((second) => new Set([...first.ends, ...second.ends]).size === 4)
        .map((second) => [first, second]),
    );
    const straight = referred('straightBranch').length === 2 ? referred('straightBranch') : disjoint[0];
    if (ends.length !== 4 || straight === undefined || ends.some((end) => degreeOf(end) > 2))
      throw (owner ?? element).error(`${ends.length} tracks meet here in a way that is neither points nor a slip`);
    draft.crossing(
      named,
      straight.map((each) => each.ends),
      relations.filter((each) => !straight.includes(each)).map((each) => each.ends),
    );
  }
}
