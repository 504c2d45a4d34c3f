import type { MarkdownIt, StateBlock, StateInline, Token } from 'markdown-it';

const PLAIN_WEB_URL = /^https?:\/\/[a-z\d.-]{1,63}(?:\/[\w;/?:@&=+$,.!~*()#-]*)?$/;
const PLAIN_LOCAL_URL = /^(?!\/\/)[\w/.#-]*$/;
const BASE64_IMAGE = /^data:image\/[a-z+]+;base64,[\w+/=]*$/;
const MAY_HOLD_LINK = /\S@[^\s@]{0,255}\.\S|:\/\/|www\.|mailto:/i;
// Text and whole code spans, up to the closing bracket.
const PLAIN_LABEL = /[^[\]\\`<:]*(?:`[^`]+`(?!`)[^[\]\\`<:]*)*\]/y;
// Only these can start an inline rule. The library also stops at a dozen others, for plugins that gen does not use.
const RULE_START = /[\n&*<[\\\]_`~]|!\[|:\/\//g;

function skipText(state: StateInline, silent: boolean): boolean {
  RULE_START.lastIndex = state.pos;
  const found = RULE_START.test(state.src);
  const last = state.src.charCodeAt(RULE_START.lastIndex - 1);
  const isImage = last === 0x5b && RULE_START.lastIndex - 2 >= state.pos && state.src[RULE_START.lastIndex - 2] === '!';
  const length = last === 0x2f ? 3 : isImage ? 2 : 1;
  const end = found ? Math.min(RULE_START.lastIndex - length, state.posMax) : state.posMax;
  if (end === state.pos) return false;
  if (!silent) state.pending += state.src.slice(state.pos, end);
  state.pos = end;
  return true;
}

function startsWithLetter(state: StateBlock, line: number): boolean {
  const code = state.src.charCodeAt((state.bMarks[line] as number) + (state.tShift[line] as number)) | 32;
  return code >= 97 && code <= 122;
}

/** Lines that all start with a letter can be nothing but a paragraph, so a dozen rules need not be tried on each. */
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

function mayHoldBareLink({ type, content, children }: Token): boolean {
  if (type !== 'inline' || !MAY_HOLD_LINK.test(content)) return false;
  let isInLink = false;
  for (const child of children ?? []) {
    if (child.type === 'link_open' || child.type === 'link_close') isInLink = child.nesting > 0;
    else if (child.type === 'text' && !isInLink && MAY_HOLD_LINK.test(child.content)) return true;
  }
  return false;
}

/** Spares markdown-it work that cannot change its result. */
export function useFastRules(md: MarkdownIt): void {
  md.inline.ruler.at('text', skipText);

  const normalizeLink = md.normalizeLink.bind(md);
  md.normalizeLink = (url) =>
    PLAIN_WEB_URL.test(url) || PLAIN_LOCAL_URL.test(url) || BASE64_IMAGE.test(url) ? url : normalizeLink(url);

  const normalizeLinkText = md.normalizeLinkText.bind(md);
  md.normalizeLinkText = (url) => (PLAIN_WEB_URL.test(url) && !url.includes('xn--') ? url : normalizeLinkText(url));

  const { parseLinkLabel } = md.helpers;
  md.helpers.parseLinkLabel = (state, start, disableNested) => {
    PLAIN_LABEL.lastIndex = start + 1;
    const isPlain = state.level < 50 && PLAIN_LABEL.test(state.src) && PLAIN_LABEL.lastIndex <= state.posMax;
    return isPlain ? PLAIN_LABEL.lastIndex - 1 : parseLinkLabel(state, start, disableNested);
  };

  md.block.ruler.before('table', 'plain_paragraph', readPlainParagraph);

  // The library searches the source of every paragraph, where it finds the URL of each ordinary link.
  const linkify = md.core.ruler.__rules__.find(({ name }) => name === 'linkify')?.fn;
  md.core.ruler.at('linkify', (state) => {
    const { tokens } = state;
    state.tokens = tokens.filter(mayHoldBareLink);
    linkify?.(state);
    state.tokens = tokens;
  });
}
