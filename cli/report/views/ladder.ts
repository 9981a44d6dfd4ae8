// Rungs between their rails. What carries power in the chosen scan is marked live.

import type { Contacts, Network } from '../../../checker/core/trace.js';
import { counted } from '../../../io/text.js';
import { markup, type Markup, widthOf } from '../html/markup.js';
import type { View } from './view.js';

const [ROW, LEAD] = [44, 14];

interface Block {
  readonly width: number;
  readonly rows: number;
  readonly conducts: boolean;
  draw(x: number, y: number, isFed: boolean): Markup;
}

const wire = (isLive: boolean, path: string): Markup => markup`<path class="wire ${isLive && 'live'}" d="${path}"/>`;
const most = (numbers: readonly number[], least: number): number => numbers.reduce((a, b) => Math.max(a, b), least);
const sum = (numbers: readonly number[]): number => numbers.reduce((a, b) => a + b, 0);

function contactBlock(name: string, isNegated: boolean, conducts: boolean): Block {
  const width = Math.round(Math.max(56, widthOf(name) + 18));
  return {
    width,
    rows: 1,
    conducts,
    draw(x, y, isFed) {
      const middle = x + width / 2;
      const wires = [
        wire(isFed, `M${x} ${y}H${middle - 6}`),
        wire(isFed && conducts, `M${middle + 6} ${y}H${x + width}`),
      ];
      return markup`${wires}<g class="contact ${conducts && 'live'}" data-name="${name}"><rect x="${middle - 6}" y="${y - 9}" width="12" height="18"/><path d="M${middle - 6} ${y - 9}v18m12 0v-18${isNegated && 'm3 0l-18 18'}"/><text x="${middle}" y="${y - 14}">${name}</text></g>`;
    },
  };
}

/** `isClosed` is asked about each contact in turn. */
function blockOf(contacts: Contacts, isClosed: () => boolean): Block {
  if ('contact' in contacts) return contactBlock(contacts.contact, contacts.negated ?? false, isClosed());
  const parts = ('series' in contacts ? contacts.series : contacts.parallel).map((part) => blockOf(part, isClosed));
  const [widths, heights] = [parts.map(({ width }) => width), parts.map(({ rows }) => rows)];
  if ('series' in contacts)
    return {
      width: sum(widths),
      rows: most(heights, 1),
      conducts: parts.every(({ conducts }) => conducts),
      draw: (x, y, isFed) =>
        markup`${parts.map((part) => {
          const drawn = part.draw(x, y, isFed);
          x += part.width;
          isFed &&= part.conducts;
          return drawn;
        })}`,
    };
  const [width, conducts] = [most(widths, 0) + 2 * LEAD, parts.some((part) => part.conducts)];
  return {
    width,
    rows: sum(heights) || 1,
    conducts,
    draw(x, top, isFed) {
      const [left, right] = [x + LEAD, x + width - LEAD];
      const ys = parts.map((_, index) => top + ROW * sum(heights.slice(0, index)));
      const branches = parts.map((part, index) => [
        part.draw(left, ys[index], isFed),
        wire(isFed && part.conducts, `M${left + part.width} ${ys[index]}H${right}`),
      ]);
      const bottom = ys.at(-1) ?? top;
      return markup`${[wire(isFed, `M${x} ${top}H${left - 1}V${bottom}`), branches, wire(isFed && conducts, `M${x + width} ${top}H${right + 1}V${bottom}`)]}`;
    },
  };
}

function coil({ coil: name, mark }: Network, isOn: boolean, x: number, y: number): Markup {
  const half = Math.max(9, widthOf(mark ?? '') / 2 + 4);
  return markup`<g class="coil ${isOn && 'live'}" data-name="${name}"><rect x="${x - half - 2}" y="${y - 10}" width="${2 * half + 4}" height="20" rx="9"/><path d="M${x - half + 3} ${y - 10}q-11 10 0 20M${x + half - 3} ${y - 10}q11 10 0 20"/><text x="${x}" y="${y + 4}">${mark}</text><text x="${x}" y="${y - 14}">${name}</text></g>`;
}

export function ladderDiagram({ trace, step }: View): Markup {
  const { rungs = [], steps } = trace;
  let next = 0;
  const isLive = (): boolean => steps[step].live?.[next++] === '1';
  const drawn = rungs
    .filter(({ networks }) => networks !== undefined)
    .map((rung) => ({
      rung,
      lines: (rung.networks ?? []).map((network) => ({
        network,
        block: blockOf(network.contacts, isLive),
        isOn: isLive(),
      })),
    }));
  const lines = drawn.flatMap((each) => each.lines);
  const coilWidth = Math.round(
    most(
      lines.map(({ network }) => widthOf(network.coil) + 20),
      70,
    ),
  );
  const width =
    most(
      lines.map(({ block }) => block.width),
      360,
    ) +
    coilWidth +
    2 * LEAD;
  const pictures = drawn.map(({ rung, lines: own }) => {
    let y = 0.7 * ROW;
    const networks = own.map(({ network, block, isOn }) => {
      const [at, x] = [y, width - coilWidth / 2];
      y += ROW * block.rows;
      return [
        block.draw(2, at, true),
        wire(block.conducts, `M${2 + block.width} ${at}H${x}`),
        wire(false, `M${x} ${at}H${width}`),
        coil(network, isOn, x, at),
      ];
    });
    const height = y - 0.5 * ROW;
    return markup`<figure class="rung"><figcaption>${rung.label} <span class="note">${rung.file}:${rung.line}</span></figcaption><svg role="img" aria-label="${rung.text}" viewBox="0 0 ${width + 2} ${height}" style="--least:${0.7 * width}px;max-width:${width + 2}px">${[networks, wire(true, `M2 0V${height}`), wire(false, `M${width} 0V${height}`)]}</svg></figure>`;
  });
  return markup`${pictures}${drawn.length < rungs.length && markup`<p class="note">and ${counted(rungs.length - drawn.length, 'more rung')}</p>`}`;
}
