import { expect, test } from 'vitest';
import { SIMPLE_SELECTORS } from '../../src/tree/queries/simple-selectors.ts';
import { load, page } from '../support/sites.js';

test('the simple selectors match what css-select matches', async () => {
  const { root } = await load({
    'd/2024-01-01-a.md': page('frontpage: no\ntags: t'),
    'd/2024-01-02-b.md': '',
    'c.md': '',
    'pic.png': '',
    '/meta.yaml': 'gen:\n  nav:\n    - d\n    - Source: https://example.com/\n',
  });
  const nodes = [root, ...root.query('*, asset, tag, archive')];
  expect(nodes.map(({ type }) => type)).toContain('link');
  for (const selector of SIMPLE_SELECTORS.keys()) {
    expect(nodes.map((node) => node.matches(selector))).toEqual(nodes.map((node) => node.matches(`${selector} `)));
  }
});
