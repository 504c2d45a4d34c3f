import { posix } from 'node:path';
import { getOrInsert } from '../../base/collections.ts';
import { extensionOf } from '../../base/locations.ts';
import { parseIncludeLine } from '../../markdown/calls/include-lines.ts';
import { type Document, EMPTY_DOCUMENT, type Slot } from '../../markdown/document.ts';
import { without } from '../../markdown/hidden-text.ts';
import { parsePage } from '../../markdown/page.ts';
import { parseMarkdown } from '../../markdown/parser.ts';
import { type Data, textOf } from '../../source/fields.ts';
import { IS_DRAFT } from '../../source/files/gate.ts';
import { draftKeysIn } from '../../source/front-matter/draft-keys.ts';
import { MAX_EMBEDDED_BYTES } from '../../source/limits.ts';
import { MARKDOWN_EXTENSIONS } from '../../source/names.ts';
import type { Entry } from '../core/entry.ts';
import type { IncludeRecord, Records } from '../core/records.ts';
import type { Tree } from '../core/tree.ts';
import { findAnchorInDocument } from '../links/anchors.ts';
import { indexOf, lookupsOf } from '../links/lookups.ts';
import { componentFor } from './component-names.ts';
import { partOfFile } from './file-parts.ts';
import { newIncludeState, type PageText } from './text.ts';

type IncludeContext = Pick<Tree, 'config' | 'records'>;
type Includer = Pick<PageText, 'page' | 'label'> & { includes: Pick<Records['includes'], 'has'> };
type ReadRecord = Exclude<IncludeRecord, { refusal: string }>;

/** Returns the file at a path from the site folder, or null if there is none. */
export type IncludeReader = (label: string) => IncludeRecord | null;

/** What an include may show of a file. */
interface Includable {
  label: string;
  /** In Markdown, front matter and comments are replaced by empty lines, so that each line keeps its number. */
  text: string;
  isMarkdown: boolean;
  isMdx: boolean;
  isDraft: boolean;
  /** The links and calls in its comments. */
  commented: readonly Slot[];
  /** Its parts that have been parsed, by their text. */
  documents: Map<string, Document>;
}

/** A file that an include refers to. */
export interface IncludedFile extends Includable {
  /** Its page or asset, if it is content. */
  entry: Entry | undefined;
}

/** The target of an include as typed: a path or a name, optionally with `#heading`. */
export function includedName(args: Data): string {
  return textOf(args[0] ?? args.file ?? args.path ?? args.page ?? args.src) ?? '';
}

/**
 * The paths to try, in order: from the including file, from the content folder and from the site folder.
 * With `addsExtension`, a path without one is then tried as a Markdown file of the content.
 */
