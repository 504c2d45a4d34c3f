import { borrowBytes, type Chunks } from '../../base/chunks.ts';
import { msg } from '../../base/messages.ts';
import { didYouMean } from '../../base/suggest.ts';
import { textOfHtml } from '../../markdown/html/html-text.ts';
import { parseMarkdown } from '../../markdown/parser.ts';
import { slugify } from '../../source/names.ts';
import { componentFor } from '../../tree/texts/component-names.ts';
import { type CheckedCall, listOf, literalOf, TEXT, type ValueType } from '../checker/value-types.ts';
import { wrapText } from '../line-wrap.ts';
import { Escaped, Html, unwrap } from '../values.ts';
import { localeFor } from './dates.ts';
import { asCount, asPrinted, asText, type BuiltInHelper, type HelperCall, startingPageOf } from './helper.ts';

const RIGHT_TO_LEFT =
  /^(?:ar|arc|ckb|dv|fa|he|iw|ks|ps|sd|syr|ug|ur|yi)(?:-(?!latn)|$)|-(?:arab|hebr|thaa|nkoo|adlm)\b/i;
const SCROLLED_TAG = /<!--[\s\S]*?-->|<(script|textarea)\b[\s\S]*?<\/\1>|<(?:pre|table)(?=[\s>])|<\/(?:pre|table)>/g;

/** Truncates a string to a length that includes the ellipsis, at a word boundary if one is near. */
function truncate(text: string, length: number): string {
  if (text.length <= length) return text;
  // An emoji is two UTF-16 code units, and must be neither counted twice nor cut in half.
  const start = text.slice(0, 2 * length + 2);
  const characters = /[\ud800-\udbff]/.test(start) ? [...start] : start;
  const firstOf = (count: number): string =>
    typeof characters === 'string' ? characters.slice(0, count) : characters.slice(0, count).join('');
  if (characters.length <= length) return text;
  const room = firstOf(length);
  const space = room.lastIndexOf(' ');
  const cut = space > room.length / 2 ? room.slice(0, space) : firstOf(length - 1);
  return `${cut.replace(/[\s,;:.]{1,5}$/, '')}…`;
}

/** With `lines=`, the last line that is kept ends in an ellipsis if any was dropped. */
function wrap({ options: { hash } }: HelperCall, value: unknown, width: unknown): string[] {
  const lines = wrapText(value instanceof Html ? textOfHtml(value.text) : asPrinted(unwrap(value)), asWidth(width));
  const kept = lines.slice(0, asCount(hash.lines ?? lines.length + 1, 1));
  if (kept.length === lines.length) return lines;
  const [last = ''] = wrapText(kept.pop() ?? '', Math.max(1, asWidth(width) - 1));
  return [...kept, `${last.replace(/[,;:.、。，]+$/, '')}…`];
}

function asWidth(value: unknown): number {
  return asCount(unwrap(value), 1);
}

function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

function localeOf({ state }: HelperCall): string {
  return localeFor(state.entry.tree.config.language);
}

