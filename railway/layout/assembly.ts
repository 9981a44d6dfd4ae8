// Builds a layout from a reader's draft. The pieces are divided into sections and merged into tracks. Then each node
// between tracks becomes the connections over it, and each signal, buffer stop and border becomes a route end.

import { InputError } from '../../io/diagnostic.js';
import { groupBy } from '../../io/groups.js';
import { loadLibrary } from '../../io/libraries.js';
import { Adjacency } from './adjacency.js';
import { type Draft, type DraftNode, isMovable, type Link, type Named, type PieceEnd, pieceIndexOf } from './draft.js';
import { type Connection, type DirectedTrack, Layout, type Points, type RouteEnd, wayCountOf } from './layout.js';
import { divideIntoSections } from './sections.js';
import { MergedTracks } from './tracks.js';

/** A part of the layout, with the names that the file has for it. */
interface NamedPart<Part> {
  readonly named: Named;
  readonly part: Part;
}

export function buildLayout(draft: Draft): Layout {
  const adjacency = new Adjacency(draft);
  const sections = divideIntoSections(draft, adjacency);
  const merged = new MergedTracks(draft, adjacency, sections.byPiece);
  const nodes = draft.nodes.filter(({ ends }) => merged.endsTrack(ends[0]));
  const points = nodes.filter(isMovable).map((node) => ({
    named: node,
    part: { name: node.name, section: sections.byPiece[pieceIndexOf(node.ends[0])] },
  }));
  const pointsAt = new Map(points.map(({ named, part }) => [named, part]));
  const connections = nodes.flatMap((node) => connectionsOver(node, pointsAt.get(node), merged));
  const routeEnds = [...endsOfTrack(nodes, merged), ...signalsOf(draft, adjacency, merged)];
  return new Layout(
    draft.location,
    merged.tracks,
    graphOf(wayCountOf(merged.tracks.length), connections),
    crossingsAmong(nodes, merged),
    points.map(({ part }) => part),
    routeEnds.map(({ part }) => part),
    { sections: sections.byName, points: byAnyName(points), posts: byAnyName(routeEnds) },
    draft.isDrawn,
  );
}

/** Two for each link of the node, one in each direction. `points` are those at the node, if it has any. */
function connectionsOver(node: DraftNode, points: Points | undefined, merged: MergedTracks): Connection[] {
  if (node.kind === 'buffer' || node.kind === 'border') return [];
  const links: readonly Link[] = node.links ?? [{ ends: [node.ends[0], node.ends[1]] }];
  return links.flatMap(({ ends: [one, other], reverse }) => {
    const connect = (from: PieceEnd, to: PieceEnd): Connection => ({
      from: merged.arriving(from),
      to: merged.leaving(to),
      setting: points === undefined || reverse === undefined ? undefined : { points, reverse },
    });
    return [connect(one, other), connect(other, one)];
  });
}

function graphOf(wayCount: number, connections: readonly Connection[]): Layout['graph'] {
  const { MultiDirectedGraph } = loadLibrary<{ MultiDirectedGraph: new () => Layout['graph'] }>('graphology');
  const graph = new MultiDirectedGraph();
  for (let way = 0; way < wayCount; way++) graph.addNode(way);
  for (const connection of connections) graph.addEdge(connection.from, connection.to, connection);
  return graph;
}

/** For each way that leads out from points or a crossing, all the ways that lead out from there. */
function crossingsAmong(nodes: readonly DraftNode[], merged: MergedTracks): Map<DirectedTrack, DirectedTrack[]> {
  const crossings = new Map<DirectedTrack, DirectedTrack[]>();
  for (const { ends } of nodes.filter(({ kind }) => kind === 'crossing')) {
    const ways = ends.map((end) => merged.leaving(end));
    for (const way of ways) crossings.set(way, ways);
  }
  return crossings;
}

/** The buffer stops and borders. A route from one starts back along the track that leads to it. */
function endsOfTrack(nodes: readonly DraftNode[], merged: MergedTracks): NamedPart<RouteEnd>[] {
  return nodes.flatMap((node) => {
    const { kind, name, ends } = node;
    if (kind !== 'buffer' && kind !== 'border') return [];
    return { named: node, part: { name, kind, approach: merged.arriving(ends[0]), beyond: merged.leaving(ends[0]) } };
  });
}

function signalsOf(draft: Draft, adjacency: Adjacency, merged: MergedTracks): NamedPart<RouteEnd>[] {
  rejectCoincidentSignals(draft);
  return draft.signals.map((signal) => {
    const { name, into } = signal;
    // A signal at the very end of the track has no way before it.
    const hasApproach = adjacency.nodeAt(into).ends.length === 2;
    const approach = hasApproach ? merged.arriving(adjacency.across(into)) : undefined;
    return { named: signal, part: { name, kind: 'signal', approach, beyond: merged.leaving(into) } };
  });
}

function rejectCoincidentSignals({ signals }: Draft): void {
  const namesByPlace = new Map<PieceEnd, string>();
  for (const { name, into, location } of signals) {
    const other = namesByPlace.get(into);
    if (other !== undefined)
      throw new InputError(`\`${name}\` stands at the same place as \`${other}\`, and faces the same way`, location);
    namesByPlace.set(into, name);
  }
}

/** The parts by their names, and by each alias that means one part only and is not another's name. */
function byAnyName<Part>(parts: readonly NamedPart<Part>[]): Map<string, Part> {
  const owners = groupBy(parts, ({ named }) => new Set(named.aliases));
  const byName = new Map<string, Part>();
  for (const [alias, [owner, another]] of owners) if (another === undefined) byName.set(alias, owner.part);
  for (const { named, part } of parts) byName.set(named.name, part);
  return byName;
}
