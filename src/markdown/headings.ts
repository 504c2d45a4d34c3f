import GithubSlugger from 'github-slugger';
import type { Token } from 'markdown-it';
import type { Heading } from './document.ts';

const CUSTOM_ID = /\{#([^\s{}]+)\}$/;

/** The words of some inline tokens, without their markup. */
export function textOfTokens(tokens: readonly Token[]): string {
  let text = '';
  for (const { type, content } of tokens) {
    if (type === 'text' || type === 'code_inline' || type === 'slot') text += content;
    else if (type === 'softbreak' || type === 'hardbreak') text += ' ';
  }
  return text;
}

function takeCustomId(children: readonly Token[]): string | null {
  const last = children.at(-1);
  const match = last?.type === 'text' ? CUSTOM_ID.exec(last.content) : null;
  if (!last || !match) return null;
  last.content = last.content.slice(0, match.index).trimEnd();
  return match[1] as string;
}

/** Gives each heading its `{#id}`, else the id that GitHub would, and lists them. */
export function identifyHeadings(tokens: readonly Token[]): Heading[] {
  const headings: Heading[] = [];
  const slugs = new GithubSlugger();
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index] as Token;
    if (token.type !== 'heading_open') continue;
    const children = tokens[index + 1]?.children ?? [];
    const customId = takeCustomId(children);
    const title = textOfTokens(children).trim();
    const id = customId ?? (slugs.slug(title) || slugs.slug('section'));
    if (customId !== null) slugs.occurrences[customId] ??= 0;
    token.attrSet('id', id);
    headings.push({ id, title, level: Number(token.tag[1]) });
  }
  return headings;
}