/** JSON that is safe inside `<script>` and between single quotes. A cycle is replaced by `"[Circular]"`. */
function toJson(value: unknown, indent: number): string {
  const ancestors: unknown[] = [];
  function withoutCycles(this: unknown, _key: string, wrapped: unknown): unknown {
    const inner = unwrap(wrapped);
    if (typeof inner !== 'object' || inner === null) return inner;
    ancestors.length = ancestors.indexOf(this) + 1;
    if (ancestors.includes(inner)) return '[Circular]';
    ancestors.push(inner);
    return inner;
  }
  const json = typeof value === 'string' ? JSON.stringify(value) : JSON.stringify(value, withoutCycles, indent);
  return (json ?? 'null').replace(/[<>&'\u2028\u2029]/g, unicodeEscape);
}

function split(text: string, separator: string): string[] {
  return text === '' || separator === '' ? [...text] : text.split(separator);
}

function markdownify(call: HelperCall, text: unknown): Html | '' {
  const { state, options } = call;
  return state.html(state.site.renderMarkdown(startingPageOf(call), asText(text), state, options.templateLine));
}

/** Markdown that is written in the template may call components. */
function checkMarkdown(call: CheckedCall, type: ValueType): ValueType {
  const [text, { markdown, components }] = [literalOf(type), call.site.tree.records];
  for (const slot of typeof text === 'string' ? parseMarkdown({ text }, markdown).slots : []) {
    if (slot.kind !== 'call' || componentFor(slot, components)) continue;
    const remedy = didYouMean(slot.name, components.keys(), `Create theme/templates/components/${slot.name}.hbs.`);
    call.report('unknown-component', `component ${slot.name}`, msg`there is no component "${slot.name}".${remedy}`);
  }
  return TEXT;
}

/** Tags are ASCII, so the bytes are searched as Latin-1 and never decoded. */
function wrapWideBlocks(chunks: Chunks): Chunks {
  const bytes = chunks.length === 1 && Buffer.isBuffer(chunks[0]) ? chunks[0] : Buffer.from(borrowBytes(chunks));
  const wrapped: (string | Buffer)[] = [];
  let position = 0;
  for (const { 0: tag, index } of bytes.toString('latin1').matchAll(SCROLLED_TAG)) {
    const isOpening = tag === '<pre' || tag === '<table';
    if (!isOpening && !tag.startsWith('</')) continue;
    const cut = isOpening ? index : index + tag.length;
    wrapped.push(bytes.subarray(position, cut), isOpening ? '<div class="scroll" tabindex="0">' : '</div>');
    position = cut;
  }
  return position === 0 ? chunks : [...wrapped, bytes.subarray(position)];
}

/** Helpers that take a string. */
export const TEXT_HELPERS: BuiltInHelper[] = [
  { usage: 'markdownify text', takes: { text: asText }, returns: checkMarkdown, run: markdownify },
  { usage: 'concat text …', returns: TEXT, run: (_, ...values) => values.map(asPrinted).join('') },
  {
    usage: 'split text "separator"',
    returns: listOf(TEXT),
    run: (_, text, separator) => split(asPrinted(text), asText(separator)),
  },
  {
    usage: 'replace text "old" "new"',
    takes: { new: asPrinted },
    returns: TEXT,
    run: (_, text, old, other) => asPrinted(text).replaceAll(asText(old), () => asPrinted(other)),
  },
  { usage: 'lower text', returns: TEXT, run: (call, text) => asPrinted(text).toLocaleLowerCase(localeOf(call)) },
  { usage: 'upper text', returns: TEXT, run: (call, text) => asPrinted(text).toLocaleUpperCase(localeOf(call)) },
  { usage: 'slugify text', takes: { text: String }, returns: TEXT, run: (_, text) => slugify(String(text ?? '')) },
  {
    usage: 'truncate text [n]',
    keepsWrapping: true,
    takes: { text: asText },
    returns: TEXT,
    run: (_, text, length = 160) =>
      truncate(text instanceof Html ? textOfHtml(text.text) : asText(unwrap(text)), asCount(length, 1)),
  },
  {
    usage: 'wrap text width [lines=n]',
    keepsWrapping: true,
    takes: { width: asWidth },
    returns: listOf(TEXT),
    run: wrap,
  },
  {
    usage: 'json value [indent=n]',
    returns: TEXT,
    run: ({ options }, value) => new Escaped(toJson(value, asCount(options.hash.indent ?? 0))),
  },
  {
    usage: 'scrollable html',
    keepsWrapping: true,
    takes: { html: asText },
    returns: TEXT,
    run: ({ state }, html) => (html instanceof Html ? state.html(wrapWideBlocks(html.chunks)) : asText(unwrap(html))),
  },
  {
    usage: 'direction language',
    takes: { language: asText },
    returns: TEXT,
    run: (_, language) => (RIGHT_TO_LEFT.test(asText(language).replace('_', '-')) ? 'rtl' : 'ltr'),
  },
];
