import type ValueParser from 'postcss-value-parser';
import { lazyLibrary } from '../../base/libraries.ts';

const valueParser = lazyLibrary<typeof ValueParser>('postcss-value-parser');

const MAY_HOLD_URL = /url\(|image-set\(|@import/i;
const URL_FUNCTION = /^(?:url|(?:-webkit-)?image-set)$/i;

/** The words and strings that are URLs, in the order written. `inside` is the function that holds these nodes. */
function* urlsAmong(nodes: readonly ValueParser.Node[], inside = ''): Generator<ValueParser.Node> {
  let before = '';
  for (const node of nodes) {
    if (node.type === 'function') yield* urlsAmong(node.nodes, node.value.replace(/.*[;{}]/s, ''));
    else if (node.type === 'string' && (URL_FUNCTION.test(inside) || /@import$/i.test(before))) yield node;
    else if (node.type === 'word' && /^url$/i.test(inside)) yield node;
    if (node.type !== 'space' && node.type !== 'comment') before = node.value;
  }
}

/** Changes each URL in a style sheet. Comments and other strings stay as they are. */
export function rewriteCssUrls(css: string, change: (url: string) => string): string {
  if (!MAY_HOLD_URL.test(css)) return css;
  let rewritten = '';
  let position = 0;
  // The library only knows `url(` in lower case.
  const { nodes } = valueParser()(css.replace(/\burl\(/gi, 'url('));
  for (const { type, value, sourceIndex } of urlsAmong(nodes)) {
    const start = sourceIndex + (type === 'string' ? 1 : 0);
    rewritten += css.slice(position, start) + change(value);
    position = start + value.length;
  }
  return rewritten + css.slice(position);
}
