// Reads the tag at the cursor, and the blocks around it, from text that need not parse.

/** A word, a string or a parenthesis in a tag. A word that names an option ends in `=`. */
export interface TagToken {
  text: string;
  start: number;
  end: number;
}

/** A tag of a template. One that is not closed yet ends with the word at the cursor. */
export interface TemplateTag {
  start: number;
  end: number;
  /** What follows its braces, such as `#`, `>`, `/` or `else`. */
  sign: string;
  tokens: TagToken[];
}

/** The helper call that a place in a tag is in. */
export interface CallAtCursor {
  /** From the name on. It is empty if nothing has been typed yet. */
  tokens: TagToken[];
  /** The token that the cursor is in, or at the end of. */
  current: TagToken | undefined;
  /** Whether the cursor is at the name, and not at an argument. */
  isAtName: boolean;
  isSubexpression: boolean;
}

const TAG =
  /\{\{~?!--[\s\S]*?(?:--~?\}\}|$)|\{\{~?![\s\S]*?(?:\}\}|$)|\\\{\{|\{\{[{~]{0,2}\s*(#[>*]?|[>^/&]|else\b)?((?:"[^"\n]*"|'[^'\n]*'|[^{}<])*?)(~?\}{2,3}|(?=[{}<]|$))/g;
const TOKEN = /"[^"\n]*"?|'[^'\n]*'?|[()|]|(?:\[[^\]\n]*\]?|[^\s()"'=|[~])+=?/g;

function tagsIn(text: string, cursor: number): TemplateTag[] {
  return [...text.matchAll(TAG)].flatMap(({ 0: whole, 1: sign = '', 2: inside, 3: closing = '', index: start }) => {
    if (inside === undefined) return [];
    const first = start + whole.length - closing.length - inside.length;
    const all = [...inside.matchAll(TOKEN)].map(({ 0: token, index }) => ({
      text: token,
      start: first + index,
      end: first + index + token.length,
    }));
    const holdsCursor = start < cursor && cursor <= start + whole.length;
    if (closing !== '' || !holdsCursor) return { start, end: start + whole.length, sign, tokens: all };
    // What follows the cursor in an open tag is the rest of the page.
    const tokens = all.filter((token) => token.start < cursor);
    return { start, end: Math.max(cursor, tokens.at(-1)?.end ?? 0), sign, tokens };
  });
}

/** The tag that an offset is inside of. Null in text and in comments. */
export function tagAround(text: string, offset: number): TemplateTag | null {
  const isInside = ({ start, end }: TemplateTag): boolean =>
    start + 2 <= offset && offset <= (text.endsWith('}}', end) ? end - 2 : end);
  return tagsIn(text, offset).find(isInside) ?? null;
}

/** The blocks that are open at an offset, outermost first. Each has its opening tag, and then its `else` tags. */
export function openBlocks(text: string, offset: number): TemplateTag[][] {
  const open: TemplateTag[][] = [];
  for (const tag of tagsIn(text.slice(0, offset), -1)) {
    const name = tag.tokens[0]?.text;
    if (tag.sign.startsWith('#') || (tag.sign === '^' && name)) open.push([tag]);
    else if (tag.sign === 'else' || tag.sign === '^') open.at(-1)?.push(tag);
    else if (tag.sign === '/') {
      const index = open.findLastIndex(([opening]) => opening?.tokens[0]?.text === name);
      if (index >= 0) open.length = index;
    }
  }
  return open;
}

/** The partials that a text defines with `{{#*inline}}`, and where each starts. */
export function inlinePartialsIn(text: string): { name: string; start: number }[] {
  return [...text.matchAll(/\{\{~?#\*inline\s+["']([^"']+)/g)].map(({ 1: name = '', index }) => ({
    name,
    start: index,
  }));
}

export function callAt({ tokens }: TemplateTag, offset: number): CallAtCursor {
  const starts = [0];
  for (const [index, { text, end }] of tokens.entries()) {
    if (end <= offset && text === '(') starts.push(index + 1);
    else if (text === ')' && starts.length > 1 && end <= offset) starts.pop();
  }
  const first = starts.at(-1) as number;
  let depth = 0;
  const last = tokens.findIndex(({ text }, index) => {
    if (index >= first) depth += text === '(' ? 1 : text === ')' ? -1 : 0;
    return depth < 0;
  });
  const own = tokens.slice(first, last < 0 ? undefined : last);
  const current = own.findLast(
    ({ text, start, end }) =>
      start <= offset && offset <= end && !/^[()|]$/.test(text) && !(offset === end && text.endsWith('=')),
  );
  return {
    tokens: own,
    current,
    isAtName: current ? current === own[0] : (own[0]?.start ?? offset) >= offset,
    isSubexpression: first > 0,
  };
}

/** The value of a string token. Undefined for any other token. */
export function stringIn(token: TagToken | undefined): string | undefined {
  return token && /^["']/.test(token.text) ? token.text.replace(/^["']|["']$/g, '') : undefined;
}
