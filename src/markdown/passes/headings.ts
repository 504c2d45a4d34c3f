import GithubSlugger from 'github-slugger';
import type { Token } from 'markdown-it';
import { callOf } from '../calls/calls.ts';
import type { ParsedHeading } from '../document.ts';

const CUSTOM_ID = /\{#([^\s{}]+)\}$/;

/** The plain text of a token. A call has none, except a bare `{% tag %}`, which the heading is probably about. */
function textOfToken(token: Token, isForId: boolean): string {
  const { type, content, meta } = token;
  if (type === 'text' || type === 'code_inline' || type === 'slot')
    return (isForId && (meta?.typed as string)) || content;
  if (type === 'softbreak' || type === 'hardbreak') return ' ';
  const call = callOf(token);
  if (call)
    return call.isOpenEnded && call.args[0] === undefined && call.typed?.[0].startsWith('{%') ? call.typed[0] : '';
  return (meta?.text as string | undefined) ?? '';
}

/** The plain text of inline tokens. */
export function textOfTokens(tokens: readonly Token[], isForId = false): string {
  let text = '';
  for (const token of tokens) text += textOfToken(token, isForId);
  return text;
}

function takeCustomId(children: readonly Token[]): string | null {
  const last = children.at(-1);
  const match = last?.type === 'text' ? CUSTOM_ID.exec(last.content) : null;
  if (!last || !match) return null;
  last.content = last.content.slice(0, match.index).trimEnd();
  return match[1] as string;
}

/** The headings that have math or a call, each with its inline token. */
type RichHeadings = Map<ParsedHeading, Token>;

/** Sets the `innerHtml` of such headings. Call it once their slots have been extracted. */
export function renderRichHeadings(rich: RichHeadings, render: (tokens: Token[]) => string): void {
  for (const [heading, inline] of rich) heading.innerHtml = render([inline]).trim();
}

/** Gives each heading its `{#id}`, or else the id that GitHub would give it, and returns the headings. */
export function identifyHeadings(
  tokens: readonly Token[],
  firstLine: number,
): { headings: ParsedHeading[]; rich: RichHeadings } {
  const rich: RichHeadings = new Map();
  const headings: ParsedHeading[] = [];
  const slugs = new GithubSlugger();
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index] as Token;
    if (token.type !== 'heading_open') continue;
    const children = tokens[index + 1]?.children ?? [];
    const customId = takeCustomId(children) ?? (token.attrGet('id') as string | null);
    const title = textOfTokens(children).trim();
    const id = customId ?? (slugs.slug(textOfTokens(children, true).trim()) || slugs.slug('section'));
    if (customId !== null) slugs.occurrences[customId] ??= 0;
    token.attrSet('id', id);
    const heading: ParsedHeading = { id, title, level: Number(token.tag[1]), line: firstLine + (token.map?.[0] ?? 0) };
    if (/\b(?:no_toc|unlisted)\b/.test(String(token.attrGet('class')))) heading.isUnlisted = true;
    headings.push(heading);
    if (!children.some(({ type, meta }) => type === 'call' || meta?.symbols !== undefined)) continue;
    rich.set(heading, tokens[index + 1] as Token);
    const parts = children.map((child) => (child.meta?.symbols as string | undefined) ?? textOfToken(child, false));
    heading.title = parts.join('').replace(/ {2,}/g, ' ').trim();
    if (heading.title !== title) heading.texTitle = title;
  }
  return { headings, rich };
}
