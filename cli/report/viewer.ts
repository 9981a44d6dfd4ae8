/// <reference lib="dom" />
/// <reference lib="dom.iterable" />
// The script of a report: the one part of railcheck that runs in a browser.

import { panelsOf, stepSummary } from './views/panels.js';
import type { Shown } from './views/view.js';

class Viewer {
  readonly trace: Shown;
  step: number;
  private readonly slider: HTMLInputElement;

  constructor(readonly element: HTMLElement) {
    this.trace = JSON.parse(this.part('script').textContent ?? '') as Shown;
    this.step = this.trace.steps.length - 1;
    this.slider = this.part('input') as HTMLInputElement;
    this.slider.addEventListener('input', () => this.show(Number(this.slider.value)));
    element.addEventListener('click', ({ target }) => {
      const { step, move } = (target as Element).closest<HTMLElement>('[data-step], [data-move]')?.dataset ?? {};
      if (step !== undefined || move !== undefined)
        this.show(step === undefined ? this.step + Number(move) : Number(step));
    });
  }

  show(step: number, isPrinted = false): void {
    this.step = Math.max(0, Math.min(this.trace.steps.length - 1, step));
    const view = { trace: this.trace, step: this.step, isPrinted };
    const scrolled = this.scrollers().map(({ scrollLeft, scrollTop }) => ({ left: scrollLeft, top: scrollTop }));
    this.slider.value = String(this.step);
    this.part('output').innerHTML = stepSummary(view).source;
    this.part('.panels').innerHTML = panelsOf(view).source;
    this.scrollers().forEach((scroller, index) => scroller.scrollTo(scrolled[index]));
    this.reveal();
  }

  /** Scrolls each panel to the chosen step, and never the page. */
  reveal(): void {
    for (const scroller of this.scrollers()) {
      const own = scroller.querySelector('.chosen, .conflict, .train')?.getBoundingClientRect();
      const frame = scroller.getBoundingClientRect();
      if (own === undefined) continue;
      if (own.top < frame.top + 30 || own.bottom > frame.bottom)
        scroller.scrollTop += own.top - frame.top - Math.max(30, (frame.height - own.height) / 2);
      if (own.width < frame.width && (own.left < frame.left || own.right > frame.right))
        scroller.scrollLeft += own.left - frame.left - (frame.width - own.width) / 2;
    }
  }

  private scrollers(): Element[] {
    return [...this.element.querySelectorAll('.scroll')];
  }

  private part(selector: string): Element {
    return this.element.querySelector(selector) as Element;
  }
}

const viewers = [...document.querySelectorAll<HTMLElement>('.trace')].map((element) => new Viewer(element));
let active: Viewer | undefined;

function choose(): void {
  active = viewers.find(({ element }) => `#${element.id}` === location.hash) ?? active ?? viewers[0];
  for (const { element } of viewers) element.classList.toggle('inactive', element !== active?.element);
  if (location.hash) active?.element.scrollIntoView();
  active?.reveal();
}

const MOVES: Readonly<Record<string, number>> = { ArrowLeft: -1, ArrowRight: 1, Home: -Infinity, End: Infinity };

addEventListener('keydown', (event) => {
  if (active === undefined || !(event.key in MOVES) || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  active.show(active.step + MOVES[event.key] * (event.shiftKey ? 10 : 1));
});
addEventListener('hashchange', choose);
addEventListener('beforeprint', () => viewers.forEach((viewer) => viewer.show(viewer.step, true)));
addEventListener('afterprint', () => viewers.forEach((viewer) => viewer.show(viewer.step)));
choose();
