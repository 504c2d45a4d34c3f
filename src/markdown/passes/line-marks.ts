import type { MarkdownIt, Token } from 'markdown-it';
import { lineCounter } from '../../source/files/decode.ts';
import type { ParseEnv } from '../construct.ts';
import type { MarkedLine } from '../document.ts';
import type { OffsetToken } from '../fast/fast-states.ts';
import { markTags } from '../html/trace-marks.ts';

/** How many tokens can open before the text of a footnote. */
const LOOK_AHEAD = 6;

/** Marks the tags of some HTML that has the same line breaks as its source, and adds their lines to `lines`. */
export function markLines(html: string, firstLine: number, lines: MarkedLine[]): string {
  const lineOf = lineCounter(html, firstLine);
  return markTags(html, (_, offset) => lines.push({ line: lineOf(offset) }) - 1);
}

/** Renders tokens as markdown-it does, and marks each tag with the line of its token. */
export function renderWithLines(
  { renderer, options }: MarkdownIt,
  tokens: Token[],
  env: ParseEnv,
  lines: MarkedLine[],
): string {
  const renderAt = (list: Token[], index: number, line: number): string => {
    const { type } = list[index] as Token;
    const html =
      renderer.rules[type]?.(list, index, options, env, renderer) ?? renderer.renderToken(list, index, options);
    if (type === 'html_block' || type === 'html_inline') return markLines(html, line, lines);
    // The code of a fence starts on the line after it.
    const code = type === 'fence' ? /<code\b[^<>]*>/.exec(html) : null;
    const end = code ? code.index + code[0].length : html.length;
    return markTags(html.slice(0, end), () => lines.push({ line }) - 1) + markLines(html.slice(end), line + 1, lines);
  };
  let line = env.firstLine;
  const rendered = tokens.map(({ type, map, children, content }, index) => {
    // A footnote has no line of its own, and an alert's paragraph starts after its marker.
    const next = /^(?:footnote_(?:block_)?|paragraph_)open$/.test(type)
      ? tokens.slice(index, index + LOOK_AHEAD).find((token) => token.type === 'inline')
      : undefined;
    const [first] = next?.map ?? map ?? [];
    if (first !== undefined) line = env.firstLine + first;
    if (type !== 'inline') return renderAt(tokens, index, line);
    const [inner, lineOf] = [(children ?? []) as OffsetToken[], lineCounter(content, line)];
    return inner.map(({ offset = 0 }, position) => renderAt(inner, position, lineOf(Math.max(0, offset)))).join('');
  });
  return rendered.join('');
}
