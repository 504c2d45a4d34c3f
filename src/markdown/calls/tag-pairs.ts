import { matchFrom } from '../../base/regexp.ts';
import { textOf } from '../../source/fields.ts';
import { countLineEnds } from '../../source/files/decode.ts';
import {
  addHint,
  type Edit,
  LITERAL_BODY_COMPONENTS,
  type MarkdownOptions,
  type ParseEnv,
  type RawSource,
} from '../construct.ts';
import type { Call } from '../document.ts';
import { matchesOutsideCode } from '../hidden-text.ts';
import { addPlaceholder, type Placeholder } from './placeholders.ts';
import { readBaseUrl, readTag, type Tag } from './tag-readers.ts';

const MAY_START = /(?<!\\)(?:\{\{|\{%|<\/?Badge[\s>])/g;
const MAY_START_IN_MDX = /(?<!\\)(?:\{\{|\{%|<\/?[A-Z])/g;
const BEFORE_TARGET = /(?:\]\(<?|\]: +<?|(?:href|src|srcset|poster|action)=["']?)$/;
const ESCAPED = /\{\{([<%])\/\*([^\n]{0,500}?)\*\/([>%])\}\}/y;
/** The bodies of these tags are not Markdown. The body of `raw` is, but its tags are not calls. */
const VERBATIM = new Set(['highlight', 'comment']);
const RAW_BLOCK = String.raw`\{%-? *raw *-?%\}(?:[^{]|\{(?!%-? *(?:end)?raw)){0,20000}\{%-? *endraw *-?%\}`;
const MAX_DEPTH = 100;

interface PairedTag extends Tag {
  closer?: Tag;
  isPaired?: boolean;
  /** Set if its body is not Markdown. */
  isVerbatim?: boolean;
  /** For a tab or a card whose body is code. */
  language?: string;
}

/** The language of the body of a tab or a card, if that is code. `pane` is the `tabpane` around it. */
function languageOfBody({ name, args }: Tag, pane: Tag | null): string | undefined {
  if (name === 'card') return args.code === true ? (textOf(args.lang) ?? 'text') : undefined;
  const all = { ...pane?.args, ...args };
  if (name !== 'tab' || String(all.text) === 'true' || all.code === false) return undefined;
  const header = all.langEqualsHeader === true ? (args.header ?? args[0]) : null;
  return textOf(args.codelang ?? (pane && (args.lang ?? header ?? all.lang ?? 'text')))?.toLowerCase();
}

/** Finds a tag's closing tag, even inside code. `missing` remembers failed searches, which keeps the time linear. */
function closerOf({ name, family, end }: Tag, text: string, missing: Set<string>): Tag | undefined {
  let pattern = `\\{\\{[<%] */ ?${name} *[>%]\\}\\}`;
  if (family === '{%') pattern = `\\{%-? *end${name === 'mermaid' ? '(?:mermaid)?' : name} *-?%\\}`;
  else if (family === '<') pattern = `</${name}>`;
  // A body may show its own closing tag inside `raw`.
  const next = new RegExp(name === 'raw' ? pattern : `(${RAW_BLOCK})|${pattern}`, 'g');
  let match = missing.has(pattern) ? null : matchFrom(next, text, end);
  while (match?.[1] !== undefined) match = next.exec(text);
  if (!match) missing.add(pattern);
  return match ? (readTag(text, match.index) as Tag) : undefined;
}

/** Pairs each closing tag with the nearest open tag of that name. Tags opened in between get no body. */
function pairUp(tags: readonly PairedTag[]): void {
  let open: PairedTag[] = [];
  for (const tag of tags) {
    if (tag.role === 'opening' && !tag.closer) open.push(tag);
    if (tag.role !== 'closing' || tag.isPaired) continue;
    if (open.length > 100 * MAX_DEPTH) open = open.slice(-50 * MAX_DEPTH);
    const index = open.findLastIndex(
      ({ name, family }) => family === tag.family && (tag.name === '' || name === tag.name),
    );
    const opener = open[index];
    if (!opener) continue;
    [opener.closer, tag.isPaired, open.length] = [tag, true, index];
  }
}

/** Finds the tags outside code. Base URLs and escaped shortcodes need no call, and are returned as edits. */
function findTags(source: RawSource, env: ParseEnv, ownComponents: readonly string[]): (PairedTag | Edit)[] {
  const { text, isMdx } = source;
  const starts = matchesOutsideCode(source, isMdx ? MAY_START_IN_MDX : MAY_START).map(({ index }) => index);
  const [outsideCode, missing] = [new Set(starts), new Set<string>()];
  const found: (PairedTag | Edit)[] = [];
  let [position, targetEnd, unended] = [0, -1, 0];
  let pane: Tag | null = null;
  for (const start of starts) {
    if (start < position) continue;
    const isInTarget = start === targetEnd || BEFORE_TARGET.test(text.slice(Math.max(0, start - 12), start));
    const base = isInTarget ? readBaseUrl(text, start) : null;
    const escaped = matchFrom(ESCAPED, text, start);
    const tag: PairedTag | string | null = base || escaped ? null : readTag(text, start);
    if (base) {
      found.push(base);
      [position, targetEnd] = [base[1], base[1]];
    } else if (escaped) {
      position = ESCAPED.lastIndex;
      const typed = `{{${escaped.slice(1).join('')}}}`;
      found.push([start, position, addPlaceholder(env, { call: null, mark: '', typed, isBlock: false })]);
    } else if (typeof tag === 'string') {
      const message = `this "${tag.trim()}" is never closed, so it is shown as plain text. Close the tag, or put it in backticks.`;
      if (unended++ < 20) source.note('unclosed-syntax', 'hint', start, message);
    } else if (tag) {
      found.push(tag);
      position = tag.end;
      const isSpecial = (name: string): boolean => tag.name.toLowerCase() === name && !ownComponents.includes(name);
      if (isSpecial('tabpane')) pane = tag.role === 'opening' ? tag : null;
      // `{{% tab %}}` asks for Markdown.
      if (text.startsWith('{{<', start) && !ownComponents.includes(tag.name)) tag.language = languageOfBody(tag, pane);
      tag.isVerbatim = VERBATIM.has(tag.name) || isSpecial('mermaid') || tag.language !== undefined;
      const hasLiteralBody = tag.role === 'opening' && (tag.name === 'raw' || tag.isVerbatim);
      const closer = hasLiteralBody ? closerOf(tag, text, missing) : undefined;
      if (!closer) continue;
      position = closer.end;
      // Code is never edited, so a `raw` whose closing tag is in code has no body.
      if (tag.name === 'raw' && !outsideCode.has(closer.start)) tag.role = 'alone';
      else tag.closer = closer;
      if (tag.closer && tag.name === 'raw') found.push({ ...closer, isPaired: true });
    }
  }
  return found;
}

/** The tags of a text that have a name. Each opening tag has its `closer`, if there is one. */
export function tagsNamed(source: RawSource, name: string): PairedTag[] {
  // `replaceTags` reports the problems, and makes the placeholders that count.
  const found = findTags(
    { ...source, note: () => {} },
    { source, firstLine: 1, notes: [], tags: [] },
    LITERAL_BODY_COMPONENTS,
  );
  const tags = found.filter((each): each is PairedTag => !Array.isArray(each));
  pairUp(tags);
  return tags.filter((tag) => tag.name.toLowerCase() === name);
}

function dedented(text: string): string {
  const body = text.replace(/^[ \t]*\n/, '').trimEnd();
  const lines = body.split('\n');
  let indent = Number.POSITIVE_INFINITY;
  for (const line of lines) if (/\S/.test(line)) indent = Math.min(indent, line.search(/\S/));
  return lines.map((line) => line.slice(indent)).join('\n');
}

/** Returns the edits that replace each tag with a placeholder. */
export function replaceTags(source: RawSource, env: ParseEnv, { ownComponents }: MarkdownOptions): Edit[] {
  const { text } = source;
  const found = findTags(source, env, ownComponents);
  pairUp(found.filter((each): each is PairedTag => !Array.isArray(each)));
  const closing = new Map<number, Placeholder>();
  let [line, position] = [0, 0];
  return found.map((each): Edit => {
    const tag = each as PairedTag;
    const isVerbatim = tag.closer !== undefined && tag.isVerbatim === true;
    const [start, end] = Array.isArray(each) ? each : [tag.start, isVerbatim ? (tag.closer?.end ?? 0) : tag.end];
    line += countLineEnds(text, position, start);
    position = end;
    if (Array.isArray(each)) return each as Edit;
    const { name, args, role } = tag;
    const typed = text.slice(start, end);
    if (role === 'closing') {
      const placeholder = closing.get(start);
      closing.delete(start);
      const message = `"${typed}" has no opening tag, so it is shown as plain text. Remove it, or add the opening tag.`;
      if (!placeholder) addHint(env, 'unclosed-syntax', line, message);
      return [start, end, addPlaceholder(env, { call: null, isBlock: false, ...placeholder, mark: '/', typed })];
    }
    const closer = closing.size < MAX_DEPTH ? tag.closer : undefined;
    const body = closer ? text.slice(tag.end, closer.start) : null;
    const call: Call = {
      name,
      args,
      source: body === null ? null : dedented(body),
      typed: [typed, closer && !isVerbatim ? text.slice(closer.start, closer.end) : ''],
      isOpenEnded: role === 'opening' && !closer,
      line: env.firstLine + line,
    };
    if (isVerbatim) call.html = '';
    const placeholder = {
      call,
      mark: '' as const,
      typed,
      language: tag.language,
      isBlock: body?.includes('\n') ?? false,
    };
    if (closer && !isVerbatim) closing.set(closer.start, placeholder);
    return [start, end, addPlaceholder(env, placeholder)];
  });
}
