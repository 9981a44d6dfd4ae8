import { markup, type Markup, widthOf } from '../html/markup.js';
import { type View, windowOf } from './view.js';

export const SCANS_IN_A_CHART = 80;
const [ROW, TOP, HIGH] = [24, 22, 13];

/** A waveform for each signal, by scan. */
export function timingChart(view: View): Markup {
  const { steps, signals = [], loop } = view.trace;
  const window = windowOf(view, SCANS_IN_A_CHART, 3 * SCANS_IN_A_CHART);
  const left = 52 + signals.reduce((most, { name }) => Math.max(most, widthOf(name)), 0);
  const column = Math.max(6, Math.min(56, Math.floor(480 / window.length)));
  const [width, height] = [left + column * window.length + 8, TOP + ROW * signals.length];
  const waves = signals.map(({ name, role }, row) => {
    const base = TOP + ROW * (row + 0.75);
    const isOn = (scan: number): boolean => steps[scan].values?.[name] === true;
    const levels = window.map((scan) => `V${base - (isOn(scan) ? HIGH : 0)}h${column}`).join('');
    return markup`<g class="wave of-${role} ${isOn(view.step) && 'live'}" data-name="${name}"><text class="note starting" y="${base - 2}">${role}</text><text class="ending" x="${left - 8}" y="${base - 2}">${name}</text><path class="fill" d="M${left} ${base}${levels}V${base}Z"/><path d="M${left} ${base - (isOn(window[0]) ? HIGH : 0)}${levels}"/></g>`;
  });
  const columns = window.map((scan, index) => {
    const x = left + column * index;
    const isNumbered = column >= 28 || (scan + 1) % 10 === 0;
    return markup`<rect class="${scan === view.step ? 'chosen' : 'target'}" data-step="${scan}" x="${x}" width="${column}" height="${height}"/><path class="${scan - 1 === loop ? 'loop' : 'grid'}" d="M${x} ${TOP}V${height}"/>${isNumbered && markup`<text class="note" x="${x + column / 2}" y="14">${scan + 1}</text>`}`;
  });
  return markup`<svg class="timing" role="img" aria-label="Timing chart" viewBox="0 0 ${width} ${height}" style="--least:${0.7 * width}px;max-width:${width}px">${[columns, waves]}</svg>`;
}
