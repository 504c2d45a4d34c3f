import { posix } from 'node:path';
import { extensionOf } from '../../base/locations.ts';
import { without } from '../../markdown/hidden-text.ts';
import { parsePage } from '../../markdown/page.ts';
import { decodeText } from '../../source/files/decode.ts';
import { isInDraftFolder } from '../../source/files/private-names.ts';
import { draftKeysIn } from '../../source/front-matter/draft-keys.ts';
import { MARKDOWN_EXTENSIONS } from '../../source/names.ts';
import type { Entry } from '../core/entry.ts';
import type { Tree } from '../core/tree.ts';
import { referencesOf } from '../links/entry-index.ts';
import { leftOutAt } from '../links/reference-messages.ts';

/** A file that an include names. */
export interface IncludedFile {
  label: string;
  /** Of Markdown, with empty lines in place of its front matter and comments, so that each line keeps its number. */
  text: string;
  isMarkdown: boolean;
  /** Its page or asset, if it is content. */
  entry: Entry | undefined;
}

function blanked(bytes: Buffer, label: string, { records, config }: Tree): string | null {
  const page = parsePage({ bytes, format: label.endsWith('.mdx') ? 'mdx' : 'markdown' }, records.markdown);
  if (!page || page.isUnreadable || (!config.drafts && draftKeysIn(page.data).length > 0)) return null;
  const text = decodeText(bytes);
  const cuts = [[0, page.bodyStart], ...page.document.cuts.map((cut) => cut.map((offset) => offset + page.bodyStart))];
  return without(
    text,
    cuts.map(([start = 0, end = 0]) => [start, end, text.slice(start, end).replace(/[^\n]+/g, '')]),
  );
}

function readAllowed(tree: Tree, typedLabel: string): IncludedFile | string | null {
  const { config, records } = tree;
  const read = records.readIncluded(typedLabel);
  if (read === null || typeof read === 'string') return read;
  const { label, bytes } = read;
  const leftOut = leftOutAt(tree, typedLabel) ?? leftOutAt(tree, label);
  if (leftOut) return leftOut.reason;
  const entry = referencesOf(tree).atSource(posix.relative(config.content.label, label));
  if (!config.html && (!entry || entry.type === 'data')) return 'it is no published content, and "html" is false';
  const isMarkdown = MARKDOWN_EXTENSIONS.has(extensionOf(label));
  const text = isMarkdown ? blanked(bytes, label, tree) : decodeText(bytes);
  if (text === null || (!entry && !config.drafts && isInDraftFolder(label))) return 'it is a draft';
  return { label, text, isMarkdown, entry };
}

/**
 * The file at a path, from a folder of the site, else from the content folder, else from the site folder.
 * A text says why it may not be read, and continues "as". Null if there is none.
 */
export function findIncluded(tree: Tree, folder: string, typed: string): IncludedFile | string | null {
  const path = typed.replaceAll('\\', '/');
  const folders = [...(/^@?\//.test(path) ? [] : [folder]), tree.config.content.label, '.'];
  for (const each of folders) {
    const found = readAllowed(tree, posix.join(each, path.replace(/^@?\/+/, '')));
    if (found !== null) return found;
  }
  return null;
}
