import type { MarkdownIt, StateBlock, StateInline, Token } from 'markdown-it';
import type { Construct } from '../construct.ts';

const PLAIN_WEB_URL = /^https?:\/\/[a-z\d.-]{1,63}(?:\/[\w;/?:@&=+$,.!~*()#-]*)?$/;
const PLAIN_LOCAL_URL = /^(?!\/\/)[\w/.#-]*$/;
const BASE64_IMAGE = /^data:image\/[a-z+]+;base64,[\w+/=]*$/;
const MAY_CONTAIN_LINK = /@(?<=\S@)[^\s@]{0,255}\.\S|:\/\/|www\.|mailto:/i;
// Where markdown-it's own inline rules start. It also stops at a dozen other characters, for the sake of plugins.
const OWN_STARTS = '\n&*<[\\]_`~';
// The rules that start at these never read past a closing bracket.
const HARMLESS_IN_LABEL = /[\n&*_~]/g;

function classOf(characters: string): string {
  return characters.replace(/[\\\]^-]/g, '\\$&');
}

/** Alternatives for a `!` that starts no image, and a `:` that is not part of `://`. */
function loneMarks(starts: string): string {
  return (starts.includes('!') ? '' : '|!(?!\\[)') + (starts.includes(':') ? '' : '|:(?!//)');
}

/** Reads text up to the next place where a rule can start. */
function textRule(starts: string): (state: StateInline, silent: boolean) => boolean {
  // The repeat is bounded to keep the regular expression's stack small. A longer text takes several calls.
  const text = new RegExp(`(?:[^${classOf(`${OWN_STARTS}!:${starts}`)}]+${loneMarks(starts)}){0,100}`, 'y');
  return (state, silent) => {
    text.lastIndex = state.pos;
    text.test(state.src);
    const end = Math.min(text.lastIndex, state.posMax);
    if (end === state.pos) return false;
    if (!silent) state.pending += state.src.slice(state.pos, end);
    state.pos = end;
    return true;
  };
}

/** Matches text and whole code spans, up to the closing bracket. */
function plainLabelPattern(starts: string): RegExp {
  const text = `[^${classOf(`${OWN_STARTS.replace(HARMLESS_IN_LABEL, '')}:${starts}`)}]*`;
  return new RegExp(`${text}(?:\`[^\`]+\`(?!\`)${text})*\\]`, 'y');
}

function startsWithLetter(state: StateBlock, line: number): boolean {
  const code = state.src.charCodeAt((state.bMarks[line] as number) + (state.tShift[line] as number)) | 32;
  return code >= 97 && code <= 122;
}

/** Lines that all start with a letter can only be a paragraph, so the other block rules need not be tried. */
function readPlainParagraph(state: StateBlock, first: number, limit: number): boolean {
  if ((state.sCount[first] as number) - state.blkIndent >= 4) return false;
  let end = first;
  for (; end < limit && !state.isEmpty(end); end++) if (!startsWithLetter(state, end)) return false;
  state.line = end;
  state.push('paragraph_open', 'p', 1).map = [first, end];
  const inline = state.push('inline', '', 0);
  inline.content = state.md.utils.asciiTrim(state.getLines(first, end, state.blkIndent, false));
  inline.map = [first, end];
  inline.children = [];
  state.push('paragraph_close', 'p', -1);
  return true;
}

function mayContainBareLink({ type, content, children }: Token): boolean {
  if (type !== 'inline' || !MAY_CONTAIN_LINK.test(content)) return false;
  let isInLink = false;
  for (const child of children ?? []) {
    if (child.type === 'link_open' || child.type === 'link_close') isInLink = child.nesting > 0;
    else if (child.type === 'text' && !isInLink && MAY_CONTAIN_LINK.test(child.content)) return true;
  }
  return false;
}

/** Skips work in markdown-it that cannot change its result. */
export function useFastRules(md: MarkdownIt, constructs: readonly Construct[]): void {
  const startsOf = (kind: 'inline' | 'block'): string =>
    constructs.map(({ startsAt }) => startsAt?.[kind] ?? '').join('');
  const starts = startsOf('inline');
  if (constructs.some(({ startsAt }) => !startsAt) || /[a-z]/i.test(starts + startsOf('block'))) return;
  md.inline.ruler.at('text', textRule(starts));

  const normalizeLink = md.normalizeLink.bind(md);
  md.normalizeLink = (url) =>
    PLAIN_WEB_URL.test(url) || PLAIN_LOCAL_URL.test(url) || BASE64_IMAGE.test(url) ? url : normalizeLink(url);

  const normalizeLinkText = md.normalizeLinkText.bind(md);
  md.normalizeLinkText = (url) => (PLAIN_WEB_URL.test(url) && !url.includes('xn--') ? url : normalizeLinkText(url));

  const plainLabel = plainLabelPattern(starts);
  const { parseLinkLabel } = md.helpers;
  md.helpers.parseLinkLabel = (state, start, disableNested) => {
    plainLabel.lastIndex = start + 1;
    const isPlain = state.level < 50 && plainLabel.test(state.src) && plainLabel.lastIndex <= state.posMax;
    return isPlain ? plainLabel.lastIndex - 1 : parseLinkLabel(state, start, disableNested);
  };

  md.block.ruler.before('table', 'plain_paragraph', readPlainParagraph);

  // Linkify scans the source of every paragraph, and is slowed down by the URL of each ordinary link.
  const linkify = md.core.ruler.__rules__.find(({ name }) => name === 'linkify')?.fn;
  md.core.ruler.at('linkify', (state) => {
    const { tokens } = state;
    state.tokens = tokens.filter(mayContainBareLink);
    linkify?.(state);
    state.tokens = tokens;
  });
}
