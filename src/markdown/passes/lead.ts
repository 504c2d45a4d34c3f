import type { Token } from 'markdown-it';
import { parseDate } from '../../source/dates.ts';
import { tagListOf } from '../../source/fields.ts';
import type { Lead, ParsedHeading } from '../document.ts';
import { textOfTokens } from './headings.ts';

/** A heading and a paragraph are each three tokens: open, inline and close. */
const BLOCK_LENGTH = 3;
const MAX_WORDS_IN_TAG = 5;

/** The lines of a paragraph, if each one is entirely in italics. Otherwise an empty list. */
function emphasisedLines(tokens: readonly Token[]): { text: string; tokens: Token[] }[] {
  const inline = tokens[1];
  if (tokens[0]?.type !== 'paragraph_open' || !inline || !/^[*_]/.test(inline.content)) return [];
  const lines: Token[][] = [[]];
  for (const child of inline.children ?? []) {
    if (child.type === 'softbreak' || child.type === 'hardbreak') lines.push([]);
    else if (child.type !== 'text' || child.content !== '') lines.at(-1)?.push(child);
  }
  const isEmphasised = (line: Token[]): boolean => line.map(({ type }) => type).join() === 'em_open,text,em_close';
  return lines.every(isEmphasised) ? lines.map((line) => ({ text: textOfTokens(line), tokens: line })) : [];
}

/** The tags in a line such as `Java, JavaScript`. Empty if the line looks like a sentence. */
function tagsIn(text: string): string[] {
  const names = tagListOf(text);
  const longest = names.reduce((most, name) => Math.max(most, name.split(' ').length), 0);
  const isSentence =
    longest > (/[.!?:]$/.test(text) ? 1 : MAX_WORDS_IN_TAG) || (names.length === 1 && /[.!?:]$/.test(text));
  return isSentence ? [] : names;
}

/** Removes a leading `#` heading, date line and tags line from the tokens, and returns them. */
export function takeLead(
  tokens: Token[],
  headings: ParsedHeading[],
  firstLine: number,
  render: (tokens: Token[]) => string,
): Lead {
  const lead: Lead = { heading: null, date: null, tags: null };
  // A comment for a linter or an editor may come before the title.
  const start = tokens.findIndex(
    ({ type, content }) => type !== 'html_block' || !/^<!--(?:(?!-->)[\s\S])*-->\s*$/.test(content),
  );
  if (start < 0) return lead;
  const take = (): Token[] => tokens.splice(start, BLOCK_LENGTH);
  const nextLines = (): ReturnType<typeof emphasisedLines> =>
    emphasisedLines(tokens.slice(start, start + BLOCK_LENGTH));

  const [first] = headings;
  const isTitle = tokens[start]?.tag === 'h1' || (first?.level === 1 && tokens[start]?.meta?.heading === first);
  if (isTitle && first?.title) {
    headings.shift();
    const { title: text, id, innerHtml, texTitle } = first;
    lead.heading = { text, id, html: render(take()), innerHtml, texTitle };
  }

  const [dateLine, joinedLine, surplus] = nextLines();
  if (!dateLine || surplus || parseDate(dateLine.text) === 'unknown' || /^\d{1,6}$/.test(dateLine.text)) return lead;
  if (joinedLine && tagsIn(joinedLine.text).length === 0) return lead;
  const asParagraph = (line: { tokens: Token[] }): string => `<p>${render(line.tokens)}</p>\n`;
  lead.date = { text: dateLine.text, line: firstLine + (take()[0]?.map?.[0] ?? 0), html: asParagraph(dateLine) };

  const following = joinedLine ? [joinedLine] : nextLines();
  const [tagsLine] = following;
  const names = tagsLine && following.length === 1 ? tagsIn(tagsLine.text) : [];
  if (!tagsLine || names.length === 0) return lead;
  if (!joinedLine) take();
  lead.tags = { names, html: asParagraph(tagsLine) };
  return lead;
}
