import { tests as examples } from 'commonmark-spec';
import { expect, test } from 'vitest';
import { load, page } from '../support/sites.js';

/** The examples that an extension changes on purpose. */
const DIFFERENT = {
  'a bare URL or address is a link, as on GitHub': [602, 608, 611, 612],
};

const normalize = (html) =>
  html
    .replace(/(<h\d) id="[^"]*"/g, '$1')
    .replace(/<(br|hr|img\b[^<>]*?) \/>/g, '<$1>')
    .replace(/<blockquote>\n(?=<\/blockquote>)/g, '<blockquote>');

test('every example of the CommonMark spec passes through a page, but for the named ones', async () => {
  const withTabs = (text) => text.replaceAll('→', '\t');
  const files = examples.map(({ number, markdown }) => [`${number}x.md`, page('title: Example', withTabs(markdown))]);
  const site = await load(Object.fromEntries(files), { highlight: false });
  const failed = examples.filter(
    ({ number, html }) => normalize(site.find(`${number}x.md`).html) !== normalize(withTabs(html)),
  );
  expect(examples.length).toBeGreaterThan(600);
  expect(failed.map(({ number }) => number)).toEqual(
    Object.values(DIFFERENT)
      .flat()
      .sort((a, b) => a - b),
  );
});
