import type { CallPosition } from '../markdown/document.ts';
import { OPTIONAL_MARK } from '../markdown/html/trace-marks.ts';

const INLINE_ELEMENTS =
  'a|abbr|audio|b|bdi|br|button|cite|code|data|del|dfn|em|i|img|input|ins|kbd|label|mark|math|output|picture|q|ruby|s|samp|small|span|strong|sub|sup|svg|time|u|var|wbr';
const STARTS_AS_BLOCK = new RegExp(
  String.raw`^${OPTIONAL_MARK}<(?!(?:${INLINE_ELEMENTS}|\w+-[\w-]+)[\s/>])[a-z!]`,
  'i',
);
const [LEAVE, RESUME] = ['\0<', '\0>'];

/** Fits a component's output to its call: inline content on its own line gets a `<p>`, and a block ends one. */
export function fitted(printed: string, setting: CallPosition): string {
  const html = printed.trim();
  if (html === '' || setting === 'inline' || setting === 'html') return html;
  if (STARTS_AS_BLOCK.test(html)) return setting === 'block' ? `${html}\n` : `${LEAVE}${html}\n${RESUME}`;
  return setting === 'block' ? `<p>${html}</p>\n` : html;
}

/** Closes and reopens the paragraphs that blocks have interrupted, and drops the empty ones. */
export function withWholeParagraphs(html: string): string {
  if (!html.includes('\0')) return html;
  return html
    .replace(/(?:\0>|<p(?: dir="\w+")?>)\s*\0<|\0>\s*<\/p>\n?/g, '')
    .replaceAll(LEAVE, '</p>\n')
    .replaceAll(RESUME, '<p>');
}
