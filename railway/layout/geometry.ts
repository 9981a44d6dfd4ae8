// Plane geometry for the shapes of tracks. A line here is a list of corners, joined by straight segments.

/** In a diagram these are pixels, with y downwards. */
export type Point = readonly [x: number, y: number];

export function distance([x1, y1]: Point, [x2, y2]: Point): number {
  return Math.hypot(x2 - x1, y2 - y1);
}

/** The point that is a fraction of the way from the first to the second. */
export function between([x1, y1]: Point, [x2, y2]: Point, fraction: number): Point {
  return [x1 + (x2 - x1) * fraction, y1 + (y2 - y1) * fraction];
}

export function lengthOf(line: readonly Point[]): number {
  return line.reduce((sum, point, index) => sum + distance(line[index - 1] ?? point, point), 0);
}

/** The part of a line between two measures, given the measure of each of its corners. */
export function partByMeasure(line: readonly Point[], measures: readonly number[], from: number, to: number): Point[] {
  const pointAt = (measure: number): Point => {
    const next = measures.findIndex((each) => each >= measure);
    if (next === 0) return line[0];
    if (next === -1) return line[line.length - 1];
    return between(line[next - 1], line[next], (measure - measures[next - 1]) / (measures[next] - measures[next - 1]));
  };
  const corners = line.filter((_, index) => measures[index] > from && measures[index] < to);
  return [pointAt(from), ...corners, pointAt(to)];
}

/** The part of a line between two fractions of its length. */
export function partOf(line: readonly Point[], from: number, to: number): Point[] {
  const measures: number[] = [];
  let length = 0;
  for (const [index, point] of line.entries()) {
    length += distance(line[index - 1] ?? point, point);
    measures.push(length);
  }
  return partByMeasure(line, measures, from * length, to * length);
}

/** The sides of a regular polygon, clockwise from the top. Fewer than three are arcs of a circle. */
export function polygon(sides: number): Point[][] {
  const segmentsPerSide = sides < 3 ? 24 : 1;
  const radius = Math.max(170, 14 * sides);
  const corner = (index: number): Point => {
    const angle = (2 * Math.PI * index) / (sides * segmentsPerSide);
    return [radius * Math.sin(angle), -radius * Math.cos(angle)];
  };
  return Array.from({ length: sides }, (_, side) =>
    Array.from({ length: segmentsPerSide + 1 }, (_, index) => corner(side * segmentsPerSide + index)),
  );
}

/** The line with its coordinates rounded to tenths, for storing. */
export function rounded(line: readonly Point[]): Point[] {
  return line.map(([x, y]) => [toTenths(x), toTenths(y)]);
}

function toTenths(value: number): number {
  // Adding 0 turns -0 into 0, which is what it would be when read back from JSON.
  return Math.round(10 * value) / 10 + 0;
}
