import { showValue, variablesOf } from '../../../checker/core/trace.js';
import { describeChanges } from '../../text/changes.js';
import { markup, type Markup, htmlTable } from '../html/markup.js';
import { numberOf, timeOf, type View, windowOf } from './view.js';

export const STEPS_IN_A_TABLE = 200;

export function stepTable(view: View): Markup {
  const { trace, step } = view;
  const { steps, loop, signals } = trace;
  const isTimed = steps[0].time !== undefined;
  const rows = windowOf(view, STEPS_IN_A_TABLE).map((index) => {
    const { rule = 'start', changes, propositions } = steps[index];
    const before = steps[index - 1]?.propositions ?? [];
    const news = [
      ...propositions.filter((name) => !before.includes(name)).map((name) => `now ${name}`),
      ...before.filter((name) => !propositions.includes(name)).map((name) => `no longer ${name}`),
      ...(index === loop ? ['the steps after this one repeat for ever'] : []),
    ];
    const texts = [
      describeChanges(changes, index > 0).map((text) => markup`<div>${text}</div>`),
      news.map((text) => markup`<div><b>${text}</b></div>`),
    ];
    return markup`<tr data-step="${index}" class="${index === step && 'chosen'}"><td>${numberOf(trace, index)}</td>${isTimed && markup`<td>${timeOf(trace, index)}</td>`}${!signals && markup`<td>${rule}</td>`}<td>${texts}</td></tr>`;
  });
  const titles = [signals ? 'scan' : 'step', ...(isTimed ? ['time'] : []), ...(signals ? [] : ['rule']), 'changes'];
  return markup`<table class="steps"><thead><tr>${titles.map((title) => markup`<th>${title}</th>`)}</tr></thead><tbody>${rows}</tbody></table>`;
}

export function stateTable({ trace, step }: View): Markup {
  const [variables] = [...variablesOf({ steps: trace.steps.slice(0, step + 1) })];
  const changed = trace.steps[step].updates ?? [];
  const rows = [...variables]
    .filter(([, attributes]) => attributes.size > 0)
    .map(([subject, attributes]) => [
      subject,
      [...attributes].map(([attribute, value]) => {
        const isNew =
          step > 0 && changed.some((each) => (each.subject ?? '') === subject && each.attribute === attribute);
        return markup`<span class="variable ${isNew && 'new'}">${attribute} <b>${showValue(value)}</b></span> `;
      }),
    ]);
  return htmlTable(['object', 'attributes'], rows, 'state');
}
