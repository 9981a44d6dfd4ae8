import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launchBrowser, opened } from '../support/browser.js';
import { expectRecognisable } from '../support/diagrams.js';
import { SHARED } from '../support/shared.js';
import { railcheck, temporary } from '../support/specifications.js';
import { HOSTILE, HOSTILE_MODEL, ladder, LAYOUT, PENTAGON, recorded } from '../support/traces.js';

let browser;
beforeAll(async () => void (browser = await launchBrowser()), 60_000);
afterAll(() => browser.close());

const report = (args, status = 1) => opened(browser, recorded(args, 'report.html', status));
const shown = (page, selector) => page.locator(`.trace:not(.inactive) ${selector}`);
const names = (page, selector) =>
  shown(page, selector).evaluateAll((all) => all.map(({ dataset }) => dataset.name).sort());
const hostile = () => ['check', temporary({ 'hostile.rtmaude': HOSTILE_MODEL })];

test('the pentagon opens at the overlap, and keys and slider move every view', async () => {
  const page = await report(PENTAGON);
  const views = async () => ({
    summary: await shown(page, 'output').innerText(),
    conflicts: await shown(page, '.conflict').count(),
    train: await shown(page, '.train[data-name="train(1)"] .head').getAttribute('d'),
    cursors: await shown(page, '.cursor').evaluateAll((all) => [...new Set(all.map((each) => each.getBBox().x))]),
    message: await shown(page, '.message.now text').allTextContents(),
    row: await shown(page, 'tr.chosen').innerText(),
  });
  expect(await page.locator('#verdicts').innerText()).toMatch(/violated\s+no-authority-overlap/);
  expect(await page.locator('#provenance').innerText()).toMatch(/railcheck \d+\.\d+[^]*no-grant.rtmaude\s+[\da-f]{64}/);
  expect(await names(page, '.diagram .track')).toEqual(['0', '1', '2', '3', '4']);
  expect(await shown(page, '.overlap').count()).toBe(1);
  const last = await views();
  expect(last).toMatchObject({ conflicts: 1, message: ['authority(train(1), 99)'] });
  expect(last.summary).toMatch(/Step 25 of 25 · time 9 · receive-authority authorities-overlap/);
  expect(last.row).toContain('authority 49 -> 99');
  await page.keyboard.press('ArrowLeft');
  expect(await views()).toMatchObject({
    conflicts: 0,
    train: last.train,
    row: expect.stringContaining('extend-without-grant'),
  });
  await shown(page, 'input').fill('3');
  const early = await views();
  expect([early.summary.trim(), early.message, early.cursors.length]).toEqual(['Step 3 of 25 · time 3 · tick', [], 1]);
  expect(early.cursors[0]).toBeLessThan(last.cursors[0]);
  expect(early.train).not.toBe(last.train);
  await page.keyboard.press('ArrowRight');
  expect(await shown(page, 'output').innerText()).toMatch(/^Step 4 /);
});

test('a layout shows its routes, signals, points and trains', async () => {
  const page = await report(LAYOUT);
  expect(await shown(page, 'output').innerText()).toContain('two trains are in Main');
  expect(await names(page, '.diagram .train')).toEqual(['train 1', 'train 2']);
  await shown(page, 'tr[data-step="1"]').click();
  expect([
    await names(page, '.route.clear[data-name]'),
    await names(page, '.signal.clear'),
    await names(page, '.points.normal'),
    await names(page, '.diagram .occupied'),
  ]).toEqual([
    ['A-E', 'B-C'],
    ['A', 'B'],
    ['P1', 'P2'],
    ['E', 'W'],
  ]);
  await page.keyboard.press('Home');
  expect(await shown(page, '.diagram :is(.train, .clear, .occupied)').count()).toBe(0);
  await page.getByText('counterexample 2').click();
  await page.waitForSelector('#trace-2:not(.inactive)');
  expect(await shown(page, 'h2').innerText()).toBe('Counterexample to no-authority-overlap');
  await page.emulateMedia({ media: 'print' });
  expect([await page.locator('.trace:visible').count(), await page.locator('input:visible').count()]).toEqual([2, 0]);
});

