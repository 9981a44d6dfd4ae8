// The timing chart of a ladder program's trace: a waveform for each signal, with a column for each scan.

import { markup, type Markup } from '../html/markup.js';
import { labelWidth, sizeAttributes } from '../html/svg.js';
import { type StepView, visibleSteps, type WindowSize } from './view.js';

export const TIMING_WINDOW: WindowSize = { onScreen: 80, onPaper: 240 };

// These are in pixels.
const ROW_HEIGHT = 24;
const HEADING_HEIGHT = 22;
const PULSE_HEIGHT = 13;
const ROLE_WIDTH = 52;
const PREFERRED_WAVE_WIDTH = 480;
const MIN_COLUMN_WIDTH = 6;
const MAX_COLUMN_WIDTH = 56;
/** If the columns are narrower than this, only every tenth scan is numbered. */
const MIN_NUMBERED_WIDTH = 28;

interface Grid {
  readonly scans: readonly number[];
  /** Where the waveforms start, to the right of the signals' names. */
  readonly left: number;
  readonly columnWidth: number;
  readonly height: number;
}

function gridOf(view: StepView): Grid {
  const { signals = [] } = view.trace;
  const scans = visibleSteps(view, TIMING_WINDOW);
  const nameWidth = signals.reduce((widest, { name }) => Math.max(widest, labelWidth(name)), 0);
  const fittingWidth = Math.floor(PREFERRED_WAVE_WIDTH / scans.length);
  return {
    scans,
    left: ROLE_WIDTH + nameWidth,
    columnWidth: Math.max(MIN_COLUMN_WIDTH, Math.min(MAX_COLUMN_WIDTH, fittingWidth)),
    height: HEADING_HEIGHT + ROW_HEIGHT * signals.length,
  };
}

function waveform(view: StepView, grid: Grid, { name, role }: { name: string; role: string }, row: number): Markup {
  const { scans, left, columnWidth } = grid;
  const baseline = HEADING_HEIGHT + ROW_HEIGHT * (row + 0.75);
  const isOn = (scan: number): boolean => view.trace.steps[scan].values?.[name] === true;
  const levelAt = (scan: number): number => (isOn(scan) ? baseline - PULSE_HEIGHT : baseline);
  const levels = scans.map((scan) => `V${levelAt(scan)}h${columnWidth}`).join('');
  const parts = [
    markup`<text class="note starting" y="${baseline - 2}">${role}</text>`,
    markup`<text class="ending" x="${left - 8}" y="${baseline - 2}">${name}</text>`,
    markup`<path class="fill" d="M${left} ${baseline}${levels}V${baseline}Z"/>`,
    markup`<path d="M${left} ${levelAt(scans[0])}${levels}"/>`,
  ];
  return markup`<g class="wave of-${role} ${isOn(view.step) && 'live'}" data-name="${name}">${parts}</g>`;
}

/** An area to click on, a line at its left that also marks the start of a loop, and perhaps the scan's number. */
function scanColumn(view: StepView, { scans, left, columnWidth, height }: Grid, scan: number): Markup {
  const x = left + columnWidth * (scan - scans[0]);
  const areaClass = scan === view.step ? 'chosen' : 'target';
  const area = markup`<rect class="${areaClass}" data-step="${scan}" x="${x}" width="${columnWidth}" height="${height}"/>`;
  const lineClass = scan - 1 === view.trace.loop ? 'loop' : 'grid';
  const line = markup`<path class="${lineClass}" d="M${x} ${HEADING_HEIGHT}V${height}"/>`;
  const isNumbered = columnWidth >= MIN_NUMBERED_WIDTH || (scan + 1) % 10 === 0;
  const number = isNumbered && markup`<text class="note" x="${x + columnWidth / 2}" y="14">${scan + 1}</text>`;
  return markup`${area}${line}${number}`;
}

export function timingChart(view: StepView): Markup {
  const { signals = [] } = view.trace;
  const grid = gridOf(view);
  const columns = grid.scans.map((scan) => scanColumn(view, grid, scan));
  const waveforms = signals.map((signal, row) => waveform(view, grid, signal, row));
  const size = sizeAttributes(grid.left + grid.columnWidth * grid.scans.length + 8, grid.height);
  return markup`<svg class="timing" role="img" aria-label="Timing chart" ${size}>${columns}${waveforms}</svg>`;
}
