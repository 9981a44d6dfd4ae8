// Crossings in railML whose parts do not fit together. Each must be refused at its place in the file.

import { expect, test } from 'vitest';
import { readStation } from '../../api/inputs/station.js';
import { crossing, railml, track } from '../support/railml.js';
import { errorOf } from '../support/specifications.js';

const WHOLE = track('a', 100, 'open', 'open', crossing('x', 50, 'simpleCrossing', 'p', 'q'));
const HALF = track('b', 100, "q'", 'open', `<crossing id="y" pos="50"><connection id="p'" ref="p"/></crossing>`);

test.each([
  ['after', [WHOLE, HALF], 4],
  ['before', [HALF, WHOLE], 2],
])('in railML 2, half a diamond that comes %s a whole crossing cannot refer to it', (_, tracks, line) => {
  expect(errorOf(() => readStation(railml(...tracks), {}))).toMatchObject({
    line,
    message: expect.stringMatching(/a crossing needs two connections/),
  });
});

/** A double slip in railML 3, from the net elements a and b to c and d. The relation `ac` joins a to c. */
function doubleSlip(straightRelations) {
  const elements = [...'abcd'].map((id) => `<netElement id="${id}" length="100"/>`);
  const relations = ['ac', 'ad', 'bc', 'bd'].map(
    (id) =>
      `<netRelation id="${id}" positionOnA="1" positionOnB="0" navigability="Both"><elementA ref="${id[0]}"/><elementB ref="${id[1]}"/></netRelation>`,
  );
  const branches = straightRelations.map((id) => `<straightBranch netRelationRef="${id}"/>`);
  const text = `<railML version="3.2"><infrastructure>
    <topology><netElements>${elements.join('')}</netElements><netRelations>${relations.join('')}</netRelations></topology>
    <functionalInfrastructure>
      <switchesIS><switchIS id="P" type="doubleSwitchCrossing">${branches.join('')}</switchIS></switchesIS>
      <signalsIS><signalIS id="S"><spotLocation netElementRef="a" pos="50" applicationDirection="normal"/></signalIS></signalsIS>
      <trainDetectionElements><trainDetectionElement id="D"><spotLocation netElementRef="a" pos="50"/></trainDetectionElement></trainDetectionElements>
    </functionalInfrastructure></infrastructure></railML>`;
  return { name: 'layout.railml', text };
}

test('in railML 3, the straight branches of a slip cannot share an end', () => {
  expect(readStation(doubleSlip(['ad', 'bc']), {}).summary.points).toBe(1);
  expect(errorOf(() => readStation(doubleSlip(['ac', 'ad']), {}))).toMatchObject({
    line: 4,
    message: expect.stringMatching(/straight branches .* share an end/),
  });
});
