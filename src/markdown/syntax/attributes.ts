import type { StateBlock, StateCore, StateInline, Token } from 'markdown-it';
import { asCallToken, lineIn } from '../calls/calls.ts';
import { type Construct, INTERRUPTS, isOn, lineStartingWith, type MarkdownOptions } from '../construct.ts';
import { escapeHtml } from '../html/html-text.ts';
import { BlockTracker, setAttribute } from '../passes/blocks.ts';

const ITEM = String.raw`#[\p{L}_](?:[\p{L}\p{N}_:-]|\.(?=\d))*|\.[\p{L}_][\p{L}\p{N}_:-]*|[a-zA-Z][\w-]*=(?:"[^"\n]*"|'[^'\n]*'|[^\s"'{}]+)`;
const LIST = new RegExp(String.raw`^\{(:?) *((?:(?:${ITEM})(?: +|(?=[.#}]))){0,30})\}`, 'u');
const LONGEST_LIST = 500;
/** The only attributes allowed with `html: false`, since many others can run a script. */
const SAFE_ATTRIBUTE = /^(?:class|id|title|lang|dir|width|height|align|target|rel|loading|start|aria-[a-z]+)$/;
const CLOSES_INLINE = /^(?:link_close|image|code_inline|em_close|strong_close|s_close|mark_close)$/;

/** `isSure` is false for a list that could also be prose, such as `{x=1}` or `{#if}`. */
interface AttributeList {
  typed: string;
  pairs: [name: string, value: string][];
  isSure: boolean;
}

