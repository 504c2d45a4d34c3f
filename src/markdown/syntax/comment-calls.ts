import { callOf } from '../calls/calls.ts';
import { rangesOfPairs } from '../calls/tag-pairs.ts';
import type { Construct, RawSource, TextRange } from '../construct.ts';

/** The start of a call of `comment`, in any syntax. It captures what comes before the name. */
export const COMMENT_OPENING = /(\{[{%][<%-]?\s{0,20}|<|::: *\{? *\.?|[!?]{3}\+? ?)comment(?![\w-])/gi;

/** Finds `::: comment` and `!!! comment`. */
function blockRanges({ text, blocks }: RawSource): TextRange[] {
  if (!/:::|[!?]{3}/.test(text)) return [];
  return blocks().flatMap(({ token, start, end }): TextRange[] => {
    if (callOf(token)?.name.toLowerCase() !== 'comment') return [];
    const opening = start + text.slice(start, end).search(/:::|[!?]{3}/);
    // The closing line of a `:::` block is not among the lines of its token.
    const last = text[opening] === ':' ? `${text}\n`.indexOf('\n', end) : text.slice(0, end).trimEnd().length;
    return [[opening, last]];
  });
}

/** `{% comment %}…{% endcomment %}` and the other calls of `comment`. They are removed like `%%…%%`. */
export const commentCalls: Construct = {
  name: 'components',
  mayBeIn: ({ text }, { hasOwnComment }) =>
    !hasOwnComment && text.includes('omment') && text.search(COMMENT_OPENING) >= 0,
  hide: (source) => [...rangesOfPairs(source, 'comment'), ...blockRanges(source)],
  startsAt: {},
};
