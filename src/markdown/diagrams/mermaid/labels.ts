import { getOrInsert, lazy } from '../../../base/collections.ts';

// Patterns with Unicode classes are slow to compile, so in this folder they are lazy: most sites have no diagram.

/** Letters, digits, emoji and the punctuation that has no meaning to Mermaid, Markdown or the static library. */
const PLAIN_TEXT = lazy(
  () => /^[\p{L}\p{M}\p{N}\p{Extended_Pictographic} .,:!?'/+=%@&_()[\]{}|–—…’“”→，。、：！？（）-]+$/u,
);
/** An icon, emphasis, a list item, a link, a comment or an HTML entity. */
const MARKUP = lazy(
  () => /fa[a-z]?:fa-|(?<![\p{L}\p{N}])_|^(?:[-+]|\d+[.)])(?: |$)|^[-=_ ]+$|\]\(|\]:|%%|&\w|:\/\/|www\.|\S@/u,
);

/** A label as the static library takes it. Null unless it is plain text. Only `<br>` may break its lines. */
export function plainLabel(typed: string, allowsBreaks = true): string | null {
  const lines = typed.split(/<br ?\/?>/).map((line) => line.trim().replace(/ +/g, ' '));
  const isPlain = lines.every((line) => PLAIN_TEXT().test(line) && !MARKUP().test(line));
  return isPlain && (allowsBreaks || lines.length === 1) ? lines.join('<br>') : null;
}

/** Gives the names in a diagram the ids `n0`, `n1` and so on, which the static library cannot misread. */
export function idGenerator(): (name: string) => string {
  const ids = new Map<string, string>();
  return (name) => getOrInsert(ids, name, () => `n${ids.size}`);
}
