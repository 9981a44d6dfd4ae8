import { InputError } from '../../io/diagnostic.js';
import { loadLibrary } from '../../io/libraries.js';
import { Detection } from './detection.js';
import type { Draft, End, Named } from './draft.js';
import { Layout, type Connection, type Points, type RouteEnd, type Track, type DirectedTrack } from './layout.js';

/** Names first, and then each alias that is not taken and means one thing only. */
function byAnyName<Item>(entries: readonly (readonly [Named, Item])[]): Map<string, Item> {
  const counts = new Map<string, number>();
  for (const [{ aliases }] of entries)
    for (const alias of new Set(aliases)) counts.set(alias, (counts.get(alias) ?? 0) + 1);
  const aliased = entries.flatMap(([{ aliases = [] }, item]) =>
    aliases.filter((alias) => counts.get(alias) === 1).map((alias) => [alias, item] as const),
  );
  return new Map([...aliased, ...entries.map(([{ name }, item]) => [name, item] as const)]);
}

export function buildLayout(draft: Draft): Layout {
  const { nodeAt, sections, sectionNames } = new Detection(draft);
  const signalled = new Set(draft.signals.map(({ into }) => nodeAt[into]));
  const isPlain = (end: End): boolean => nodeAt[end].kind === 'joint' && !signalled.has(nodeAt[end]);
  const across = (end: End): End => nodeAt[end].ends.find((each) => each !== end) as End;

  // Pieces that meet at a plain joint become one track. A ring of those is cut anywhere.
  const tracks: Track[] = [];
  const wayFrom = new Map<End, DirectedTrack>();
  const used = new Set<number>();
  const ends = Array.from({ length: 2 * draft.pieces.length }, (_, end) => end);
  for (const first of [...ends.filter((end) => !isPlain(end)), ...ends]) {
    const chain: End[] = [];
    for (let end = first; !used.has(end >> 1); end = across(end ^ 1)) {
      used.add(end >> 1);
      chain.push(end);
      if (!isPlain(end ^ 1)) break;
    }
    if (chain.length === 0) continue;
    const speeds = chain.flatMap((end) => draft.pieces[end >> 1].speed ?? []);
    const gradients = chain.flatMap((end) => draft.pieces[end >> 1].gradients.map((each) => (end & 1 ? -each : each)));
    wayFrom.set(first, 2 * tracks.length).set(chain[chain.length - 1] ^ 1, 2 * tracks.length + 1);
    tracks.push({
      section: sections[first >> 1],
      length: chain.reduce((sum, end) => sum + draft.pieces[end >> 1].length, 0),
      speed: speeds.length > 0 ? Math.max(...speeds) : undefined,
      gradients,
      shape: chain.flatMap(
        (end) => (end & 1 ? draft.pieces[end >> 1].shape?.toReversed() : draft.pieces[end >> 1].shape) ?? [],
      ),
    });
  }

  const graph = new (loadLibrary<{ MultiDirectedGraph: new () => Layout['graph'] }>('graphology').MultiDirectedGraph)();
  for (let way = 0; way < 2 * tracks.length; way++) graph.addNode(way);
  const leaving = (end: End): DirectedTrack => wayFrom.get(end) as DirectedTrack;
  const crossings = new Map<DirectedTrack, DirectedTrack[]>();
  const [points, posts]: [[Named, Points][], [Named, RouteEnd][]] = [[], []];
  for (const node of draft.nodes) {
    const {
      kind,
      name,
      ends: [first, second],
    } = node;
    if (!wayFrom.has(first)) continue;
    if (kind === 'buffer' || kind === 'border') {
      posts.push([node, { name, kind, approach: leaving(first) ^ 1, beyond: leaving(first) }]);
      continue;
    }
    if (kind === 'crossing') for (const end of node.ends) crossings.set(leaving(end), node.ends.map(leaving));
    const own = { name, section: sections[first >> 1] };
    if (node.ways?.some(({ reverse }) => reverse)) points.push([node, own]);
    for (const { ends: pair, reverse } of node.ways ?? [{ ends: [first, second] as const, reverse: undefined }]) {
      for (const [from, to] of [pair, pair.toReversed()]) {
        const passage: Connection = {
          from: leaving(from) ^ 1,
          to: leaving(to),
          setting: reverse === undefined ? undefined : { points: own, reverse },
        };
        graph.addEdge(passage.from, passage.to, passage);
      }
    }
  }
  const placed = new Map<End, string>();
  for (const signal of draft.signals) {
    const { name, into, location } = signal;
    if (placed.has(into))
      throw new InputError(
        `\`${name}\` stands at the same place as \`${placed.get(into)}\`, and faces the same way`,
        location,
      );
    placed.set(into, name);
    posts.push([
      signal,
      {
        name,
        kind: 'signal',
        approach: nodeAt[into].ends.length === 2 ? leaving(across(into)) ^ 1 : undefined,
        beyond: leaving(into),
      },
    ]);
  }
  const names = { sections: sectionNames, points: byAnyName(points), posts: byAnyName(posts) };
  return new Layout(
    draft.location,
    tracks,
    graph,
    crossings,
    points.map(([, each]) => each),
    posts.map(([, each]) => each),
    names,
    draft.isDrawn,
  );
}
