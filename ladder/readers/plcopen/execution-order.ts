// The order in which a controller carries out the coils, jumps and blocks of a ladder body.

import type { Xml } from '../../../io/xml.js';
import { type BodyGraph, SINK_ELEMENTS } from './graph.js';

/** Elements whose tops differ by less than this are in one row. */
const ROW_HEIGHT = 10;

/**
 * The elements that are carried out for their own sake. Every other element is carried out when one of these needs it.
 * Those with an `executionOrderId` come first. The rest go from the top down, then from left to right, and then in the
 * order of the file.
 */
export function sinksInOrder(graph: BodyGraph): Xml[] {
  const sinks = sinksOf(graph);
  const rowTops = rowTopsOf(sinks);
  const ranked = sinks.map((sink) => ({
    sink,
    order: executionOrderOf(sink) || Number.MAX_VALUE,
    row: rowTops.get(sink) ?? 0,
    column: coordinateOf(sink, 'x'),
  }));
  ranked.sort((first, second) => first.order - second.order || first.row - second.row || first.column - second.column);
  return ranked.map(({ sink }) => sink);
}

function sinksOf(graph: BodyGraph): Xml[] {
  const isCall = (element: Xml): boolean =>
    element.name === 'block' || (element.name === 'vendorElement' && graph.feedersOf(element).length > 0);
  const isSink = (element: Xml): boolean =>
    SINK_ELEMENTS.includes(element.name) || (isCall(element) && executionOrderOf(element) > 0);
  const needed = new Set(graph.elements.filter(isSink));
  // The set is its own work list: the loop also visits what is added to it.
  for (const element of needed) {
    for (const feeder of graph.feedersOf(element)) needed.add(feeder);
  }
  // A block that feeds nothing but loose ends is still called.
  return graph.elements.filter((element) => isSink(element) || (isCall(element) && !needed.has(element)));
}

/** For each element, the top of the row that it is drawn in. */
function rowTopsOf(elements: readonly Xml[]): Map<Xml, number> {
  const tops = new Map<Xml, number>();
  let top = -Infinity;
  for (const element of elements.toSorted((first, second) => coordinateOf(first, 'y') - coordinateOf(second, 'y'))) {
    const y = coordinateOf(element, 'y');
    if (y >= top + ROW_HEIGHT) top = y;
    tops.set(element, top);
  }
  return tops;
}

function coordinateOf(element: Xml, axis: 'x' | 'y'): number {
  return Number(element.first('position')?.attributes[axis]) || 0;
}

/** 0 if the element has no place in an explicit order. */
function executionOrderOf(element: Xml): number {
  return Number(element.attributes.executionOrderId) || 0;
}