test('a ladder shows what is live when each rung is run', async () => {
  const page = await report(ladder('junction'));
  expect(await names(page, '.coil.live')).toEqual([
    'call_reverse',
    'call_reverse',
    'lock_B',
    'lock_C',
    'set_B',
    'set_C',
  ]);
  // The rung that sets B reads its own coil as the last scan left it.
  expect(await names(page, '.rung:has(.coil[data-name="set_B"]) .contact:not(.live)')).toEqual(['set_B']);
  await page.keyboard.press('ArrowLeft');
  expect(await names(page, '.wave.live')).toEqual(['call_reverse', 'points_free', 'request_B']);
  expect(await names(page, '.coil.live')).toEqual(['call_reverse', 'call_reverse', 'points_free']);
});

test('a specification that is no railway has its steps, and 10,000 of them are drawn in part', async () => {
  const counter = temporary({
    'up.maude': 'mod UP is pr NAT . sort S . op n : Nat -> S . rl [up] : n(N:Nat) => n(s N:Nat) . endm',
  });
  const page = await report(['simulate', counter, '--init', 'n(0)', '--steps', '10000'], 0);
  expect([await page.locator('svg').count(), await shown(page, '.steps tbody tr').count()]).toEqual([0, 200]);
  await shown(page, 'input').fill('5000');
  expect(await shown(page, 'tr.chosen').innerText()).toMatch(/5000\s+up\s+.*4999 -> 5000/);
});

test('hostile names stay text in HTML and SVG', async () => {
  const page = await report(hostile());
  await page.keyboard.press('ArrowLeft');
  expect(await shown(page, '.diagram .train text').allTextContents()).toEqual(
    expect.arrayContaining([`"${HOSTILE[0]}"`, HOSTILE[1]]),
  );
  expect([await page.locator('img').count(), await page.locator('script').count()]).toEqual([0, 2]);
});

test('Mermaid draws the sequence, with names as text', async () => {
  const page = await browser.newPage({ offline: true });
  await page.addScriptTag({ path: 'node_modules/@mermaid-js/tiny/dist/mermaid.tiny.js' });
  const drawn = async (args) => {
    const source = railcheck(['trace', recorded(args), '--to', 'mermaid']).stdout;
    await page.evaluate(
      async (text) => void (document.body.innerHTML = (await globalThis.mermaid.render('drawing', text)).svg),
      source,
    );
    return page.locator('text').allTextContents();
  };
  expect(await drawn(PENTAGON)).toEqual(expect.arrayContaining(['interlocking', 'authority(train(1), 99)']));
  expect(await drawn(['audit', 'examples/ladder/pelican.ladder', '--ltl', 'F red'])).toContain('[for ever]');
  expect(await drawn(hostile())).toEqual(expect.arrayContaining([`"${HOSTILE[0]}"`, HOSTILE[1]]));
  expect(await page.locator('img').count()).toBe(0);
});

test('Graphviz accepts traces and state graphs, with names as text', () => {
  const labels = (args) => {
    const { objects } = JSON.parse(
      execFileSync('dot', ['-Tjson'], { input: railcheck(args).stdout, encoding: 'utf8' }),
    );
    return objects.map((node) => node._ldraw_.flatMap(({ text }) => text ?? []).join(''));
  };
  for (const args of [PENTAGON, LAYOUT, ladder('pelican')])
    expect(labels(['trace', recorded(args), '--to', 'dot']).length).toBeGreaterThan(1);
  const [, model] = hostile();
  for (const args of [
    ['trace', recorded(['check', model])],
    ['export', model],
  ])
    for (const name of [...HOSTILE, 'a; b &amp; \\"c\\" \\\\N #1'])
      expect(labels([...args, '--to', 'dot']).join()).toContain(name);
});

test('Eidsvoll and Arna are drawn without a crossing, Eidsvoll with its lines in the order of its coordinates', () => {
  expectRecognisable(join(SHARED, 'layouts/r2_arna.railml'));
  const { tracks } = expectRecognisable(join(SHARED, 'layouts/r2_eidsvoll.railml'));
  const heights = ['tr0.5', 'tr1', 'tr5.2', 'tr7', 'tr6.4'].map(
    (name) => tracks.find(({ section }) => section === name).line[0][1],
  );
  expect(heights).toEqual([...new Set(heights)].sort((a, b) => a - b));
});
