import type { StateBlock } from 'markdown-it';
import { getOrInsert } from '../../base/collections.ts';
import { type Construct, INTERRUPTS, lineStartingWith, setInline } from '../construct.ts';

const MARKED_TAG =
  /^(<[a-z][\w-]*(?:\s[^<>]{0,500}?)?)\smarkdown(?:=(["']?)(?:1|block|span)\2)?(?=[\s>])([^<>]{0,500}>)(.*)$/i;

const INLINE_TAG = /^<(?:span|small|kbd|a|b|i|em|strong)(?:\s[^<>]*)?>$/;
const openByState = new WeakMap<StateBlock, string[]>();

/** The closing tags of the open `markdown="1"` elements. */
function openIn(state: StateBlock): string[] {
  return getOrInsert(openByState, state, () => []);
}

/** Makes the tag its own block, so that what follows is Markdown. Text on the same line is parsed inline with it. */
function readMarkedTag(state: StateBlock, line: number, limit: number, silent: boolean): boolean {
  const [, start, , end, rest] = MARKED_TAG.exec(lineStartingWith(state, line, '<') ?? '') ?? [];
  if (start === undefined) return false;
  if (silent) return true;
  const isInline = rest !== '' || /^<(?:p|h\d|span|summary|figcaption|dt)\b/i.test(start);
  let last = line + 1;
  const closing = `</${/\w+/.exec(start)?.[0]}`;
  const hasClosing = (other: number): boolean =>
    state.src.slice(state.bMarks[other], state.eMarks[other]).includes(closing);
  while (isInline && last < limit && !state.isEmpty(last) && !hasClosing(last - 1)) last++;
  if (!isInline) openIn(state).push(`${closing}>`);
  const content = `${start}${end}${rest}\n${state.getLines(line + 1, last, state.blkIndent, true)}`;
  if (isInline) setInline(state.push('inline', '', 0), content, line, last);
  else Object.assign(state.push('html_block', '', 0), { content, map: [line, last] });
  state.line = last;
  return true;
}

/**
 * A line of raw HTML normally swallows the lines below it. Inside a `markdown="1"` element, an inline tag such as
 * `<span>` starts a paragraph instead, and the lines after the element's closing tag are Markdown too.
 */
function readInside(state: StateBlock, line: number, limit: number): boolean {
  const closing = openIn(state).at(-1);
  const typed = lineStartingWith(state, line, '<') ?? '';
  if (closing === undefined || (typed !== closing && !INLINE_TAG.test(typed))) return false;
  let last = line + 1;
  if (typed === closing) {
    openIn(state).pop();
    Object.assign(state.push('html_block', '', 0), { content: `${typed}\n`, map: [line, last] });
  } else {
    while (last < limit && !state.isEmpty(last) && lineStartingWith(state, last, '<') !== closing) last++;
    state.push('paragraph_open', 'p', 1).map = [line, last];
    setInline(state.push('inline', '', 0), state.getLines(line, last, state.blkIndent, false).trim(), line, last);
    state.push('paragraph_close', 'p', -1);
  }
  state.line = last;
  return true;
}

/** Parses the content of an HTML element with `markdown="1"` as Markdown. */
export const markdownInHtml: Construct = {
  name: 'attributes',
  mayBeIn: ({ text }, { html }) => html && text.includes('kdown') && / markdown[=>]/.test(text),
  startsAt: { block: '<' },
  use(md) {
    md.block.ruler.before('html_block', 'markdown_in_html', readMarkedTag, INTERRUPTS);
    md.block.ruler.before('html_block', 'inside_markdown_in_html', readInside);
  },
};
