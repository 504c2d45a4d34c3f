import type { MarkdownIt, StateCore, Token } from 'markdown-it';
import { titleFromName } from '../source/names.ts';
import { useFootnotes } from './footnotes.ts';
import { escapeHtml } from './html-text.ts';

const ALERT = /^\[!(note|tip|important|warning|caution)\](?:[ \t]+(.*))?(?:\n|$)/i;
const TASK = /^\[([ xX])\][ \t]+(?=\S)/;

function rawHtml(state: StateCore, html: string): Token {
  const token = new state.Token('trusted_html', '', 0);
  token.content = html;
  return token;
}

function markAlert(state: StateCore, index: number, inline: Token): void {
  const [marker, typedKind = '', title] = ALERT.exec(inline.content) ?? [];
  if (marker === undefined) return;
  const { tokens } = state;
  const opening = tokens[index] as Token;
  let end = index + 1;
  while (tokens[end]?.level !== opening.level) end++;
  const kind = typedKind.toLowerCase();
  const heading = escapeHtml(title?.trim() || titleFromName(kind));
  opening.type = 'trusted_html';
  opening.tag = 'div';
  opening.content = `<div class="markdown-alert markdown-alert-${kind}">\n<p class="markdown-alert-title">${heading}</p>\n`;
  (tokens[end] as Token).tag = 'div';
  inline.content = inline.content.slice(marker.length);
  if (inline.map) inline.map = [inline.map[0] + 1, inline.map[1]];
  if (inline.content === '') for (const paragraph of [index + 1, index + 3]) (tokens[paragraph] as Token).hidden = true;
}

function markTask(state: StateCore, item: Token, inline: Token): void {
  const [marker, tick] = TASK.exec(inline.content) ?? [];
  if (marker === undefined) return;
  const status = tick === ' ' ? 'aria-label="To do"' : 'checked aria-label="Done"';
  item.attrJoin('class', 'task-list-item');
  inline.content = inline.content.slice(marker.length);
  inline.children = [rawHtml(state, `<input type="checkbox" disabled ${status}> `)];
}

function markAlertsAndTasks(state: StateCore): void {
  const { tokens } = state;
  for (let index = 0; index < tokens.length - 2; index++) {
    const token = tokens[index] as Token;
    const inline = tokens[index + 2] as Token;
    if (inline.content[0] !== '[' || tokens[index + 1]?.type !== 'paragraph_open') continue;
    if (token.type === 'blockquote_open') markAlert(state, index, inline);
    else if (token.type === 'list_item_open') markTask(state, token, inline);
  }
}

/** GitHub links `www.example.com`, but not `//example.com` or a bare `main.rs`. */
function useAutolinks(md: MarkdownIt): void {
  md.linkify.add('//', null).add('www.', {
    validate: (text, position, self) => {
      const rest = self.re.get_relative_proto_validator();
      rest.lastIndex = position;
      return rest.exec(text)?.[0].length ?? 0;
    },
    normalize: (match) => {
      match.url = `http://${match.url}`;
    },
  });
}

/** Adds what GitHub adds to CommonMark and markdown-it lacks: alerts, task lists, footnotes and `www.` links. */
export function useGitHubExtensions(md: MarkdownIt): void {
  useFootnotes(md);
  md.core.ruler.before('inline', 'alerts_and_tasks', markAlertsAndTasks);
  md.renderer.rules.trusted_html = (tokens, index) => (tokens[index] as Token).content;
  useAutolinks(md);
}
