// Places the labels of a track diagram so that they do not cover each other. Each label has a list of places in order of
// preference, and takes the first that is still free. The labels that matter most must therefore be placed first.

import type { Point } from '../../../railway/layout/geometry.js';
import { markup, type Markup } from '../html/markup.js';
import { labelWidth } from '../html/svg.js';

/** In pixels. */
const LINE_HEIGHT = 11;

export class LabelPlacer {
  private readonly taken: { x: number; y: number; halfWidth: number }[] = [];

  /** Keeps later labels away from a place, such as a signal's lamp. */
  reserve([x, y]: Point, halfWidth: number): void {
    this.taken.push({ x, y, halfWidth });
  }

  /** Centres the text on the first of the places that is free, or on the very first if none is. */
  place(text: string, places: readonly Point[], className = ''): Markup {
    const halfWidth = labelWidth(text) / 2;
    const centre = places.find((place) => this.isFree(place, halfWidth)) ?? places[0];
    this.reserve(centre, halfWidth);
    const [x, y] = centre;
    return markup`<text class="${className}" x="${x}" y="${y + 4}">${text}</text>`;
  }

  private isFree([x, y]: Point, halfWidth: number): boolean {
    return this.taken.every(
      (other) => Math.abs(other.y - y) >= LINE_HEIGHT || Math.abs(other.x - x) >= other.halfWidth + halfWidth,
    );
  }
}
