import type ValueParser from 'postcss-value-parser';
import { lazyLibrary } from '../../base/libraries.ts';

const valueParser = lazyLibrary<typeof ValueParser>('postcss-value-parser');

const MAY_CONTAIN_URL = /url\(|image-set\(|@import/i;
const URL_FUNCTION = /^(?:url|(?:-webkit-)?image-set)$/i;

/** Yields the nodes that are URLs, in source order. `inside` is the name of the enclosing CSS function. */
function* urlsAmong(nodes: readonly ValueParser.Node[], inside = ''): Generator<ValueParser.Node> {
  let before = '';
  for (const node of nodes) {
    if (node.type === 'function') yield* urlsAmong(node.nodes, node.value.replace(/.*[;{}]/s, ''));
    else if (node.type === 'string' && (URL_FUNCTION.test(inside) || /@import$/i.test(before))) yield node;
    else if (node.type === 'word' && /^url$/i.test(inside)) yield node;
    if (node.type !== 'space' && node.type !== 'comment') before = node.value;
  }
}

/** Rewrites each URL in a stylesheet. Comments and other strings are unchanged. */
export function rewriteCssUrls(css: string, change: (url: string) => string): string {
  if (!MAY_CONTAIN_URL.test(css)) return css;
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
