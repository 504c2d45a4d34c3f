import { matchFrom } from '../../base/regexp.ts';
import { isExternal } from '../../base/url-paths.ts';
import type { Data } from '../../source/fields.ts';
import type { Edit } from '../construct.ts';
import { readCallArguments, withFlags } from './arguments.ts';
import { parseIncludeLine } from './include-lines.ts';

/** A shortcode or template tag, such as `{{< name a >}}` or `{% endname %}`. */
export interface Tag {
  start: number;
  end: number;
  name: string;
  args: Data;
  /** The opening delimiter. Tags only pair up within a family. */
  family: string;
  role: 'opening' | 'closing' | 'alone';
}

/** Returns the tag at an offset, or its opening text if it is unterminated, or null if there is none. */
type TagReader = (text: string, start: number) => Tag | string | null;

const LONGEST_TAG = 4000;
const AFTER_QUOTE = /^(?:[\s,)\]}%>]|[/-]\s*[%>]|[\w-]+=)/;

/** The offset of a tag's closing delimiter, skipping quoted strings. -1 if another tag or a blank line comes first. */
function endOfArguments(text: string, from: number, closer: string): number {
  const part = text.slice(from, from + LONGEST_TAG);
  for (let index = 0; index < part.length; index++) {
    const character = part.charAt(index);
    if (part.startsWith(closer, index)) return from + index;
    if (/^(?:\{[%]|\{\{[<%]|\n\n|<[A-Z/])/.test(part.slice(index, index + 3))) return -1;
    const closing = { '"': '"', "'": "'", '`': '`', '{': closer === '>' ? '}' : '' }[character];
    if (!closing || !/[\s=(,]/.test(part.charAt(index - 1))) continue;
    let end = part.indexOf(closing, index + 1);
    while (end > 0 && closing === '"' && part[end - 1] === '\\') end = part.indexOf(closing, end + 1);
    // If the closing quote is missing, the one found here belongs to the next tag.
    if (closing === '"' && (end < 0 || !AFTER_QUOTE.test(part.slice(end + 1, end + 40)))) return -1;
    index = Math.max(index, end);
  }
  return -1;
}

/** `{{< name a k="v" >}}` and `{{% name %}}`. `/` before the name closes, and after the arguments self-closes. */
const readShortcode: TagReader = (text, start) => {
  const [head, sign, slash, name = ''] =
    matchFrom(/\{\{([<%])\s{0,20}(\/?) ?([a-z][\w./-]{0,80})(?<!\/)/iy, text, start) ?? [];
  if (head === undefined) return null;
  const from = start + head.length;
  const end = endOfArguments(text, from, sign === '<' ? '>}}' : '%}}');
  if (end < 0) return head;
  const rest = text.slice(from, end);
  const isAlone = /(?:^|[\s"])\/\s*$/.test(rest);
  const args = readCallArguments(isAlone ? rest.slice(0, rest.lastIndexOf('/')) : rest);
  return { start, end: end + 3, name, args, family: '{{<', role: slash ? 'closing' : isAlone ? 'alone' : 'opening' };
};

/** `{% name a %}` or `{% name(k="v") %}`, which `{% endname %}` or `{% end %}` closes. */
const readStatement: TagReader = (text, start) => {
  const [head, name = ''] = matchFrom(/\{%-?\s{0,20}([a-z][\w-]{0,80})(?=[\s(]|-?%\})/iy, text, start) ?? [];
  if (head === undefined) return null;
  const from = start + head.length;
  const end = endOfArguments(text, from, '%}');
  if (end < 0) return head;
  const rest = text.slice(from, end).replace(/-$/, '').trim();
  if (name.startsWith('end') && rest === '')
    return { start, end: end + 2, name: name.slice(3).replace(/^_/, ''), args: {}, family: '{%', role: 'closing' };
  const inner = /^\((.*)\)$/s.exec(rest)?.[1];
  const args = readCallArguments(inner ?? rest, inner !== undefined);
  return { start, end: end + 2, name, args, family: '{%', role: 'opening' };
};

/** `{{ name(k="v") }}` */
const readFunction: TagReader = (text, start) => {
  const [head, name = ''] = matchFrom(/\{\{ ?([a-z][\w-]{0,80})\((?=\s*(?:\)|\w+ ?=))/iy, text, start) ?? [];
  if (head === undefined) return null;
  const end = endOfArguments(text, start + head.length, '}}');
  const inner = end < 0 ? undefined : /^(.*)\) ?$/s.exec(text.slice(start + head.length, end))?.[1];
  if (inner === undefined) return null;
  return { start, end: end + 2, name, args: readCallArguments(inner, true), family: '', role: 'alone' };
};

/** `{{#include path}}` */
const readInclude: TagReader = (text, start) => {
  const typed = matchFrom(/\{\{ ?#[^{}\n]{1,400}\}\}/y, text, start)?.[0];
  const args = typed === undefined ? null : parseIncludeLine(typed);
  return args && { start, end: start + (typed?.length ?? 0), name: 'include', args, family: '', role: 'alone' };
};

/** `<Name k="v" n={1}>` */
const readElement: TagReader = (text, start) => {
  const [head, slash, name = ''] = matchFrom(/<(\/?)([A-Z][\w.]{0,80})(?=[\s/>])/y, text, start) ?? [];
  const end = head === undefined ? -1 : endOfArguments(text, start + head.length, '>');
  if (end < 0) return null;
  const rest = text.slice(start + (head?.length ?? 0), end);
  const args = withFlags(readCallArguments(rest.replace(/\/$/, '')));
  const role = slash ? 'closing' : rest.endsWith('/') ? 'alone' : 'opening';
  return { start, end: end + 1, name, args, family: '<', role };
};

/** Reads the tag at an offset, in any supported syntax. */
export const readTag: TagReader = (text, start) =>
  readShortcode(text, start) ??
  readStatement(text, start) ??
  readFunction(text, start) ??
  readInclude(text, start) ??
  readElement(text, start);

const BASE_URL = /\{\{ ?site\.(?:baseurl|url) ?\}\}/y;
const FILTERED_URL =
  /\{\{ *(["'])([^"'\n]{0,500})\1((?: *\| *(?:relative_url|absolute_url|url|prepend: ?site\.(?:baseurl|url))){0,3}) *\}\}/y;

/** Reduces `{{ site.baseurl }}`, `{{ "/a" }}` or `{{ "/a" | relative_url }}` to a plain path, as gen adds the base path itself. */
export function readBaseUrl(text: string, start: number): Edit | null {
  const filtered = matchFrom(FILTERED_URL, text, start);
  if (filtered) {
    const [, , path = '', filters] = filtered;
    const isFromRoot = /_url|prepend/.test(filters ?? '') && !isExternal(path);
    return [start, FILTERED_URL.lastIndex, (isFromRoot ? `/${path.replace(/^\//, '')}` : path).replaceAll(' ', '%20')];
  }
  if (!matchFrom(BASE_URL, text, start)) return null;
  const end = BASE_URL.lastIndex;
  return [start, end, /[/{]/.test(text.charAt(end)) ? '' : '/'];
}
