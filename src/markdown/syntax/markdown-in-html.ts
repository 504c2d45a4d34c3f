import type { StateBlock } from 'markdown-it';
import type { Construct } from '../construct.ts';
import { INTERRUPTS, lineStartingWith } from '../construct.ts';

const MARKED_TAG =
  /^(<[a-z][\w-]*(?:\s[^<>]{0,500}?)?)\smarkdown(?:=(["']?)(?:1|block|span)\2)?(?=[\s>])([^<>]{0,500}>)(.*)$/i;

/** The tag is a block by itself, so that what follows is read as Markdown. Text on its own line is read with it, inline. */
function readMarkedTag(state: StateBlock, line: number, limit: number, silent: boolean): boolean {
  const [, start, , end, rest] = MARKED_TAG.exec(lineStartingWith(state, line, '<') ?? '') ?? [];
  if (start === undefined) return false;
  if (silent) return true;
  const isInline = rest !== '' || /^<(?:p|h\d|span|summary|figcaption|dt)\b/i.test(start);
  state.env[`opened ${/[\w-]+/.exec(start)?.[0]}`] = true;
  let last = line + 1;
  const closing = `</${/\w+/.exec(start)?.[0]}`;
  const holdsClosing = (other: number): boolean =>
    state.src.slice(state.bMarks[other], state.eMarks[other]).includes(closing);
  while (isInline && last < limit && !state.isEmpty(last) && !holdsClosing(last - 1)) last++;
  const content = `${start}${end}${rest}\n${state.getLines(line + 1, last, state.blkIndent, true)}`;
  Object.assign(state.push(isInline ? 'inline' : 'html_block', '', 0), {
    content,
    map: [line, last],
    children: isInline ? [] : null,
  });
  state.line = last;
  return true;
}

/** A line of raw HTML would take those below it along, which after such a tag's end are Markdown too. */
function readClosingTag(state: StateBlock, line: number): boolean {
  const typed = lineStartingWith(state, line, '<') ?? '';
  const name = /^<\/([\w-]+)>$/.exec(typed)?.[1];
  if (name === undefined || !(state.env[`opened ${name}`] as boolean | undefined)) return false;
  Object.assign(state.push('html_block', '', 0), { content: `${typed}\n`, map: [line, line + 1] });
  state.line = line + 1;
  return true;
}

/** Raw HTML with `markdown="1"` holds Markdown. */
export const markdownInHtml: Construct = {
  name: 'attributes',
  mayBeIn: ({ text }, { html }) => html && text.includes(' markdown') && / markdown[=>]/.test(text),
  startsAt: { block: '<' },
  use(md) {
    md.block.ruler.before('html_block', 'markdown_in_html', readMarkedTag, INTERRUPTS);
    md.block.ruler.before('html_block', 'end_of_markdown_in_html', readClosingTag);
  },
};
