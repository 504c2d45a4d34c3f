import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, onTestFinished, test } from 'vitest';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'chrome.exe'];
/** On macOS and Windows, an installer does not put the browser on the PATH. */
const INSTALLED = [
  ...['Google Chrome', 'Chromium'].map((name) => `/Applications/${name}.app/Contents/MacOS/${name}`),
  ...['ProgramFiles', 'ProgramFiles(x86)', 'LOCALAPPDATA'].flatMap((name) =>
    process.env[name] ? join(process.env[name], 'Google/Chrome/Application/chrome.exe') : [],
  ),
];
const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

const executablePath = process.env.PATH.split(delimiter)
  .flatMap((folder) => NAMES.map((name) => join(folder, name)))
  .concat(INSTALLED)
  .find(existsSync);
if (!executablePath) {
  if (process.env.CI) throw new Error('The browser tests need Chromium or Chrome.');
  process.stderr.write('Skipped the browser tests: neither Chromium nor Chrome is installed.\n');
}

export const browserTest = test.skipIf(!executablePath);

let browser;
afterAll(async () => (await browser)?.close());

/** A tab that closes with the test. */
export async function openTab(options) {
  browser ??= chromium.launch({ executablePath, args: QUIET });
  const context = await (await browser).newContext(options);
  onTestFinished(() => context.close());
  return context.newPage();
}
