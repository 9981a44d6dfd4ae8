// The two tables that any trace can have: what each step changed, and the whole state at the chosen step.

import { showValue, type Variables, variablesOf } from '../../../checker/core/trace.js';
import { describeChanges, describePropositionChanges } from '../../text/changes.js';
import { type Content, htmlCells, htmlTable, htmlTableHead, markup, type Markup } from '../html/markup.js';
import { type ShownTrace, stepNumberOf, stepTimeOf, type StepView, visibleSteps, type WindowSize } from './view.js';

export const STEP_TABLE_WINDOW: WindowSize = { onScreen: 200 };

interface Column {
  readonly title: string;
  readonly cellOf: (step: number) => Content;
}

function changeCell({ steps, loop }: ShownTrace, index: number): Content {
  const { changes, propositions } = steps[index];
  const news = describePropositionChanges(steps[index - 1]?.propositions ?? [], propositions);
  if (index === loop) news.push('the steps after this one repeat for ever');
  return [
    describeChanges(changes, index > 0).map((text) => markup`<div>${text}</div>`),
    news.map((text) => markup`<div><b>${text}</b></div>`),
  ];
}

function stepColumnsOf(trace: ShownTrace): Column[] {
  const { steps, signals } = trace;
  const columns: Column[] = [{ title: signals ? 'scan' : 'step', cellOf: (step) => stepNumberOf(trace, step) }];
  if (steps[0].time !== undefined) columns.push({ title: 'time', cellOf: (step) => stepTimeOf(trace, step) });
  if (!signals) columns.push({ title: 'rule', cellOf: (step) => steps[step].rule ?? 'start' });
  columns.push({ title: 'changes', cellOf: (step) => changeCell(trace, step) });
  return columns;
}

/** A row for each step. A click on a row chooses its step. */
export function stepTable(view: StepView): Markup {
  const columns = stepColumnsOf(view.trace);
  const rows = visibleSteps(view, STEP_TABLE_WINDOW).map((step) => {
    const cells = htmlCells(columns.map(({ cellOf }) => cellOf(step)));
    return markup`<tr data-step="${step}" class="${step === view.step && 'chosen'}">${cells}</tr>`;
  });
  const head = htmlTableHead(columns.map(({ title }) => title));
  return markup`<table class="steps">${head}<tbody>${rows}</tbody></table>`;
}

/** A trace has only the updates, so a step's state is found by going through all the steps up to it. */
function variablesAt({ steps }: ShownTrace, step: number): Variables {
  let latest: Variables = new Map();
  for (const variables of variablesOf({ steps: steps.slice(0, step + 1) })) latest = variables;
  return latest;
}

/** A row for each object, with its attributes. Those that the chosen step changed are marked. */
export function stateTable({ trace, step }: StepView): Markup {
  const variables = variablesAt(trace, step);
  const updates = step === 0 ? [] : (trace.steps[step].updates ?? []);
  const isNew = (subject: string, attribute: string): boolean =>
    updates.some((update) => (update.subject ?? '') === subject && update.attribute === attribute);
  const rows: Content[][] = [];
  for (const [subject, attributes] of variables) {
    const cells = [...attributes].map(([attribute, value]) => {
      const mark = isNew(subject, attribute) && 'new';
      return markup`<span class="variable ${mark}">${attribute} <b>${showValue(value)}</b></span> `;
    });
    if (cells.length > 0) rows.push([subject, cells]);
  }
  return htmlTable(['object', 'attributes'], rows, 'state');
}
