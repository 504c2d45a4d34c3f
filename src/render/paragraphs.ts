import type { CallPosition } from '../markdown/document.ts';

const STARTS_AS_BLOCK =
  /^<(?!(?:a|abbr|audio|b|bdi|br|button|cite|code|data|del|dfn|em|i|img|input|ins|kbd|label|mark|math|output|picture|q|ruby|s|samp|small|span|strong|sub|sup|svg|time|u|var|wbr|\w+-[\w-]+)[\s/>])[a-z!]/i;
const [LEAVE, RESUME] = ['\0<', '\0>'];

/** Fits what a component printed to where its call stands: words get a paragraph, and a block leaves the one that it is in. */
export function fitted(printed: string, setting: CallPosition): string {
  const html = printed.trim();
  if (html === '' || setting === 'inline' || setting === 'html') return html;
  if (STARTS_AS_BLOCK.test(html)) return setting === 'block' ? `${html}\n` : `${LEAVE}${html}\n${RESUME}`;
  return setting === 'block' ? `<p>${html}</p>\n` : html;
}

/** Ends and starts the paragraphs that blocks have left, and drops those with nothing in them. */
export function withWholeParagraphs(html: string): string {
  if (!html.includes('\0')) return html;
  return html
    .replace(/(?:\0>|<p(?: dir="\w+")?>)\s*\0<|\0>\s*<\/p>\n?/g, '')
    .replaceAll(LEAVE, '</p>\n')
    .replaceAll(RESUME, '<p>');
}
