import { getOrInsert } from '../../base/collections.ts';
import { extensionOf } from '../../base/locations.ts';
import { at, type Place } from '../../base/problems.ts';
import { decodePath } from '../../base/url-paths.ts';
import { codeCall, codeHookFor } from '../../markdown/calls/hooks.ts';
import { parseIncludeLine } from '../../markdown/calls/include-lines.ts';
import { renderCode } from '../../markdown/code/code-block.ts';
import { type FenceInfo, readFenceInfo } from '../../markdown/code/fence-info.ts';
import { isOn } from '../../markdown/construct.ts';
import type { Document, FenceSlot, LinkSlot, WikilinkSlot } from '../../markdown/document.ts';
import { parseMarkdown } from '../../markdown/parser.ts';
import { withoutHiddenLines } from '../../markdown/syntax/hidden-lines.ts';
import { type Data, textOf } from '../../source/fields.ts';
import { lineAt } from '../../source/files/decode.ts';
import { MAX_EMBEDDED_BYTES } from '../../source/limits.ts';
import type { Entry } from '../core/entry.ts';
import { findOwnAnchor } from '../links/anchors.ts';
import { lookupsOf } from '../links/lookups.ts';
import { describeHidden } from '../links/messages.ts';
import { resolve } from '../links/resolver.ts';
import {
  documentOfPart,
  findIncluded,
  type IncludedFile,
  includedName,
  isShownAsMarkdown,
  selectedPartOf,
} from './included-files.ts';
import { type Binding, type EmbedTarget, type PageText, report, textOfPage } from './text.ts';

/** A page or a part of it to embed. Null if it has no source, or no such heading or block. */
function embedTargetOf(entry: Entry | null | undefined, heading: string): EmbedTarget | null {
  if (!entry?.page) return null;
  const anchor = heading === '' ? null : findOwnAnchor(entry, heading);
  return heading !== '' && anchor === null ? null : { text: textOfPage(entry), anchor };
}

/** `![[Note]]` or `![](note.md)` as a call of `include`. Null if the target is not a page. */
export function bindEmbed({ page }: PageText, slot: WikilinkSlot | LinkSlot): Binding | null {
  const [{ target }, label] = [slot, slot.kind === 'wikilink' ? slot.label : null];
  const { target: found, fragment } = resolve(slot.kind === 'wikilink' ? 'embed' : 'link', target, page);
  const insert = embedTargetOf(found?.entry, (slot.kind === 'wikilink' ? fragment : decodePath(fragment)).slice(1));
  if (!insert) return null;
  const { address, facts } = insert.text.page;
  const url = address.url + (insert.anchor === null ? '' : `#${encodeURIComponent(insert.anchor)}`);
  return { component: 'include', args: { 0: target, embed: true, url, title: label ?? facts.title }, insert };
}

/** The line of a file at which a part of it starts. One that has had region markers removed is found by its first line. */
function firstLineOf({ text }: IncludedFile, part: string): number {
  const start = [part, part.replace(/\n.*/s, '')].map((each) => text.indexOf(each)).find((index) => index >= 0);
  return lineAt(text, start ?? 0);
}

/** A Markdown file that is not a page has no URL, so its links start from the page that includes it. */
function textOfFile(includer: PageText, file: IncludedFile, markdown: string): PageText {
  const [{ page, log, includes, parts, included }, { label }] = [includer, file];
  return getOrInsert(parts, `${label}\0${markdown}`, () => {
    const document = documentOfPart(file, markdown, page.tree);
    const linesBefore = firstLineOf(file, markdown) - 1;
    const placeOf = (line: number): Place => at(label, linesBefore + line);
    for (const note of document.notes) log.problems.add({ ...note, ...(note.line ? placeOf(note.line) : at(label)) });
    const parseWithLines = (): Document =>
      parseMarkdown({ text: markdown, isMdx: file.isMdx, marksLines: true }, page.tree.records.markdown);
    return { page, document, label, isOwn: false, placeOf, parseWithLines, log, includes, parts, included };
  });
}

/** The plan of the page refuses this, and reports the limit. */
const OVER_LIMIT: Binding = { component: 'include', args: {}, size: Number.POSITIVE_INFINITY };

