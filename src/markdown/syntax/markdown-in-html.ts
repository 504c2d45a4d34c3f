import type { StateBlock } from 'markdown-it';
import { getOrInsert } from '../../base/collections.ts';
import { type Construct, INTERRUPTS, lineStartingWith } from '../construct.ts';

const MARKED_TAG =
  /^(<[a-z][\w-]*(?:\s[^<>]{0,500}?)?)\smarkdown(?:=(["']?)(?:1|block|span)\2)?(?=[\s>])([^<>]{0,500}>)(.*)$/i;

const INLINE_TAG = /^<(?:span|small|kbd|a|b|i|em|strong)(?:\s[^<>]*)?>$/;
const openByState = new WeakMap<StateBlock, string[]>();

/** The closing tags of the marked elements that are open. */
function openIn(state: StateBlock): string[] {
  return getOrInsert(openByState, state, () => []);
}

/** The tag is a block by itself, so that what follows is read as Markdown. Text on its own line is read with it, inline. */
function readMarkedTag(state: StateBlock, line: number, limit: number, silent: boolean): boolean {
  const [, start, , end, rest] = MARKED_TAG.exec(lineStartingWith(state, line, '<') ?? '') ?? [];
  if (start === undefined) return false;
  if (silent) return true;
  const isInline = rest !== '' || /^<(?:p|h\d|span|summary|figcaption|dt)\b/i.test(start);
  let last = line + 1;
  const closing = `</${/\w+/.exec(start)?.[0]}`;
  const holdsClosing = (other: number): boolean =>
    state.src.slice(state.bMarks[other], state.eMarks[other]).includes(closing);
  while (isInline && last < limit && !state.isEmpty(last) && !holdsClosing(last - 1)) last++;
  if (!isInline) openIn(state).push(`${closing}>`);
  const content = `${start}${end}${rest}\n${state.getLines(line + 1, last, state.blkIndent, true)}`;
  Object.assign(state.push(isInline ? 'inline' : 'html_block', '', 0), {
    content,
    map: [line, last],
    children: isInline ? [] : null,
  });
  state.line = last;
  return true;
}

/**
 * A line of raw HTML would take those below it along. In such an element a `<span>` starts a paragraph instead, and
 * what follows its end is Markdown too.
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
    const content = state.getLines(line, last, state.blkIndent, false).trim();
    Object.assign(state.push('inline', '', 0), { content, map: [line, last], children: [] });
    state.push('paragraph_close', 'p', -1);
  }
  state.line = last;
  return true;
}

/** Raw HTML with `markdown="1"` holds Markdown. */
export const markdownInHtml: Construct = {
  name: 'attributes',
  mayBeIn: ({ text }, { html }) => html && text.includes('kdown') && / markdown[=>]/.test(text),
  startsAt: { block: '<' },
  use(md) {
    md.block.ruler.before('html_block', 'markdown_in_html', readMarkedTag, INTERRUPTS);
    md.block.ruler.before('html_block', 'inside_markdown_in_html', readInside);
  },
};
