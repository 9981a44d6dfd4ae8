// Axes for a graph.

import { type Content, markup, type Markup } from '../html/markup.js';

export interface Axis {
  readonly title: string;
  readonly from: number;
  readonly to: number;
  /** By default, round numbers. */
  readonly ticks?: readonly { readonly at: number; readonly label?: string }[];
  readonly isWhole?: boolean;
}

const WIDTH = 640;
const MARGINS = { left: 74, right: 12, top: 10, bottom: 36 };

function roundTicks({ from, to, isWhole }: Axis, most: number): NonNullable<Axis['ticks']> {
  const rough = Math.max((to - from) / most, isWhole ? 1 : 1e-9);
  const interval =
    [1, 2, 5, 10].map((digit) => digit * 10 ** Math.floor(Math.log10(rough))).find((each) => each >= rough) ?? 1;
  const first = Math.ceil(from / interval);
  return Array.from({ length: Math.min(most + 1, Math.floor(to / interval) - first + 1) }, (_, index) => {
    const at = Number(((first + index) * interval).toPrecision(12));
    return { at, label: String(at) };
  });
}

export class Plot {
  constructor(
    private readonly across: Axis,
    private readonly up: Axis,
    private readonly height: number,
  ) {}

  x(value: number): number {
    const { from, to } = this.across;
    return MARGINS.left + ((value - from) / (to - from || 1)) * (WIDTH - MARGINS.left - MARGINS.right);
  }

  y(value: number): number {
    const { from, to } = this.up;
    return (
      this.height - MARGINS.bottom - ((value - from) / (to - from || 1)) * (this.height - MARGINS.top - MARGINS.bottom)
    );
  }

  /** A line from the bottom to the top. */
  rule(name: string, value: number): Markup {
    return markup`<path class="${name}" d="M${this.x(value)} ${MARGINS.top}V${this.height - MARGINS.bottom}"/>`;
  }

  draw(name: string, content: Content): Markup {
    const { across, up, height } = this;
    const columns = (across.ticks ?? roundTicks(across, 10)).map(
      ({ at, label }) => markup`${this.rule('grid', at)}<text x="${this.x(at)}" y="${height - 22}">${label}</text>`,
    );
    const rows = (up.ticks ?? roundTicks(up, height / 45)).map(
      ({ at, label }) =>
        markup`<path class="grid" d="M${MARGINS.left} ${this.y(at)}H${WIDTH - MARGINS.right}"/><text class="ending" x="${MARGINS.left - 5}" y="${this.y(at) + 4}">${label}</text>`,
    );
    const titles = markup`<text class="note" x="${(WIDTH + MARGINS.left) / 2}" y="${height - 5}">${across.title}</text><text class="note" transform="translate(11 ${(height - MARGINS.bottom) / 2}) rotate(-90)">${up.title}</text>`;
    return markup`<svg class="plot ${name}" role="img" aria-label="${up.title} by ${across.title}" viewBox="0 0 ${WIDTH} ${height}">${[columns, rows, titles, content]}</svg>`;
  }
}
