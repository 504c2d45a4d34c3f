import type { MarkdownIt, Token } from 'markdown-it';
import { lineCounter } from '../../source/files/decode.ts';
import type { ParseEnv } from '../construct.ts';
import type { MarkedLine } from '../document.ts';
import { markTags } from '../html/trace-marks.ts';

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
  let line = env.firstLine;
  const rendered = tokens.map((token, index) => {
    const { type, map, children } = token;
    if (map) line = env.firstLine + map[0];
    if (type === 'inline') return markLines(renderer.renderInline(children ?? [], options, env), line, lines);
    const html =
      renderer.rules[type]?.(tokens, index, options, env, renderer) ?? renderer.renderToken(tokens, index, options);
    if (type === 'html_block') return markLines(html, line, lines);
    // The code of a fence starts on the line after it.
    const code = type === 'fence' ? /<code\b[^<>]*>/.exec(html) : null;
    const end = code ? code.index + code[0].length : html.length;
    return markTags(html.slice(0, end), () => lines.push({ line }) - 1) + markLines(html.slice(end), line + 1, lines);
  });
  return rendered.join('');
}