function candidateLabels({ config }: IncludeContext, includer: string, typed: string, addsExtension = true): string[] {
  const path = typed.replaceAll('\\', '/');
  const folders = [...(/^@?\//.test(path) ? [] : [posix.dirname(includer)]), config.content.label, '.'];
  const labels = folders.map((folder) => posix.join(folder, path.replace(/^@?\/+/, '')));
  if (!addsExtension || extensionOf(path) !== '') return labels;
  return labels.concat(labels.slice(0, -1).flatMap((label) => [`${label}.md`, `${label}/index.md`]));
}

/** The first of those paths that has a file. */
export function includedLabel(includer: Includer, typed: string, addsExtension: boolean): string | undefined {
  return candidateLabels(includer.page.tree, includer.label, typed, addsExtension).find((each) =>
    includer.includes.has(each),
  );
}

/** A record lasts for one load, in which the options do not change. */
const opened = new WeakMap<ReadRecord, Includable>();

function open(record: ReadRecord, { records, config }: IncludeContext): Includable {
  return getOrInsert(opened, record, () => {
    const { label, text } = record;
    const isMarkdown = MARKDOWN_EXTENSIONS.has(extensionOf(label));
    const plain = { label, text, isMarkdown, isMdx: false, isDraft: false, commented: [], documents: new Map() };
    const format = label.endsWith('.mdx') ? 'mdx' : 'markdown';
    const page = isMarkdown ? parsePage({ bytes: Buffer.from(text), format }, records.markdown) : null;
    if (!page) return plain;
    const { bodyStart, document } = page;
    const cuts = [[0, bodyStart], ...document.cuts.map((cut) => cut.map((offset) => offset + bodyStart))];
    return {
      ...plain,
      text: without(
        text,
        cuts.map(([start = 0, end = 0]) => [start, end, text.slice(start, end).replace(/[^\n]+/g, '')]),
      ),
      isDraft: page.isUnreadable || (!config.drafts && !draftKeysIn(page.data).every(({ isSnippet }) => isSnippet)),
      isMdx: page.isMdx,
      commented: document.commented,
    };
  });
}

/** Parses a part of an included file, once for all the pages that include it. */
export function documentOfPart({ documents, isMdx }: Includable, part: string, { records }: IncludeContext): Document {
  return getOrInsert(documents, part, () => parseMarkdown({ text: part, isMdx }, records.markdown));
}

/** The part of a file that an include selects, by lines, by region or by `#heading`. Null if it has no such part. */
export function selectedPartOf(file: Includable, args: Data, site: IncludeContext): string | null {
  const part = partOfFile(file.text, args);
  const heading = /#(.+)/s.exec(includedName(args))?.[1];
  if (part === null || heading === undefined || !file.isMarkdown) return part;
  // The text is cut, and not its HTML, so that the links of the other sections publish nothing.
  const document = documentOfPart(file, part, site);
  const { lead, headings } = document;
  const id = findAnchorInDocument(document, heading);
  const start = id === lead.heading?.id ? { level: 1, line: 1 } : headings.find((each) => each.id === id);
  if (!start) return null;
  const next = headings.find(({ level, line }) => line > start.line && level <= start.level);
  return partOfFile(part, { lines: `${start.line}-${next ? next.line - 1 : ''}` });
}

/** Whether an include shows a file as Markdown, and not as code. */
export function isShownAsMarkdown({ isMarkdown }: Includable, args: Data): boolean {
  return /^(?:md|markdown)$/.test(String(args.language)) || (isMarkdown && textOf(args.language) === null);
}

/** The included file, or null if there is none. A string is the reason why it may not be read, and follows "as". */
export function findIncluded(includer: PageText, typed: string, addsExtension = false): IncludedFile | string | null {
  const { tree } = includer.page;
  const { config } = tree;
  const typedLabel = includedLabel(includer, typed, addsExtension) ?? '';
  const record = includer.includes.get(typedLabel);
  if (!record || 'refusal' in record) return record?.refusal ?? null;
  const exclusions = lookupsOf(tree).exclusionsOf(tree);
  const refusal = exclusions.refusal('include', typedLabel) ?? exclusions.refusal('include', record.label);
  if (refusal !== null) return refusal;
  const entry = indexOf(tree).atSource(posix.relative(config.content.label, record.label));
  if (!config.html && (!entry || entry.type === 'data'))
    return 'it is not published content and the option "html" is false';
  const file = open(record, tree);
  if (file.isDraft) return IS_DRAFT;
  // Only a hint, since code is often in an old encoding on purpose. A page reports its own encoding.
  for (const note of entry?.page ? [] : record.notes)
    includer.log.problems.add({ ...note, severity: 'hint', path: record.label });
  return { ...file, entry };
}

/** The includes in a call or a code fence. */
export function includesIn(slot: Slot, { components }: Records): { path: string; args: Data }[] {
  if (slot.kind === 'fence') {
    const lines = slot.code.split('\n').map((line) => parseIncludeLine(line.trim()));
    return lines.filter((args) => args !== null).map((args) => ({ path: String(args[0]), args }));
  }
  if (slot.kind !== 'call' || componentFor(slot, components)?.component !== 'include') return [];
  return [{ path: includedName(slot.args).replace(/#.*/s, ''), args: slot.args }];
}

/** A file that a text includes, directly or through other files. */
export interface ReachedFile {
  /** The path that the include resolved to, which may be a symbolic link. */
  label: string;
  record: IncludeRecord;
  /** The part that is shown, if that is Markdown. */
  document: Document;
  /** The links and calls in the file's comments. */
  commented: readonly Slot[];
  isDraft: boolean;
}

/** Follows the includes among some slots of the file `includer`, recursively. It stops parsing at a page's limit. */
export function filesIncludedBy(
  site: IncludeContext,
  slots: readonly Slot[],
  includer: string,
  read: IncludeReader,
): ReachedFile[] {
  const reached: ReachedFile[] = [];
  const visited = new Set<string>();
  let size = 0;
  const visit = (among: readonly Slot[], from: string): void => {
    for (const slot of among) {
      for (const { path, args } of includesIn(slot, site.records)) {
        const label = path === '' ? undefined : candidateLabels(site, from, path).find((each) => read(each));
        const record = label === undefined ? null : read(label);
        if (label === undefined || !record) continue;
        const found: ReachedFile = { label, record, document: EMPTY_DOCUMENT, commented: [], isDraft: false };
        reached.push(found);
        if ('refusal' in record || slot.kind === 'fence' || size > MAX_EMBEDDED_BYTES) continue;
        const [file, key] = [
          open(record, site),
          JSON.stringify([record.label, args.lines, args.region, includedName(args).split('#')[1]]),
        ];
        if (!isShownAsMarkdown(file, args) || visited.has(key)) continue;
        visited.add(key);
        const part = selectedPartOf(file, args, site) ?? '';
        size += part.length;
        if (size > MAX_EMBEDDED_BYTES) continue;
        const document = documentOfPart(file, part, site);
        Object.assign(found, {
          document,
          commented: [...file.commented, ...document.commented],
          isDraft: file.isDraft,
        });
        visit(document.slots, record.label);
      }
    }
  };
  visit(slots, includer);
  return reached;
}

/** Reads the files that some texts include, recursively, so that binding needs no I/O. */
export function collectIncludes(
  site: IncludeContext,
  texts: Iterable<{ slots: readonly Slot[]; label: string }>,
  read: IncludeReader,
): Records['includes'] {
  const found = new Map<string, IncludeRecord>();
  const collect = (slots: readonly Slot[], includer: string): ReachedFile[] => {
    const reached = filesIncludedBy(site, slots, includer, read);
    for (const { label, record } of reached) found.set(label, record);
    return reached;
  };
  for (const text of texts) {
    for (const { commented, label } of collect(text.slots, text.label)) collect(commented, label);
  }
  return found;
}

/** Markdown that is not in the tree, as if it were on a page. The files that it includes are read now. */
export function textOnPage(
  document: Document,
  where: Pick<PageText, 'page' | 'log' | 'placeOf'>,
  read: IncludeReader,
): PageText {
  const label = where.page.place.path ?? '';
  const includes = collectIncludes(where.page.tree, [{ slots: document.slots, label }], read);
  return { ...where, document, label, isOwn: false, parseWithLines: () => null, includes, ...newIncludeState() };
}
