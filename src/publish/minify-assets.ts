import type CleanCss from 'clean-css';
import { lazyLibrary } from '../base/libraries.ts';

const cleanCss = lazyLibrary<typeof CleanCss>('clean-css');
const terser = lazyLibrary<typeof import('terser')>('terser');

const STRING = String.raw`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'`;
// A comment between two tokens can be all that parts them, and one that starts with `!` is a licence.
const SPARE_COMMENT = new RegExp(String.raw`(${STRING}|url\([^"')]*\))|(?<=^|[\s;{}])/\*(?!!)[\s\S]*?\*/`, 'g');
const FILLER = new RegExp(String.raw`(${STRING})|/\*[\s\S]*?\*/|[\s;]+`, 'g');

/** What a style sheet says, without its comments, white space and last semicolons. */
function essenceOf(css: string): string {
  return css.replace(FILLER, '$1');
}

/** Minifies CSS. clean-css drops some newer syntax without a word, so a result that lost anything is not used. */
export function minifyCss(css: string): string {
  try {
    const { styles, errors, warnings } = new (cleanCss())({ level: 0, inline: false, rebase: false }).minify(
      css.replace(SPARE_COMMENT, '$1'),
    );
    return errors.length + warnings.length === 0 && essenceOf(styles) === essenceOf(css) ? styles : css;
  } catch {
    return css;
  }
}

/** Minifies JavaScript. Code that cannot be read stays as it is. */
export function minifyJs(js: string): string {
  try {
    return terser().minify_sync(js, { compress: false }).code ?? js;
  } catch {
    return js;
  }
}
