import type { MarkdownIt, StateInline } from 'markdown-it';

const PLAIN_WEB_URL = /^https?:\/\/[a-z\d.-]{1,63}(?:\/[\w;/?:@&=+$,.!~*()#-]*)?$/;
const PLAIN_LOCAL_URL = /^(?!\/\/)[\w/.#-]*$/;
const BASE64_IMAGE = /^data:image\/[a-z+]+;base64,[\w+/=]*$/;
const MAY_HOLD_LINK = /@|\/\/|www\./i;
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

/** Spares markdown-it work that cannot change its result. */
export function useFastRules(md: MarkdownIt): void {
  md.inline.ruler.at('text', skipText);

  const normalizeLink = md.normalizeLink.bind(md);
  md.normalizeLink = (url) =>
    PLAIN_WEB_URL.test(url) || PLAIN_LOCAL_URL.test(url) || BASE64_IMAGE.test(url) ? url : normalizeLink(url);

  const normalizeLinkText = md.normalizeLinkText.bind(md);
  md.normalizeLinkText = (url) => (PLAIN_WEB_URL.test(url) && !url.includes('xn--') ? url : normalizeLinkText(url));

  const holdsLink = md.linkify.test.bind(md.linkify);
  md.linkify.test = (text) => MAY_HOLD_LINK.test(text) && holdsLink(text);
}
