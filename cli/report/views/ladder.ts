// Draws the rungs of a ladder program between their power rails, and marks as live what carries power in the chosen scan.
// Contacts in series and in parallel are laid out as nested blocks: each is measured first, and drawn once its place is
// known. All the small numbers are in pixels.

import type { Contacts, Network, SourceRung } from '../../../checker/core/trace.js';
import { counted } from '../../../io/text.js';
import { type Content, markup, type Markup } from '../html/markup.js';
import { labelWidth, MIN_PICTURE_SCALE } from '../html/svg.js';
import type { StepView } from './view.js';

const ROW_HEIGHT = 44;
/** The wire before and after a group of parallel branches. */
const LEAD = 14;
const LEFT_RAIL = 2;
const MIN_CONTACT_WIDTH = 56;
const MIN_COIL_WIDTH = 70;
const MIN_WIDTH_OF_CONTACTS = 360;

/** A contact, or a group of them. Power comes in at the left of its first row, and leaves at the right of it. */
interface Block {
  readonly width: number;
  readonly rows: number;
  readonly conducts: boolean;
  /** `isFed` says whether power reaches the block. */
  draw(x: number, y: number, isFed: boolean): Content;
}

interface MeasuredNetwork {
  readonly network: Network;
  readonly contacts: Block;
  readonly isCoilOn: boolean;
}

interface MeasuredRung {
  readonly rung: SourceRung;
  readonly networks: readonly MeasuredNetwork[];
}

/** These are the same in every rung, so that the rails and the coils line up. */
interface Columns {
  readonly coil: number;
  readonly rightRail: number;
}

/** Gives the next of a scan's `live` values each time it is called. They come in the order in which rungs are measured. */
type LiveReader = () => boolean;

function liveReader(live = ''): LiveReader {
  let position = 0;
  return () => {
    const isLive = live[position] === '1';
    position++;
    return isLive;
  };
}

