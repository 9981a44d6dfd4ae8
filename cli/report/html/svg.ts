// Small pieces of SVG that the pictures share. Colours and line styles come from the classes of report.css.

import type { Point } from '../../../railway/layout/geometry.js';
import { type Content, markup, type Markup } from './markup.js';

const PIXELS_PER_CHARACTER = 6.6;
/** A picture shrinks to fit its panel, down to this scale. Below it, labels could not be read, so the panel scrolls. */
export const MIN_PICTURE_SCALE = 0.7;

function roundToTenth(coordinate: number): number {
  return Math.round(coordinate * 10) / 10;
}

/** The `d` attribute of a path that joins the points with straight lines. */
export function polylinePath(points: readonly Point[]): string {
  return `M${points.map(([x, y]) => `${roundToTenth(x)} ${roundToTenth(y)}`).join('L')}`;
}

/** About how wide a label is, in pixels. It cannot be measured, since a page is first drawn without a browser. */
export function labelWidth(text: string): number {
  return PIXELS_PER_CHARACTER * text.length;
}

/** The attributes of an `svg` element that may shrink but does not grow. */
export function sizeAttributes(width: number, height: number): Markup {
  return markup`viewBox="0 0 ${width} ${height}" style="--least:${MIN_PICTURE_SCALE * width}px;max-width:${width}px"`;
}

/** A short line in the style of a class, and what it stands for. */
export function legendKey(className: string, meaning: Content): Markup {
  return markup`<span><svg width="28" height="14"><path class="${className}" d="M2 7H26"/></svg>${meaning}</span>`;
}

export function legendOf(keys: Content): Markup {
  return markup`<p class="legend">${keys}</p>`;
}
