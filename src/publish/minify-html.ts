import { minifyCode } from '../assets/compiler.ts';
import { getOrInsert } from '../base/collections.ts';
import { lazyLibrary } from '../base/libraries.ts';
import { containsMarker } from '../render/values.ts';

const minifier = lazyLibrary<typeof import('html-minifier-terser')>('html-minifier-terser');

const RAW_MARKUP = /<!--[\s\S]*?-->|<(pre|textarea|script|style|xmp|listing)(?=[\s>])([^<>]*)>([\s\S]*?)<\/\1\s*>/gi;
// Whitespace is certain to be outside a tag only if a `<` follows it before any `>`.
const EXTRA_SPACE = /(?:[ \t\n\f\r]{2,80}|[\t\n\f\r])(?=[^<>]{0,500}(?:<|$))/g;
// A `<` in an attribute value defeats that lookahead.
const BRACKET_IN_ATTRIBUTE = /="[^"<]*<|='[^'<]*</;
// The library takes quadratic time over this.
const LONG_SPACE = /\s{500}/;
const KEEPS_SPACE = /style=["'][^"']*white-space|xml:space/;
const KEPT_COMMENT = /^<!--(?:\[|!|#|<!| *\/?ko\b)/;
const SCRIPT_TYPE = /\btype\s*=\s*["']?(?!module|(?:text|application)\/(?:java|ecma)script|text\/css)[\w]/i;
const MAX_CACHED = 200;

/**
 * Minifies with html-minifier-terser. A run of whitespace always leaves one space, since a stylesheet can make that
 * space visible. Markup that the library cannot parse is returned unchanged.
 */
export async function minifyWithLibrary(html: string): Promise<string> {
  try {
    return await minifier().minify(html, {
      collapseWhitespace: true,
      conservativeCollapse: true,
      removeComments: true,
      caseSensitive: true,
      keepClosingSlash: true,
      minifyCSS: (css, type) => (type ? css : minifyCode('css', css)),
      minifyJS: (js, isInline) => (isInline || containsMarker(js) ? js : minifyCode('js', js)),
    });
  } catch {
    return html;
  }
}

const elements = new Map<string, string>();

/** An inline script or style in `base` is the same on every page, so the result is cached. */
function minifyElement(element: string, tag: string, attributes: string, code: string): string {
  const isCode = /^s/i.test(tag) && !SCRIPT_TYPE.test(attributes) && code.trim() !== '' && !containsMarker(code);
  if (!isCode) return element;
  if (elements.size > MAX_CACHED) elements.clear();
  const language = /^script$/i.test(tag) ? 'js' : 'css';
  return getOrInsert(elements, element, () => `<${tag}${attributes}>${minifyCode(language, code)}</${tag}>`);
}

/** Minifies a page's layout. Ordinary markup takes a fast path that is equivalent to the library and 100x faster. */
export function minifyHtml(html: string): string | Promise<string> {
  if (html.includes('space') && KEEPS_SPACE.test(html)) return html;
  if (BRACKET_IN_ATTRIBUTE.test(html)) return LONG_SPACE.test(html) ? html : minifyWithLibrary(html);
  let minified = '';
  let plain = '';
  let position = 0;
  RAW_MARKUP.lastIndex = 0;
  for (let match = RAW_MARKUP.exec(html); match; match = RAW_MARKUP.exec(html)) {
    const [element, tag, attributes = '', code = ''] = match;
    plain += html.slice(position, match.index);
    position = match.index + element.length;
    if (tag === undefined && !KEPT_COMMENT.test(element)) continue;
    minified +=
      plain.replace(EXTRA_SPACE, ' ') + (tag === undefined ? element : minifyElement(element, tag, attributes, code));
    plain = '';
  }
  return (minified + (plain + html.slice(position)).replace(EXTRA_SPACE, ' ')).replace(/^ /, '');
}
