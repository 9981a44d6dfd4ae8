// Certificates of format 2 on a circuit that is made by hand, with what no railway has: constraints, and a proof that
// needs an input of its own and an induction over two steps.

import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { checkCertificate, readCertificate } from '../../checker/certificates/certificate.js';
import { checkRuns } from '../../checker/certificates/runs.js';
import { Circuit, HIGH, LOW, nodeOf, not } from '../../checker/circuit/circuit.js';
import { Budget } from '../../checker/core/budget.js';
import { writeWithProofs } from '../../checker/symbolic/certification.js';
import { nodeCertificateOf } from '../../checker/symbolic/node-certificate.js';
import { temporary } from '../support/specifications.js';

const SUBJECT = { modelRevision: 2, files: { layout: null }, options: {} };

/** Two latches that swap their values, and so stay false. */
function swapping() {
  const circuit = new Circuit(new Budget());
  const first = circuit.latch('first', false);
  const second = circuit.latch('second', false);
  first.next = second.current;
  second.next = first.current;
  return { circuit, properties: [{ name: 'low', literal: not(first.current) }], digest: '' };
}

test('only the added nodes that the invariant needs are stored, and they are checked', () => {
  const { circuit, properties } = swapping();
  circuit.latch('unused', true);
  const noise = circuit.input('noise');
  const seen = circuit.latch('seen', false);
  seen.next = circuit.and(noise, not(properties[0].literal));
  const claim = swapping();
  const evidence = { circuit, proved: [0], strengthening: [[not(seen.current)]], depth: 2 };
  const folder = dirname(temporary({ x: '' }));
  writeWithProofs(folder, nodeCertificateOf(SUBJECT, claim, evidence), claim, new Budget());
  const certificate = readCertificate(folder);
  expect(certificate).toMatchObject({
    auxiliary: [{ input: 'noise' }, { latch: 'seen', initial: false, next: 10 }, { and: [6, 2] }],
    strengthening: [[9]],
  });
  expect(() => checkCertificate(folder, certificate, claim)).not.toThrow();
  expect(() => checkCertificate(folder, { ...certificate, depth: 1 }, claim)).toThrow(/\.lrat:\d+/);
});

test('a run may choose a latch that has no initial value, and counts only while it meets the constraints', () => {
  const circuit = new Circuit(new Budget());
  const forbidden = circuit.input('forbidden');
  const chosen = circuit.latch('chosen', undefined);
  const later = circuit.latch('later', false);
  chosen.next = LOW;
  later.next = chosen.current;
  circuit.constraints.push({ name: 'never', literal: not(forbidden) });
  const follow = (start, changes, literal = later.current) =>
    checkRuns(circuit, [{ start, changes }], [{ name: 'it', literal }]);
  expect(() => follow([chosen.node], [[], []])).not.toThrow();
  expect(() => follow([], [[], []])).toThrow(/does not get there/);
  expect(() => follow([chosen.node], [[nodeOf(forbidden)], [nodeOf(forbidden)]])).toThrow(/does not get there/);
  expect(() => follow([], [[nodeOf(HIGH)]], LOW)).toThrow(/not free/);
});

test('runs that are followed together do not help each other', () => {
  const circuit = new Circuit(new Budget());
  const button = circuit.input('button');
  const pressed = circuit.latch('pressed', false);
  pressed.next = button;
  const goals = Array.from({ length: 70 }, (_, index) => ({ name: `goal ${index}`, literal: pressed.current }));
  const good = goals.map(() => ({ start: [], changes: [[nodeOf(button)], []] }));
  expect(() => checkRuns(circuit, good, goals)).not.toThrow();
  for (const [index, { name }] of goals.entries()) {
    for (const changes of [[[], []], [[nodeOf(button)]]])
      expect(() => checkRuns(circuit, good.with(index, { start: [], changes }), goals)).toThrow(`${name} does not`);
  }
});
