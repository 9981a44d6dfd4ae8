/** In pixels, with y downwards. */
export type Point = readonly [x: number, y: number];

export function distance([x1, y1]: Point, [x2, y2]: Point): number {
  return Math.hypot(x2 - x1, y2 - y1);
}

export function between([x1, y1]: Point, [x2, y2]: Point, fraction: number): Point {
  return [x1 + (x2 - x1) * fraction, y1 + (y2 - y1) * fraction];
}

export function lengthOf(line: readonly Point[]): number {
  return line.reduce((sum, point, index) => sum + distance(line[index - 1] ?? point, point), 0);
}

/** The part of a line between two measures, given the measure of each of its corners. */
export function partByMeasure(line: readonly Point[], measures: readonly number[], from: number, to: number): Point[] {
  const at = (measure: number): Point => {
    const next = measures.findIndex((each) => each >= measure);
    if (next <= 0) return line[next === 0 ? 0 : line.length - 1];
    return between(line[next - 1], line[next], (measure - measures[next - 1]) / (measures[next] - measures[next - 1]));
  };
  return [at(from), ...line.filter((_, index) => measures[index] > from && measures[index] < to), at(to)];
}

/** Between two fractions of its length. */
export function partOf(line: readonly Point[], from: number, to: number): Point[] {
  let sum = 0;
  const measures = line.map((point, index) => (sum += distance(line[index - 1] ?? point, point)));
  return partByMeasure(line, measures, from * sum, to * sum);
}

/** The sides of a regular polygon, clockwise from the top. Fewer than three are arcs of a circle. */
export function polygon(sides: number): Point[][] {
  const pieces = sides < 3 ? 24 : 1;
  const radius = Math.max(170, 14 * sides);
  const corner = (index: number): Point => {
    const angle = (2 * Math.PI * index) / (sides * pieces);
    return [radius * Math.sin(angle), -radius * Math.cos(angle)];
  };
  return Array.from({ length: sides }, (_, side) =>
    Array.from({ length: pieces + 1 }, (_, index) => corner(side * pieces + index)),
  );
}

export function rounded(line: readonly Point[]): Point[] {
  return line.map(([x, y]) => [Math.round(10 * x) / 10 + 0, Math.round(10 * y) / 10 + 0]);
}
