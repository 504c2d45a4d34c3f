import { expect, test } from 'vitest';
import { rewriteCssUrls } from '../../src/markdown/html/css-urls.ts';

test.each([
  'a{background:url(«/a.png»)}',
  'a { background: URL( «/a/b.png?c=1» ), url("«/b (1).png»") }',
  `@import "«/a.css»";@import'«/b.css»' print;@import url(«/c.css»);`,
  'a{background:image-set("«/a.png»" 1x,url(«/b.png») 2x,"«/c.avif»" type("image/avif"))}',
  '@media (width>1px){a:not(.b){mask:url(«data:image/png;base64,AA==»)}}',
  '/* it\'s url(/no.png) */ a::after { content: "url(/no.png)"; cursor: url(«/yes.png») }',
  'a { background: url("«/never closed»',
])('the URLs of a stylesheet are those marked in %s', (marked) => {
  expect(rewriteCssUrls(marked.replace(/[«»]/g, ''), (url) => `«${url}»`)).toBe(marked);
});
