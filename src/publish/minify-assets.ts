import type CleanCss from 'clean-css';
import { lazyLibrary } from '../source/package.ts';

const cleanCss = lazyLibrary<typeof CleanCss>('clean-css');
const terser = lazyLibrary<typeof import('terser')>('terser');

/** What a style sheet says, without its comments, white space and last semicolons. */
function essenceOf(css: string): string {
  return css.replace(/("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')|\/\*[\s\S]*?\*\/|[\s;]+/g, '$1');
}

/** Minifies CSS. clean-css drops some newer syntax without a word, so a result that lost anything is not used. */
export function minifyCss(css: string): string {
  try {
    const { styles, errors, warnings } = new (cleanCss())({ level: 0, inline: false, rebase: false }).minify(css);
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
