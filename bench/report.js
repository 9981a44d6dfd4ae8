// Prints the seconds from asking Chromium for a report to its showing the step before the last.
// usage: node bench/report.js REPORT.html

import { execFileSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';

const executablePath = execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim();
const browser = await chromium.launch({ executablePath, args: ['--disable-background-networking'] });
const page = await browser.newPage({ offline: true });
const started = performance.now();
await page.goto(pathToFileURL(process.argv[2]).href);
await page.keyboard.press('ArrowLeft');
await page.evaluate(() => new Promise((resolve) => globalThis.requestAnimationFrame(resolve)));
console.log((performance.now() - started) / 1000);
await browser.close();
