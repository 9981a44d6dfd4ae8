/// <reference lib="dom" />
/// <reference lib="dom.iterable" />
// The script of a report, and the one part of railcheck that runs in a browser. It lets the reader step through a trace,
// and draws the panels again with the same functions that wrote the page.

import { required } from '../../io/required.js';
import { panelsOf, stepSummary } from './views/panels.js';
import type { ShownTrace } from './views/view.js';

/** The pixels at the top of a panel that a heading may cover while the rest scrolls. */
const HEADING_HEIGHT = 30;
const MOVE_OF_KEY: Readonly<Record<string, number>> = { ArrowLeft: -1, ArrowRight: 1, Home: -Infinity, End: Infinity };
const STEPS_WITH_SHIFT = 10;

/** Brings a panel's main point into view, if it is not there: the chosen step, a conflict or a train. */
function scrollToFocus(scroller: Element): void {
  const focus = scroller.querySelector('.chosen, .conflict, .train')?.getBoundingClientRect();
  if (focus === undefined) return;
  const frame = scroller.getBoundingClientRect();
  if (focus.top < frame.top + HEADING_HEIGHT || focus.bottom > frame.bottom)
    scroller.scrollTop += focus.top - frame.top - Math.max(HEADING_HEIGHT, (frame.height - focus.height) / 2);
  if (focus.width < frame.width && (focus.left < frame.left || focus.right > frame.right))
    scroller.scrollLeft += focus.left - frame.left - (frame.width - focus.width) / 2;
}

/** Drives the section of one trace. */
class TraceViewer {
  private readonly trace: ShownTrace;
  private readonly slider: HTMLInputElement;
  private step: number;

  constructor(readonly section: HTMLElement) {
    this.trace = JSON.parse(this.part('script').textContent ?? '');
    this.step = this.trace.steps.length - 1;
    this.slider = this.part<HTMLInputElement>('input');
    this.slider.addEventListener('input', () => this.goTo(Number(this.slider.value)));
    section.addEventListener('click', (event) => this.handleClick(event));
  }

  moveBy(steps: number): void {
    this.goTo(this.step + steps);
  }

  /** Replaces the panels, and keeps the places to which they were scrolled. */
  redraw({ isPrinted = false } = {}): void {
    const view = { trace: this.trace, step: this.step, isPrinted };
    const positions = this.scrollers().map(({ scrollLeft, scrollTop }) => ({ left: scrollLeft, top: scrollTop }));
    this.slider.value = String(this.step);
    this.part('output').innerHTML = stepSummary(view).source;
    this.part('.panels').innerHTML = panelsOf(view).source;
    for (const [index, scroller] of this.scrollers().entries()) scroller.scrollTo(positions[index]);
    this.revealStep();
  }

  /** Scrolls each panel to the chosen step. The page itself never scrolls. */
  revealStep(): void {
    for (const scroller of this.scrollers()) scrollToFocus(scroller);
  }

  private goTo(step: number): void {
    this.step = Math.max(0, Math.min(this.trace.steps.length - 1, step));
    this.redraw();
  }

  /** An element with `data-step` stands for that step, and one with `data-move` is a button that goes back or on. */
  private handleClick({ target }: MouseEvent): void {
    if (!(target instanceof Element)) return;
    const { step, move } = target.closest<HTMLElement>('[data-step], [data-move]')?.dataset ?? {};
    if (step !== undefined) this.goTo(Number(step));
    else if (move !== undefined) this.moveBy(Number(move));
  }

  private scrollers(): Element[] {
    return [...this.section.querySelectorAll('.scroll')];
  }

  private part<Part extends Element>(selector: string): Part {
    return required(this.section.querySelector<Part>(selector) ?? undefined, `the element ${selector}`);
  }
}

const viewers = [...document.querySelectorAll<HTMLElement>('.trace')].map((section) => new TraceViewer(section));
/** The screen shows one trace at a time. A page may have none. */
let active: TraceViewer | undefined;

/** Shows the trace that the address names after its `#`. */
function activateLinkedTrace(): void {
  const linked = viewers.find(({ section }) => `#${section.id}` === location.hash);
  active = linked ?? active ?? viewers[0];
  for (const { section } of viewers) section.classList.toggle('inactive', section !== active?.section);
  if (location.hash) active?.section.scrollIntoView();
  active?.revealStep();
}

function handleKey(event: KeyboardEvent): void {
  const isShortcut = event.altKey || event.ctrlKey || event.metaKey;
  if (active === undefined || isShortcut || !(event.key in MOVE_OF_KEY)) return;
  event.preventDefault();
  active.moveBy(MOVE_OF_KEY[event.key] * (event.shiftKey ? STEPS_WITH_SHIFT : 1));
}

addEventListener('keydown', handleKey);
addEventListener('hashchange', activateLinkedTrace);
addEventListener('beforeprint', () => viewers.forEach((viewer) => viewer.redraw({ isPrinted: true })));
addEventListener('afterprint', () => viewers.forEach((viewer) => viewer.redraw()));
activateLinkedTrace();
