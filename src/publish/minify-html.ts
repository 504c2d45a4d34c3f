import { minifyCode } from '../assets/compiler.ts';
import { getOrInsert } from '../base/collections.ts';
import { lazyLibrary } from '../base/libraries.ts';
import { holdsMark } from '../render/values.ts';

const minifier = lazyLibrary<typeof import('html-minifier-terser')>('html-minifier-terser');

const SPECIAL = /<!--[\s\S]*?-->|<(pre|textarea|script|style|xmp|listing)(?=[\s>])([^<>]*)>([\s\S]*?)<\/\1\s*>/gi;
// Only white space that is followed by a `<` before any `>` surely lies outside a tag.
const LOOSE_SPACE = /(?:[ \t\n\f\r]{2,80}|[\t\n\f\r])(?=[^<>]{0,500}(?:<|$))/g;
// With these, the look at what follows cannot tell what lies inside a tag.
const ODD_MARKUP = /="[^"<]*<|='[^'<]*</;
// The library takes quadratic time over this.
const LONG_SPACE = /\s{500}/;
const KEEPS_SPACE = /style=["'][^"']*white-space|xml:space/;
const KEPT_COMMENT = /^<!--(?:\[|!|#|<!| *\/?ko\b)/;
const SCRIPT_TYPE = /\btype\s*=\s*["']?(?!module|(?:text|application)\/(?:java|ecma)script|text\/css)[\w]/i;
const MAX_REMEMBERED = 200;

/**
 * Minifies with html-minifier-terser. A run of white space always leaves one space, since any style sheet
 * can make that space show. Markup that the library cannot read stays as it is.
 */
export async function minifyWithLibrary(html: string): Promise<string> {
  const options = {
    collapseWhitespace: true,
    conservativeCollapse: true,
    removeComments: true,
    caseSensitive: true,
    keepClosingSlash: true,
  };
  try {
    return await minifier().minify(html, {
      ...options,
      minifyCSS: (css, type) => (type ? css : minifyCode('css', css)),
      minifyJS: (js, isInline) => (isInline || holdsMark(js) ? js : minifyCode('js', js)),
    });
  } catch {
    return html;
  }
}

const elements = new Map<string, string>();

/** A script or a style that stands in `base` is the same on every page, and is minified once. */
function minifyElement(element: string, tag: string, attributes: string, code: string): string {
  const isCode = /^s/i.test(tag) && !SCRIPT_TYPE.test(attributes) && code.trim() !== '' && !holdsMark(code);
  if (!isCode) return element;
  if (elements.size > MAX_REMEMBERED) elements.clear();
  return getOrInsert(
    elements,
    element,
    () => `<${tag}${attributes}>${/^script$/i.test(tag) ? minifyCode('js', code) : minifyCode('css', code)}</${tag}>`,
  );
}

/**
 * Minifies the layout of a page. Ordinary markup takes a fast path that shows the same as the library's result,
 * in a hundredth of the time.
 */
export function minifyHtml(html: string): string | Promise<string> {
  if (html.includes('space') && KEEPS_SPACE.test(html)) return html;
  if (ODD_MARKUP.test(html)) return LONG_SPACE.test(html) ? html : minifyWithLibrary(html);
  let minified = '';
  let plain = '';
  let position = 0;
  SPECIAL.lastIndex = 0;
  for (let match = SPECIAL.exec(html); match; match = SPECIAL.exec(html)) {
    const [element, tag, attributes = '', code = ''] = match;
    plain += html.slice(position, match.index);
    position = match.index + element.length;
    if (tag === undefined && !KEPT_COMMENT.test(element)) continue;
    minified +=
      plain.replace(LOOSE_SPACE, ' ') + (tag === undefined ? element : minifyElement(element, tag, attributes, code));
    plain = '';
  }
  return (minified + (plain + html.slice(position)).replace(LOOSE_SPACE, ' ')).replace(/^ /, '');
}
