import { expect, test } from 'vitest';
import { Run } from '../../ladder/model/scan.js';
import { Dice, read, report } from '../support/ladder.js';

test('a counter that is narrowed gives the outputs of one that keeps its whole range', () => {
  const dice = new Dice(9);
  for (const type of ['CTU', 'CTD']) {
    for (const preset of [0, 1, 3]) {
      const text = `input count, restart\ndone := ${type}(count, restart, ${preset})`;
      const runs = [new Run(read(text)), new Run(read(text))];
      const { counter } = runs[1].program.rungs[0].actions.find(({ kind }) => kind === 'counter');
      expect(counter.high - counter.low).toBe(preset + 2);
      Object.assign(counter, { low: -32768, high: 32767 });
      for (let scan = 1; scan <= 500; scan++) {
        const on = [dice.below(2) === 0 ? 'count' : [], dice.below(30) === 0 ? 'restart' : []].flat();
        for (const run of runs) run.scan(new Set(on.map(run.program.variableNamed)));
        expect(runs[0].states[scan], `${text}\nscan ${scan}`).toEqual(runs[1].states[scan]);
      }
    }
  }
});

test('a coil that only the assumptions keep false is stuck, so simulation does not rule it out', () => {
  const text = 'input a, b\noutput both\nboth := a & b';
  const stuck = (assume) => report(text, { assume }).findings.filter(({ rule }) => rule === 'stuck');
  expect(stuck([])).toEqual([]);
  expect(stuck(['!(a & b)'])).toMatchObject([{ message: '`both` is false after every scan' }]);
});
