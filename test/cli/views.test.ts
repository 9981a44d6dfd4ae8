import { expect, test } from 'vitest';
import { panelsOf } from '../../cli/report/views/panels.js';
import { jsonIn } from '../support/traces.js';

test.each(['line', 'loop', 'lamp'])('each step of %s.json is drawn the same, whatever was drawn before', (name) => {
  const read = () => jsonIn(`test/fixtures/trace-1/${name}.json`);
  const trace = read();
  const other = jsonIn('test/fixtures/trace-1/line.json');
  for (const step of [...trace.steps.keys()].reverse()) {
    panelsOf({ trace: other, step: 0 });
    expect(panelsOf({ trace, step }).source).toBe(panelsOf({ trace: read(), step }).source);
  }
  expect(trace).toEqual(read());
});
