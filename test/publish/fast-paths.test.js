import fc from 'fast-check';
import { expect, test } from 'vitest';
import { minifyHtml, minifyWithLibrary } from '../../src/publish/minify-html.ts';
import { textOf } from '../support/arbitraries.js';
import { nodesOf } from '../support/html.js';
import { publish } from '../support/sites.js';

test('a minified layout shows what the library would make it show', async () => {
  const shown = (html) =>
    nodesOf(html)
      .flatMap(({ nodeName, attrs, value, parentNode }) => {
        if (nodeName === '#comment' || parentNode?.nodeName === 'script') return [];
        // The library writes `defer` as `defer="defer"`.
        if (nodeName !== '#text')
          return `<${nodeName} ${JSON.stringify(attrs?.map(({ name, value }) => [name, value || name]))}>`;
        return ['pre', 'textarea'].includes(parentNode.nodeName)
          ? `[${value.replaceAll(' ', '·')}]`
          : parentNode.nodeName === 'head'
            ? []
            : value;
      })
      .join('')
      .replace('device-width, ', 'device-width,')
      .replace(/[ \n\t]+/g, ' ')
      .replace(/ ?(<(?:html|head|body|meta|title|link|script) [^>]*>) ?| $/g, '$1');
  const { files } = await publish({ 'a/2024-01-01-b.md': 'Text', 'a/c.md': '' }, { minify: false });
  const units = [
    '<b>x</b>',
    '<i title="a  b">y</i>',
    '<span\n  id="s">z</span>',
    '<!-- c -->',
    '<pre>a\n  b</pre>',
    '<textarea>a  b</textarea>',
    ' ',
    '\n  ',
    '\t',
    'word',
    '&nbsp;',
    '<br>',
    '<i title=\'a  >  b\' lang = "c  >  d">y</i>',
    '<i title="<!--  c -->  <pre>">y</i>',
    '1  >  0',
    'é\u00a0 …',
  ];
  await fc.assert(
    fc.asyncProperty(
      textOf(units, 12).map((body) => `<div>(${body})</div>`),
      async (html) => {
        const fast = String(await minifyHtml(html));
        expect(shown(fast)).toBe(shown(await minifyWithLibrary(html)));
        expect(shown(fast)).toBe(shown(html));
        expect(fast).not.toContain('<!-- c');
      },
    ),
    { numRuns: 300, examples: ['index.html', 'a/c/index.html', 'a/b/index.html'].map((file) => [files[file]]) },
  );
});
