import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import axe from 'axe-core';
import { expect, test } from 'vitest';
import { browserTest, openTab } from '../support/browser.js';
import { startHost } from '../support/servers.js';
import { gen, publish, readFolder, tempFolder, write } from '../support/sites.js';

async function initPortfolio() {
  const site = tempFolder();
  await gen(site, ['init', '--example', 'portfolio']);
  return write(site, { '/meta.yaml': `url: https://example.com\n${readFileSync(join(site, 'meta.yaml'))}` });
}

test('the portfolio has projects from CSV files, a gallery by date and cards, and no code', async () => {
  const site = await initPortfolio();
  expect(Object.keys(readFolder(site)).filter((path) => /\.[cm]?[jt]s$/.test(path))).toEqual([]);
  const { files } = await publish(site, { pedantic: true, scripts: false });
  expect(files['de/projekte/regenplatz/index.html']).toMatch(
    /og:image" content="https:\/\/example.com\/de\/projekte\/regenplatz\/card\.png".*href="\/work\/rain-square\/".*0,4 ha/s,
  );
  expect(files['photos/index.html'].match(/(?<=href="\/photos\/)\w+(?=\.jpg)/g)).toEqual([
    'quarry',
    'dunes',
    'meadow',
    'estuary',
    'frost',
    'fog',
  ]);
  expect(files['de/unterwegs/index.html']).toContain('Der Rand des Steinbruchs');
  expect(Object.keys(files).filter((file) => file.endsWith('.csv'))).toEqual([]);
});

test('a new post is reachable from the home page', async () => {
  const site = await initPortfolio();
  await gen(site, ['create', 'First post', '--date', '2024-03-05']);
  const { files } = await publish(site, { pedantic: true });
  expect(files['index.html']).toMatch(/href="\/journal\/".*href="\/journal\/first-post\/".*March 5, 2024/s);
});

browserTest('its pages are accessible, and fit a phone', async () => {
  const [{ origin }, tab] = [await startHost(await initPortfolio()), await openTab()];
  await tab.setViewportSize({ width: 340, height: 700 });
  for (const path of ['/', '/de/', '/work/', '/work/rain-square/', '/de/unterwegs/', '/about/', '/work/print.html']) {
    await tab.goto(origin + path);
    await tab.evaluate(axe.source);
    const violations = (await tab.evaluate(() => window.axe.run())).violations.map(({ id }) => id);
    const isTooWide = await tab.evaluate(() => document.documentElement.scrollWidth > innerWidth);
    expect({ path, violations, isTooWide }).toEqual({ path, violations: [], isTooWide: false });
  }
});
