import { textsOf } from '../fields.ts';
import { decidesPublishing } from '../front-matter/draft-keys.ts';

const LINE = /^( *(?:- +)*)(?:([\p{L}\p{N}_-]+): +)?(\S.*)$/u;
const TAG_KEYS = /^(?:tags|keywords|categories|category)$/i;
const HASHTAGS = /^\[? *#[^\s#]/;
// These values never contain ` #`, and mistaking a comment for part of one could publish a draft.
const KEYS_WITH_COMMENTS =
  /^(?:gen|_?build|cascade|date|updated|lastmod|modified|layout|url|permalink|path|slug|language|sort|status|type|parents?|aliases)$/i;
const COMPLETE_VALUE = /^(?:true|false|yes|no|on|off|null|~|[+-]?[\d.]+|\d{4}-\d\d-\d\d\S*) +#/i;
const TEMPLATE_CODE = /^(?:\{\{|\{%)/;

/** Whether YAML would drop or misread part of an unquoted value. */
function losesText(value: string, key: string, text: string): boolean {
  if (TEMPLATE_CODE.test(value) || /^!(?:[^\s!]|!!)/.test(value)) return true;
  const anchor = /^&(\S+) +[^\s[{|>]/.exec(value)?.[1];
  if (anchor !== undefined) return !text.includes(`*${anchor}`);
  if (/^["'[{|>*!&]/.test(value) || !/(?:^| )#\S/.test(value.replace(/(?:^| )#(?: .*|$)/, ''))) return false;
  if (KEYS_WITH_COMMENTS.test(key) || decidesPublishing(key)) return false;
  return /^(?:title|description)$/i.test(key) || !COMPLETE_VALUE.test(value);
}

function quoted(typed: string, key: string, text: string): string | null {
  const value = typed.replace(/ #(?: .*)?$/, '').trimEnd();
  const hasHashtags = TAG_KEYS.test(key) && /(?:^|[ [,])#[^\s#]/.test(value) && !/["']/.test(value);
  if (hasHashtags && (HASHTAGS.test(value) || !value.startsWith('[')))
    return JSON.stringify(textsOf(value.replace(/^\[|\]$/g, '').split(/(?:^|[ ,])#|,/)));
  return losesText(typed, key, text) ? JSON.stringify(value) : null;
}

/**
 * Quotes the front matter values that authors mean literally but YAML treats as syntax: `Notes #12`, `#0a7d55`,
 * `!important` and `{{ date }}`. Tags written as `#a #b` become a list.
 */
export function quoteTypedValues(text: string): string {
  if (!/#\S|[!&]|\{[{%]/.test(text)) return text;
  const lines = text.split('\n');
  let topKey = '';
  // Lines that are indented further than this continue a value.
  let valueIndent = Number.POSITIVE_INFINITY;
  return lines
    .map((line, index) => {
      const [, start = '', key, value] = LINE.exec(line) ?? [];
      if (value === undefined || line.search(/[^ ]/) > valueIndent) return line;
      if (start === '') topKey = /^[\w-]+(?=:)/.exec(line)?.[0] ?? topKey;
      const hasValue = key !== undefined || start.includes('-');
      const indent = key === undefined ? start.lastIndexOf('-') : start.length;
      const opensBlock = !hasValue || /^(?:[#&!]\S*|#.*|[\w-]+:)$/.test(value);
      valueIndent = opensBlock ? Number.POSITIVE_INFINITY : indent;
      const next = lines[index + 1] ?? '';
      const goesOn = next.search(/[^ ]/) > indent || (key !== undefined && next.startsWith(`${' '.repeat(indent)}- `));
      const owner = KEYS_WITH_COMMENTS.test(topKey) || decidesPublishing(topKey) ? topKey : (key ?? topKey);
      // In a list of tags, an item is one tag, and what follows its `#` is a comment.
      const isTagWithComment = key === undefined && TAG_KEYS.test(topKey) && !value.startsWith('#');
      const replacement = hasValue && !goesOn && !isTagWithComment ? quoted(value, owner, text) : null;
      return replacement === null ? line : line.slice(0, line.length - value.length) + replacement;
    })
    .join('\n');
}
