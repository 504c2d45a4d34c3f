import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BREAKING_ELEMENTS, textOfHtml } from '../../src/markdown/html/html-text.ts';
import { measureText } from '../../src/markdown/html/word-count.ts';
import { load } from '../support/sites.js';

test.each([
  ['<ul><li>one</li><li>two</li><li>three</li></ul>', 'one two three'],
  ['<table><tr><th>one<td>two</tr></table>', 'one two'],
  ['one<br>two<BR/>three', 'one two three'],
  ['<section>one</section><blockquote>two</blockquote><h2>three</h2>', 'one two three'],
  ['un<b>believ</b><span>able</span><picture></picture>, <a href="#">really</a>', 'unbelievable, really'],
  ['<div>one < two</div>', 'one < two'],
  ['one&nbsp;two&emsp;three', 'one two three'],
  ['So $a + b$.', 'So a + b.'],
])('%j has the words of %j', async (markdown, words) => {
  const { text, wordCount } = (await load({ 'a.md': markdown })).root.firstChild;
  expect({ text, wordCount }).toEqual({ text: words, wordCount: words.split(' ').length });
});

test('the count agrees with the text for any mix of tags and words', () => {
  const name = fc.constantFrom(...BREAKING_ELEMENTS, 'a', 'span', 'sup', 'param', 'link', 'h7', 'LI', 'track');
  const tag = name.chain((each) => fc.constantFrom(`<${each}>`, `</${each}>`, `<${each} id="a b">`));
  const other = fc.constantFrom(
    ...['word', 'é', '—', ' ', '\n', '\u00a0', '\u2003', '< ', '&amp;', '<!-- a b -->', '<SCRIPT>a b</SCRIPT>'],
    ...['<svg><text>a b</text></svg>', '<sup class="footnote-ref">1</sup>', '<math alttext="a b"><mi>c</mi></math>'],
  );
  fc.assert(
    fc.property(fc.array(fc.oneof(tag, other), { maxLength: 20 }), (parts) => {
      const html = parts.join('');
      expect(measureText(Buffer.from(html)).words).toBe(textOfHtml(html).split(' ').filter(Boolean).length);
    }),
    { numRuns: 2000 },
  );
});
