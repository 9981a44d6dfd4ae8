// The frame of a graph: two axes with their ticks and titles, and the mapping from values to pixels.

import type { Point } from '../../../railway/layout/geometry.js';
import { type Content, markup, type Markup } from '../html/markup.js';

export interface AxisTick {
  readonly at: number;
  readonly label?: string;
}

export interface PlotAxis {
  readonly title: string;
  readonly from: number;
  readonly to: number;
  /** By default, the ticks are at round numbers. */
  readonly ticks?: readonly AxisTick[];
  /** Whether only whole numbers make sense as ticks. */
  readonly isWhole?: boolean;
}

// These are in pixels.
const WIDTH = 640;
const MARGINS = { left: 74, right: 12, top: 10, bottom: 36 };
const MIN_ROW_HEIGHT = 45;

const MAX_COLUMNS = 10;

/** The least of 1, 2 or 5 times a power of ten that is not below `least`. */
function roundInterval(least: number): number {
  const powerOfTen = 10 ** Math.floor(Math.log10(least));
  return [1, 2, 5, 10].map((factor) => factor * powerOfTen).find((interval) => interval >= least) ?? 1;
}

function roundTicks({ from, to, isWhole }: PlotAxis, maxIntervals: number): AxisTick[] {
  const interval = roundInterval(Math.max((to - from) / maxIntervals, isWhole ? 1 : 1e-9));
  const first = Math.ceil(from / interval);
  const last = Math.floor(to / interval);
  return Array.from({ length: Math.min(maxIntervals + 1, last - first + 1) }, (_, index) => {
    // Without the rounding, three times 0.1 would be labelled 0.30000000000000004.
    const at = Number(((first + index) * interval).toPrecision(12));
    return { at, label: String(at) };
  });
}

/** Where a value is on an axis, from 0 at its start to 1 at its end. */
function shareOf({ from, to }: PlotAxis, value: number): number {
  return (value - from) / (to - from || 1);
}

export class Plot {
  constructor(
    private readonly across: PlotAxis,
    private readonly up: PlotAxis,
    private readonly height: number,
  ) {}

  x(value: number): number {
    return MARGINS.left + shareOf(this.across, value) * (WIDTH - MARGINS.left - MARGINS.right);
  }

  y(value: number): number {
    const { height } = this;
    return height - MARGINS.bottom - shareOf(this.up, value) * (height - MARGINS.top - MARGINS.bottom);
  }

  point(across: number, up: number): Point {
    return [this.x(across), this.y(up)];
  }

  verticalLine(className: string, value: number): Markup {
    return markup`<path class="${className}" d="M${this.x(value)} ${MARGINS.top}V${this.height - MARGINS.bottom}"/>`;
  }

  horizontalLine(className: string, value: number): Markup {
    return markup`<path class="${className}" d="M${MARGINS.left} ${this.y(value)}H${WIDTH - MARGINS.right}"/>`;
  }

  /** A label in the left margin, at the height of a value. */
  sideLabel(text: string | undefined, value: number): Markup {
    return markup`<text class="ending" x="${MARGINS.left - 5}" y="${this.y(value) + 4}">${text}</text>`;
  }

  /** The whole picture, with `content` on top of the grid. */
  draw(className: string, content: Content): Markup {
    const description = `${this.up.title} by ${this.across.title}`;
    const layers = [this.grid(), this.titles(), content];
    return markup`<svg class="plot ${className}" role="img" aria-label="${description}" viewBox="0 0 ${WIDTH} ${this.height}">${layers}</svg>`;
  }

  private grid(): Content {
    const { across, up, height } = this;
    const columns = across.ticks ?? roundTicks(across, MAX_COLUMNS);
    const rows = up.ticks ?? roundTicks(up, height / MIN_ROW_HEIGHT);
    return [
      columns.map(({ at, label }) => [
        this.verticalLine('grid', at),
        markup`<text x="${this.x(at)}" y="${height - 22}">${label}</text>`,
      ]),
      rows.map(({ at, label }) => [this.horizontalLine('grid', at), this.sideLabel(label, at)]),
    ];
  }

  private titles(): Content {
    const { across, up, height } = this;
    return [
      markup`<text class="note" x="${(WIDTH + MARGINS.left) / 2}" y="${height - 5}">${across.title}</text>`,
      markup`<text class="note" transform="translate(11 ${(height - MARGINS.bottom) / 2}) rotate(-90)">${up.title}</text>`,
    ];
  }
}
