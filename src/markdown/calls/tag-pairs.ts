import { countLineEnds } from '../../source/files/decode.ts';
import { matchFrom } from '../../source/front-matter/front-matter.ts';
import { type Edit, type Hiding, note, type ParseEnv } from '../construct.ts';
import type { Call } from '../document.ts';
import { matchesOutsideCode } from '../hidden-text.ts';
import { addStandIn, type StandIn } from './placeholders.ts';
import { readBaseUrl, readTag, type Tag } from './tag-readers.ts';

const MAY_START = /(?<!\\)(?:\{\{|\{%)/g;
const MAY_START_IN_MDX = /(?<!\\)(?:\{\{|\{%|<\/?[A-Z])/g;
const BEFORE_TARGET = /(?:\]\(<?|\]: +<?|(?:href|src|srcset|poster|action)=["']?)$/;
const ESCAPED = /\{\{([<%])\/\*([^\n]{0,500}?)\*\/([>%])\}\}/y;
/** The body of these is not Markdown, and that of `raw` holds no calls. */
const VERBATIM = new Set(['highlight', 'comment']);
const RAW_STRETCH = String.raw`\{%-? *raw *-?%\}(?:[^{]|\{(?!%-? *(?:end)?raw)){0,20000}\{%-? *endraw *-?%\}`;
const MAX_DEPTH = 100;

/** A tag, with what it is paired with. */
interface Found extends Tag {
  closer?: Tag;
  isPaired?: boolean;
}

/** The tag that closes another, wherever it stands. */
function closerOf({ name, family, end }: Tag, text: string, missing: Set<string>): Tag | undefined {
  const pattern =
    family === '{%'
      ? `\\{%-? *end${name} *-?%\\}`
      : family === '<'
        ? `</${name}>`
        : `\\{\\{[<%] */ ?${name} *[>%]\\}\\}`;
  // A body may show its own closing tag inside `raw`.
  const next = new RegExp(name === 'raw' ? pattern : `(${RAW_STRETCH})|${pattern}`, 'g');
  let match = missing.has(pattern) ? null : matchFrom(next, text, end);
  while (match?.[1] !== undefined) match = next.exec(text);
  if (!match) missing.add(pattern);
  return match ? (readTag(text, match.index) as Tag) : undefined;
}

/** Pairs each closing tag with the nearest open one of its name. What was opened in between stands alone. */
function pairUp(tags: readonly Found[]): void {
  let open: Found[] = [];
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

/** The tags outside code, and the edits that need no call. */
function findTags(source: Hiding, env: ParseEnv): (Found | Edit)[] {
  const { text, isMdx } = source;
  const starts = matchesOutsideCode(source, isMdx ? MAY_START_IN_MDX : MAY_START).map(({ index }) => index);
  const [outsideCode, missing] = [new Set(starts), new Set<string>()];
  const found: (Found | Edit)[] = [];
  let [position, targetEnd, unended] = [0, -1, 0];
  for (const start of starts) {
    if (start < position) continue;
    const isInTarget = start === targetEnd || BEFORE_TARGET.test(text.slice(Math.max(0, start - 12), start));
    const base = isInTarget ? readBaseUrl(text, start) : null;
    const escaped = matchFrom(ESCAPED, text, start);
    const tag: Found | string | null = base || escaped ? null : readTag(text, start);
    if (base) found.push(base);
    if (base) [position, targetEnd] = [base[1], base[1]];
    else if (escaped) {
      position = ESCAPED.lastIndex;
      found.push([
        start,
        position,
        addStandIn(env, { call: null, mark: '', typed: `{{${escaped.slice(1).join('')}}}`, isBlock: false }),
      ]);
    } else if (typeof tag === 'string') {
      if (unended++ < 20)
        source.note(
          'unclosed-syntax',
          'hint',
          start,
          `this "${tag.trim()}" is never closed, and shows as typed. End its tag, or put it in backticks.`,
        );
    } else if (tag) {
      found.push(tag);
      position = tag.end;
      const closer =
        tag.role === 'opening' && (tag.name === 'raw' || VERBATIM.has(tag.name))
          ? closerOf(tag, text, missing)
          : undefined;
      if (!closer) continue;
      position = closer.end;
      // What is in code stays, so a `raw` that ends there has no body.
      if (tag.name === 'raw' && !outsideCode.has(closer.start)) tag.role = 'alone';
      else tag.closer = closer;
      if (tag.closer && tag.name === 'raw') found.push({ ...closer, isPaired: true });
    }
  }
  return found;
}

function dedented(text: string): string {
  const lines = text
    .replace(/^[ \t]*\n/, '')
    .trimEnd()
    .split('\n');
  const indent = lines.reduce(
    (least, line) => (/\S/.test(line) ? Math.min(least, line.search(/\S/)) : least),
    Number.POSITIVE_INFINITY,
  );
  return lines.map((line) => line.slice(indent)).join('\n');
}

/** The edits that put a stand-in in place of each tag. */
export function replaceTags(source: Hiding, env: ParseEnv): Edit[] {
  const { text } = source;
  const found = findTags(source, env);
  pairUp(found.filter((each): each is Found => !Array.isArray(each)));
  const closing = new Map<number, StandIn>();
  let [line, position] = [0, 0];
  return found.map((each): Edit => {
    const tag = each as Found;
    const isVerbatim = tag.closer !== undefined && VERBATIM.has(tag.name);
    const [start, end] = Array.isArray(each) ? each : [tag.start, isVerbatim ? (tag.closer?.end ?? 0) : tag.end];
    line += countLineEnds(text, position, start);
    position = end;
    if (Array.isArray(each)) return each as Edit;
    const { name, args, role } = tag;
    const typed = text.slice(start, end);
    if (role === 'closing') {
      const standIn = closing.get(start);
      closing.delete(start);
      if (!standIn)
        note(
          env,
          'unclosed-syntax',
          line,
          `"${typed}" closes nothing, and shows as typed. Remove it, or add the tag that it closes.`,
        );
      return [start, end, addStandIn(env, { call: null, isBlock: false, ...standIn, mark: '/', typed })];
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
    const standIn = { call, mark: '' as const, typed, isBlock: body?.includes('\n') ?? false };
    if (closer && !isVerbatim) closing.set(closer.start, standIn);
    return [start, end, addStandIn(env, standIn)];
  });
}
