import { minifyCode } from '../assets/compiler.ts';
import { getOrInsert } from '../base/collections.ts';
import { lazyLibrary } from '../base/libraries.ts';
import { containsMarker } from '../render/values.ts';
import { collapseWhitespace } from './collapse-whitespace.ts';

const minifier = lazyLibrary<typeof import('html-minifier-terser')>('html-minifier-terser');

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

/** Minifies a comment, or an element whose content is not markup. Both it and the result hold one UTF-8 byte in each character. */
function minifyRaw([element, tag, attributes = '', code = '']: RegExpExecArray): string {
  if (tag === undefined) return KEPT_COMMENT.test(element) ? element : '';
  const isCode = code !== '' && /^s/i.test(tag) && !SCRIPT_TYPE.test(attributes) && code.trim() !== '';
  if (!isCode || containsMarker(code)) return element;
  // An inline script or style in `base` is the same on every page.
  if (elements.size > MAX_CACHED) elements.clear();
  return getOrInsert(elements, element, () => {
    const minified = minifyCode(/^script$/i.test(tag) ? 'js' : 'css', Buffer.from(code, 'latin1').toString());
    return `<${tag}${attributes}>${Buffer.from(minified).toString('latin1')}</${tag}>`;
  });
}

/** Minifies a page's layout. Ordinary markup takes a fast path that is equivalent to the library and 100x faster. */
export function minifyHtml(html: string): string | Buffer | Promise<string> {
  if ((html.includes('white-space') || html.includes('xml:space')) && KEEPS_SPACE.test(html)) return html;
  return collapseWhitespace(html, minifyRaw) ?? (LONG_SPACE.test(html) ? html : minifyWithLibrary(html));
}