function largest(numbers: readonly number[], atLeast: number): number {
  return numbers.reduce((most, number) => Math.max(most, number), atLeast);
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

function wire(isLive: boolean, path: string): Markup {
  return markup`<path class="wire ${isLive && 'live'}" d="${path}"/>`;
}

/** Two upright bars around a centre, and a stroke across them if the contact is normally closed. */
function contactSymbol(name: string, isNegated: boolean, x: number, y: number): Content {
  return [
    markup`<rect x="${x - 6}" y="${y - 9}" width="12" height="18"/>`,
    markup`<path d="M${x - 6} ${y - 9}v18m12 0v-18${isNegated && 'm3 0l-18 18'}"/>`,
    markup`<text x="${x}" y="${y - 14}">${name}</text>`,
  ];
}

function contactBlock(name: string, isNegated: boolean, conducts: boolean): Block {
  const width = Math.round(Math.max(MIN_CONTACT_WIDTH, labelWidth(name) + 18));
  const draw: Block['draw'] = (x, y, isFed) => {
    const middle = x + width / 2;
    const symbol = contactSymbol(name, isNegated, middle, y);
    return [
      wire(isFed, `M${x} ${y}H${middle - 6}`),
      wire(isFed && conducts, `M${middle + 6} ${y}H${x + width}`),
      markup`<g class="contact ${conducts && 'live'}" data-name="${name}">${symbol}</g>`,
    ];
  };
  return { width, rows: 1, conducts, draw };
}

function seriesBlock(parts: readonly Block[]): Block {
  const draw: Block['draw'] = (left, y, isFed) => {
    const drawn: Content[] = [];
    let x = left;
    let isPartFed = isFed;
    for (const part of parts) {
      drawn.push(part.draw(x, y, isPartFed));
      x += part.width;
      isPartFed &&= part.conducts;
    }
    return drawn;
  };
  const widths = parts.map(({ width }) => width);
  const heights = parts.map(({ rows }) => rows);
  return { width: sum(widths), rows: largest(heights, 1), conducts: parts.every(({ conducts }) => conducts), draw };
}

/** The branches lie one below another, between two upright wires. */
function parallelBlock(branches: readonly Block[]): Block {
  const widths = branches.map(({ width }) => width);
  const heights = branches.map(({ rows }) => rows);
  const width = largest(widths, 0) + 2 * LEAD;
  const conducts = branches.some((branch) => branch.conducts);
  const draw: Block['draw'] = (x, top, isFed) => {
    const left = x + LEAD;
    const right = x + width - LEAD;
    const ys = branches.map((_, index) => top + ROW_HEIGHT * sum(heights.slice(0, index)));
    const bottom = ys.at(-1) ?? top;
    return [
      wire(isFed, `M${x} ${top}H${left - 1}V${bottom}`),
      branches.map((branch, index) => [
        branch.draw(left, ys[index], isFed),
        wire(isFed && branch.conducts, `M${left + branch.width} ${ys[index]}H${right}`),
      ]),
      wire(isFed && conducts, `M${x + width} ${top}H${right + 1}V${bottom}`),
    ];
  };
  return { width, rows: sum(heights) || 1, conducts, draw };
}

function blockOf(contacts: Contacts, readLive: LiveReader): Block {
  if ('contact' in contacts) return contactBlock(contacts.contact, contacts.negated ?? false, readLive());
  if ('series' in contacts) return seriesBlock(contacts.series.map((part) => blockOf(part, readLive)));
  return parallelBlock(contacts.parallel.map((branch) => blockOf(branch, readLive)));
}

function measureRung(rung: SourceRung, readLive: LiveReader): MeasuredRung {
  const networks = (rung.networks ?? []).map((network) => {
    const contacts = blockOf(network.contacts, readLive);
    const isCoilOn = readLive();
    return { network, contacts, isCoilOn };
  });
  return { rung, networks };
}

function columnsFor(networks: readonly MeasuredNetwork[]): Columns {
  const contactWidths = networks.map(({ contacts }) => contacts.width);
  const coilWidths = networks.map(({ network }) => labelWidth(network.coil) + 20);
  const coilWidth = Math.round(largest(coilWidths, MIN_COIL_WIDTH));
  const rightRail = largest(contactWidths, MIN_WIDTH_OF_CONTACTS) + coilWidth + 2 * LEAD;
  return { coil: rightRail - coilWidth / 2, rightRail };
}

/** A pair of round brackets, wide enough for a mark such as `S` or `TON` between them. */
function drawCoil({ network: { coil: name, mark }, isCoilOn }: MeasuredNetwork, x: number, y: number): Markup {
  const halfWidth = Math.max(9, labelWidth(mark ?? '') / 2 + 4);
  const parts = [
    markup`<rect x="${x - halfWidth - 2}" y="${y - 10}" width="${2 * halfWidth + 4}" height="20" rx="9"/>`,
    markup`<path d="M${x - halfWidth + 3} ${y - 10}q-11 10 0 20M${x + halfWidth - 3} ${y - 10}q11 10 0 20"/>`,
    markup`<text x="${x}" y="${y + 4}">${mark}</text>`,
    markup`<text x="${x}" y="${y - 14}">${name}</text>`,
  ];
  return markup`<g class="coil ${isCoilOn && 'live'}" data-name="${name}">${parts}</g>`;
}

function drawNetwork(measured: MeasuredNetwork, columns: Columns, y: number): Content {
  const { contacts } = measured;
  return [
    contacts.draw(LEFT_RAIL, y, true),
    wire(contacts.conducts, `M${LEFT_RAIL + contacts.width} ${y}H${columns.coil}`),
    wire(false, `M${columns.coil} ${y}H${columns.rightRail}`),
    drawCoil(measured, columns.coil, y),
  ];
}

function drawRung({ rung, networks }: MeasuredRung, columns: Columns): Markup {
  const parts: Content[] = [];
  let y = 0.7 * ROW_HEIGHT;
  for (const network of networks) {
    parts.push(drawNetwork(network, columns, y));
    y += ROW_HEIGHT * network.contacts.rows;
  }
  const height = y - 0.5 * ROW_HEIGHT;
  parts.push(wire(true, `M${LEFT_RAIL} 0V${height}`), wire(false, `M${columns.rightRail} 0V${height}`));

  const width = columns.rightRail + 2;
  const style = markup`--least:${MIN_PICTURE_SCALE * columns.rightRail}px;max-width:${width}px`;
  const picture = markup`<svg role="img" aria-label="${rung.text}" viewBox="0 0 ${width} ${height}" style="${style}">${parts}</svg>`;
  const caption = markup`<figcaption>${rung.label} <span class="note">${rung.file}:${rung.line}</span></figcaption>`;
  return markup`<figure class="rung">${caption}${picture}</figure>`;
}

/** The rungs whose networks the trace does not have are only counted. */
export function ladderDiagram({ trace, step }: StepView): Content {
  const { rungs = [], steps } = trace;
  const readLive = liveReader(steps[step].live);
  const measured = rungs.filter(({ networks }) => networks !== undefined).map((rung) => measureRung(rung, readLive));
  const columns = columnsFor(measured.flatMap(({ networks }) => networks));
  const omitted = rungs.length - measured.length;
  return [
    measured.map((rung) => drawRung(rung, columns)),
    omitted > 0 && markup`<p class="note">and ${counted(omitted, 'more rung')}</p>`,
  ];
}