function listAt(text: string, start: number): AttributeList | null {
  const [typed, colon, items = ''] = LIST.exec(text.slice(start, start + LONGEST_LIST).replace(/(?<=\}).*/s, '')) ?? [];
  if (typed === undefined || (items === '' && !colon)) return null;
  const pairs = [...items.matchAll(new RegExp(ITEM, 'gu'))].map(([item]): [string, string] => {
    if (/^[.#]/.test(item)) return [item[0] === '.' ? 'class' : 'id', item.slice(1)];
    const equals = item.indexOf('=');
    return [item.slice(0, equals).toLowerCase(), item.slice(equals + 1).replace(/^["']|["']$/g, '')];
  });
  return { typed, pairs, isSure: colon === ':' || /(?:^| )\./.test(items) };
}

function readListLine(state: StateBlock, line: number, _limit: number, silent: boolean): boolean {
  const typed = lineStartingWith(state, line, '{');
  const list = typed === '{:toc}' ? { typed, pairs: [], isSure: true } : typed === null ? null : listAt(typed, 0);
  const followsBlock = line > 0 && !state.isEmpty(line - 1);
  if (!list || list.typed !== typed || !(list.isSure || (followsBlock && !/^\{#(?:if|each|await|key)\b/.test(typed))))
    return false;
  if (silent) return true;
  Object.assign(state.push('attributes', '', 0), { meta: { list, followsBlock }, map: [line, line + 1] });
  state.line = line + 1;
  return true;
}

function readInlineList(state: StateInline, silent: boolean): boolean {
  const list = state.src[state.pos] === '{' && !silent ? listAt(state.src, state.pos) : null;
  if (!list || state.pos + list.typed.length > state.posMax) return false;
  Object.assign(state.push('attributes', '', 0), { content: list.typed, meta: { list } });
  state.pos += list.typed.length;
  return true;
}

/** A heading's `{#app.quit}` is one id. Anywhere else, and in the form with a colon, the dot starts a class. */
function pairsFor({ type }: Token, list: AttributeList): AttributeList['pairs'] {
  const [dotted, id] =
    (type === 'heading_open' && /(?<=^\{(?:[^:"'].* | )?)#([^\s.}]+\.[^\s}]+)/.exec(list.typed)) || [];
  if (dotted === undefined || id === undefined) return list.pairs;
  return [['id', id], ...(listAt(list.typed.replace(dotted, ''), 0)?.pairs ?? [])];
}

function apply(token: Token, list: AttributeList, allowsHtml: boolean): void {
  const pairs = pairsFor(token, list);
  if (token.type === 'html_inline') {
    const classes = pairs.filter(([name]) => name === 'class').map(([, value]) => value);
    const others = pairs.filter(([name]) => name !== 'class');
    const all = [...(classes.length > 0 ? [['class', classes.join(' ')]] : []), ...others];
    const html = all.map(([name, value = '']) => ` ${name}="${escapeHtml(value)}"`).join('');
    token.content = token.content.replace(/>$/, () => `${html}>`);
    return;
  }
  for (const [name, value] of pairs)
    if (allowsHtml ? name !== 'href' && name !== 'src' : SAFE_ATTRIBUTE.test(name)) setAttribute(token, name, value);
}

/** A list applies to the link, image or emphasis just before it, or to the block that it ends. Otherwise it is text. */
function applyInline(inline: Token, block: Token | undefined, allowsHtml: boolean): void {
  const open: Token[] = [];
  const rawTags = new Map<string, Token>();
  let before: Token | undefined;
  for (const [index, token] of inline.children?.entries() ?? []) {
    if (token.type === 'attributes') {
      const list = token.meta?.list as AttributeList;
      const isLast = index === (inline.children?.length ?? 0) - 1 && (list.isSure || block?.type === 'heading_open');
      const isOwn = before !== undefined && (list.isSure || before.type === 'link_open' || before.type === 'image');
      const target = isOwn ? before : isLast ? block : undefined;
      Object.assign(token, { type: 'text', content: target ? '' : token.content });
      if (target) apply(target, list, allowsHtml);
      const previous = inline.children?.[index - 1];
      if (target && !isOwn && previous?.type === 'text') previous.content = previous.content.trimEnd();
    } else if (token.content !== '' || token.type !== 'text') {
      if (token.nesting > 0) open.push(token);
      const element = token.nesting < 0 ? open.pop() : token;
      const [, slash, tag = ''] = (token.type === 'html_inline' && /^<(\/?)([\w-]+)/.exec(token.content)) || [];
      if (slash === '') rawTags.set(tag, token);
      before = slash ? rawTags.get(tag) : CLOSES_INLINE.test(token.type) ? element : undefined;
    }
  }
}

/** A list on its own line applies to the block directly above, or else to the next. `{:toc}` replaces a list. */
function applyLists(state: StateCore, { html, markdown }: MarkdownOptions): void {
  const blocks = new BlockTracker();
  const kept: Token[] = [];
  let waiting: AttributeList[] = [];
  const shown = (block: Token | undefined): Token | undefined =>
    block?.hidden ? kept[kept.lastIndexOf(block) - 1] : block;
  for (const token of state.tokens) {
    if (token.type !== 'attributes') {
      if (token.nesting >= 0) for (const list of waiting) apply(token, list, html);
      waiting = [];
      if (token.type === 'inline' && token.content.includes('{')) applyInline(token, shown(blocks.parent), html);
      blocks.pass(token);
      kept.push(token);
      continue;
    }
    const list = token.meta?.list as AttributeList;
    const above = token.meta?.followsBlock ? blocks.before(token) : undefined;
    if (list.typed === '{:toc}' && isOn({ markdown }, 'components')) {
      if (above?.type.endsWith('list_open')) kept.length = kept.lastIndexOf(above);
      const line = lineIn(state, token.map?.[0] ?? 0);
      kept.push(asCallToken(token, { name: 'toc', args: {}, source: null, typed: [list.typed, ''], line }, ''));
      blocks.pass(token);
    } else if (above) apply(above.hidden ? (blocks.parent ?? above) : above, list, html);
    else waiting.push(list);
  }
  state.tokens = kept;
}

/** `{.wide #id key=value}` and `{: .wide}`, on blocks, links and images. */
export const attributes: Construct = {
  name: 'attributes',
  mayBeIn: ({ text }) => text.includes('{') && /\{(?::| ?[.#][\p{L}_]| ?[\w-]{1,40}=)/u.test(text),
  startsAt: { inline: '{', block: '{' },
  use(md, options) {
    md.block.ruler.after('fence', 'attribute_line', readListLine, INTERRUPTS);
    md.inline.ruler.push('attribute_list', readInlineList);
    md.core.ruler.after('inline', 'attribute_lists', (state) => applyLists(state, options));
  },
};
