import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';

export function launchBrowser() {
  const executablePath =
    process.env.CHROMIUM ??
    process.env.PATH.split(delimiter)
      .map((folder) => join(folder, 'chromium'))
      .find(existsSync);
  return chromium.launch({ executablePath, args: ['--disable-background-networking'] });
}

/** Offline. The test fails if the page has an error, or asks for anything but itself. */
export async function opened(browser, path) {
  const page = await browser.newPage({ offline: true, viewport: { width: 1360, height: 900 } });
  const [url, problems] = [pathToFileURL(path).href, []];
  page.on('pageerror', (error) => problems.push(error));
  page.on('console', (message) => problems.push(message.text()));
  page.on('request', (request) => request.url() === url || problems.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(problems).toEqual([]);
  });
  await page.goto(url);
  return page;
}