function isOverLimit({ included }: PageText): boolean {
  return included.size > MAX_EMBEDDED_BYTES;
}

/** The part of a file that an include selects. Once the page is over its limit, no more work is spent on parts. */
function takePart(text: PageText, file: IncludedFile, args: Data): string | null {
  const part = isOverLimit(text) ? '' : selectedPartOf(file, args, text.page.tree);
  text.included.size += part?.length ?? 0;
  return part;
}

/** A code block, rendered by the theme's render hook if there is one. */
function codeBinding({ page }: PageText, whole: string, info: FenceInfo): Binding {
  const options = page.tree.records.markdown;
  const code = isOn(options, 'hiddenLines') ? withoutHiddenLines(whole, info.language) : whole;
  const hook = codeHookFor(info.language, options);
  const { name, args, html } =
    hook === undefined
      ? { name: 'include', args: {}, html: renderCode(code, info, options.highlight) }
      : codeCall(hook, code, info, options, 0);
  return { component: name, args, html, size: Buffer.byteLength(html ?? code) };
}

const NO_SUCH_PART = 'that file has no such lines, region or heading. Correct the include.';

function refusal(reason: string): string {
  return `gen does not include that file because ${reason}. Copy the parts that can be public into another file, and include the copy.`;
}

/** A name without an extension means a published page first, in the includer's language. */
export function isPageName(path: string, includer: Entry): boolean {
  return extensionOf(path) === '' && Boolean(resolve('embed', path, includer).target?.entry?.page);
}

/** Finds the body for a call of `include`. A string is the error message. */
export function bindInclude(text: PageText, args: Data): Binding | string {
  const typed = includedName(args);
  if (typed === '') return 'it does not specify a page or file. Add a path.';
  const [path = '', heading = ''] = typed.split(/#(.*)/s);
  const file = path === '' ? null : findIncluded(text, path, !isPageName(path, text.page));
  if (typeof file === 'string') return refusal(file);
  const isCode = file !== null && !isShownAsMarkdown(file, args);
  const isWhole = args.lines === undefined && args.region === undefined;
  if (!file || (file.entry?.page && isWhole && !isCode)) {
    const entry = file?.entry ?? resolve('embed', typed, text.page).target?.entry;
    const insert = embedTargetOf(entry, heading);
    if (insert) return { component: 'include', args, insert };
    if (entry?.page) return 'that page has no such heading or block. Correct the part after the #.';
    const hidden = lookupsOf(text.page.tree).hidden(text.page, path, 'name');
    if (hidden) return `it ${describeHidden(hidden)}`;
    return 'the path matches no page or file in the site. Correct the path, or add the missing file.';
  }
  const part = takePart(text, file, args);
  if (part === null) return NO_SUCH_PART;
  if (isOverLimit(text)) return OVER_LIMIT;
  if (!isCode) return { component: 'include', args, insert: { text: textOfFile(text, file, part), anchor: null } };
  const { marked } = readFenceInfo(`text {${textOf(args.mark) ?? ''}}`);
  const language = textOf(args.language) ?? (extensionOf(file.label).slice(1) || null);
  const binding = codeBinding(text, `${part}\n`, { language, title: textOf(args.title), marked, firstNumber: null });
  return { ...binding, codePlace: at(file.label, firstLineOf(file, part)) };
}

/** A code fence with its include lines expanded. Null if none of their files exists. */
export function bindFence(text: PageText, { code, info, line }: FenceSlot): Binding | null {
  const lines = code.split('\n').map((typed, index) => {
    const args = parseIncludeLine(typed.trim());
    const file = args && findIncluded(text, String(args[0]));
    if (!args || file === null) return typed;
    const part = typeof file === 'string' ? null : takePart(text, file, args);
    if (part !== null) return part.replace(/^(?=.)/gm, /^\s*/.exec(typed)?.[0] ?? '');
    const message = `"${typed.trim()}" is shown as plain text: ${typeof file === 'string' ? refusal(file) : NO_SUCH_PART}`;
    report(text, line + index + 1, { code: 'broken-include', severity: 'hint', message });
    return typed;
  });
  const expanded = lines.join('\n');
  if (expanded === code) return null;
  return isOverLimit(text) ? OVER_LIMIT : codeBinding(text, expanded, readFenceInfo(info));
}
