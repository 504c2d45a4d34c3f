import { expect, test } from 'vitest';
import { publish } from '../support/sites.js';

test.each([
  ['', 'en'],
  ['language: de', 'de'],
  ['language: pt_BR', 'pt-br'],
])('with %j, the index is made for the language %s', async (meta, language) => {
  const { files } = await publish({ 'a.md': 'Text', '/meta.yaml': meta }, { search: true });
  expect(Object.keys(JSON.parse(files['pagefind/pagefind-entry.json']).languages)).toEqual([language]);
});
