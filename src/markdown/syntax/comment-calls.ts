import { callOf } from '../calls/calls.ts';
import { tagsNamed } from '../calls/tag-pairs.ts';
import type { Construct, RawSource, TextRange } from '../construct.ts';
import { matchesOutsideCode } from '../hidden-text.ts';

/** The start of a call of `comment`, in any syntax. It captures what comes before the name. */
export const COMMENT_OPENING = /(\{[{%][<%-]?\s{0,20}|<|::: *\{? *\.?|[!?]{3}\+? ?)comment(?![\w-])/gi;

/** A comment that is never closed hides the rest of the page, as `%%` does. */
function restFrom({ text, note }: RawSource, start: number): TextRange {
  const message =
    'this comment is never closed, so the rest of the page is left out. Close the comment, or put its tag in backticks.';
  note('unclosed-comment', 'warning', start, message);
  return [start, text.length];
}

/** Finds `{% comment %}`, `{{< comment >}}` and `<Comment>`. */
function tagRanges(source: RawSource): TextRange[] {
  const ranges: TextRange[] = [];
  for (const { start, end, role, closer, isPaired, args } of tagsNamed(source, 'comment')) {
    const last = ranges.at(-1);
    if (closer) ranges.push([start, closer.end]);
    // A closing tag that is left over ends a comment that had another inside it.
    else if (role === 'closing' && !isPaired && last) ranges[ranges.length - 1] = [last[0], end];
    else if (role === 'opening' && Object.keys(args).length === 0) return [...ranges, restFrom(source, start)];
  }
  return ranges;
}

/** Finds `::: comment` and `!!! comment`. */
function blockRanges(source: RawSource): TextRange[] {
  const { text, blocks } = source;
  if (!/:::|[!?]{3}/.test(text)) return [];
  const closed = blocks().flatMap(({ token, start, end }): TextRange[] => {
    if (callOf(token)?.name.toLowerCase() !== 'comment') return [];
    const opening = start + text.slice(start, end).search(/:::|[!?]{3}/);
    // The closing line of a `:::` block is not among the lines of its token.
    const last = text[opening] === ':' ? `${text}\n`.indexOf('\n', end) : text.slice(0, end).trimEnd().length;
    return [[opening, last]];
  });
  const unclosed = matchesOutsideCode(source, /(?<=^[ \t>]{0,80}):{3,} *comment *$/gim).find(
    ({ index }) => !closed.some(([start, end]) => start <= index && index < end),
  );
  return unclosed ? [...closed, restFrom(source, unclosed.index)] : closed;
}

/** `{% comment %}…{% endcomment %}` and the other calls of `comment`. They are removed like `%%…%%`. */
export const commentCalls: Construct = {
  name: 'components',
  mayBeIn: ({ text }, { hasOwnComment }) =>
    !hasOwnComment && text.includes('omment') && text.search(COMMENT_OPENING) >= 0,
  hide: (source) => [...tagRanges(source), ...blockRanges(source)],
  startsAt: {},
};
