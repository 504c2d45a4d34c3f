import { posix } from 'node:path';
import { extensionOf } from '../../base/locations.ts';
import { parseIncludeLine } from '../../markdown/calls/include-lines.ts';
import type { Document, Slot } from '../../markdown/document.ts';
import { without } from '../../markdown/hidden-text.ts';
import { parsePage } from '../../markdown/page.ts';
import { parseMarkdown } from '../../markdown/parser.ts';
import { type Data, textOf } from '../../source/fields.ts';
import { decodeText } from '../../source/files/decode.ts';
import { isInDraftFolder } from '../../source/files/private-names.ts';
import { draftKeysIn } from '../../source/front-matter/draft-keys.ts';
import { MARKDOWN_EXTENSIONS } from '../../source/names.ts';
import type { Entry } from '../core/entry.ts';
import type { IncludeRecord, Records } from '../core/records.ts';
import type { Tree } from '../core/tree.ts';
import { indexOf, lookupsOf } from '../links/lookups.ts';
import { componentFor } from './component-names.ts';
import { partOfFile } from './file-parts.ts';
import type { PageText } from './text.ts';

type IncludeContext = Pick<Tree, 'config' | 'records'>;

/** Returns the file at a path from the site folder, or null if there is none. */
export type IncludeReader = (label: string) => IncludeRecord | null;

/** A file that an include refers to. */
export interface IncludedFile {
  label: string;
  /** In Markdown, front matter and comments are replaced by empty lines, so that each line keeps its number. */
  text: string;
  isMarkdown: boolean;
  /** Its page or asset, if it is content. */
  entry: Entry | undefined;
}

/** The target of an include as typed: a path or a name, optionally with `#heading`. */
export function includedName(args: Data): string {
  return textOf(args[0] ?? args.file ?? args.path ?? args.page ?? args.src) ?? '';
}

/** The paths to try, in order: from the including file, from the content folder and from the site folder. */
function candidateLabels({ config }: IncludeContext, includer: string, typed: string): string[] {
  const path = typed.replaceAll('\\', '/');
  const folders = [...(/^@?\//.test(path) ? [] : [posix.dirname(includer)]), config.content.label, '.'];
  return folders.map((folder) => posix.join(folder, path.replace(/^@?\/+/, '')));
}

/** The text of a Markdown file without its front matter and comments. Null for a draft. */
function publicMarkdownOf(bytes: Buffer, label: string, { records, config }: IncludeContext): string | null {
  const page = parsePage({ bytes, format: label.endsWith('.mdx') ? 'mdx' : 'markdown' }, records.markdown);
  if (!page || page.isUnreadable || (!config.drafts && draftKeysIn(page.data).length > 0)) return null;
  const text = decodeText(bytes);
  const cuts = [[0, page.bodyStart], ...page.document.cuts.map((cut) => cut.map((offset) => offset + page.bodyStart))];
  return without(
    text,
    cuts.map(([start = 0, end = 0]) => [start, end, text.slice(start, end).replace(/[^\n]+/g, '')]),
  );
}

/** The included file, or null if there is none. A string is the reason why it may not be read, and follows "as". */
export function findIncluded(includer: PageText, typed: string): IncludedFile | string | null {
  const { tree } = includer.page;
  const { config } = tree;
  const typedLabel = candidateLabels(tree, includer.label, typed).find((each) => includer.includes.has(each)) ?? '';
  const record = includer.includes.get(typedLabel);
  if (!record || 'refusal' in record) return record?.refusal ?? null;
  const { label, bytes } = record;
  const leftOut = lookupsOf(tree).leftOutAt(tree, typedLabel) ?? lookupsOf(tree).leftOutAt(tree, label);
  if (leftOut) return leftOut.reason;
  const entry = indexOf(tree).atSource(posix.relative(config.content.label, label));
  if (!config.html && (!entry || entry.type === 'data')) return 'it is no published content, and "html" is false';
  const isMarkdown = MARKDOWN_EXTENSIONS.has(extensionOf(label));
  const text = isMarkdown ? publicMarkdownOf(bytes, label, tree) : decodeText(bytes);
  if (text === null || (!entry && !config.drafts && isInDraftFolder(label))) return 'it is a draft';
  return { label, text, isMarkdown, entry };
}

function includesIn(slot: Slot, { components }: Records): { path: string; args: Data }[] {
  if (slot.kind === 'fence') {
    const lines = slot.code.split('\n').map((line) => parseIncludeLine(line.trim()));
    return lines.filter((args) => args !== null).map((args) => ({ path: String(args[0]), args }));
  }
  if (slot.kind !== 'call' || componentFor(slot, components)?.component !== 'include') return [];
  return [{ path: includedName(slot.args).replace(/#.*/s, ''), args: slot.args }];
}

/** Reads the files that some documents include, recursively, so that binding needs no I/O. */
export function collectIncludes(
  site: IncludeContext,
  texts: readonly { document: Document; placeOfLine(line: null): { path: string | null } }[],
  read: IncludeReader,
): Records['includes'] {
  const found = new Map<string, IncludeRecord>();
  const visited = new Set<string>();
  const visit = ({ slots }: Document, includer: () => string): void => {
    for (const slot of slots) {
      if (slot.kind !== 'call' && slot.kind !== 'fence') continue;
      for (const { path, args } of includesIn(slot, site.records)) {
        const label = path === '' ? undefined : candidateLabels(site, includer(), path).find((each) => read(each));
        const record = label === undefined ? null : read(label);
        if (label === undefined || !record) continue;
        found.set(label, record);
        if ('refusal' in record || slot.kind === 'fence') continue;
        const isMarkdown = MARKDOWN_EXTENSIONS.has(extensionOf(record.label));
        const key = JSON.stringify([record.label, args.lines, args.region]);
        if ((!isMarkdown && !/^(?:md|markdown)$/.test(String(args.language))) || visited.has(key)) continue;
        visited.add(key);
        const text = isMarkdown ? publicMarkdownOf(record.bytes, record.label, site) : decodeText(record.bytes);
        const part = text === null ? null : partOfFile(text, args);
        if (part !== null) visit(parseMarkdown({ text: part }, site.records.markdown), () => record.label);
      }
    }
  };
  for (const text of texts) visit(text.document, () => text.placeOfLine(null).path ?? '');
  return found;
}
