import { getOrInsert } from '../base/collections.ts';
import { extensionOf } from '../base/locations.ts';
import { errorsIn, type Note, type Problems } from '../base/problems.ts';
import type { PageFormat } from '../markdown/page.ts';
import { decodeText } from '../source/files/decode.ts';
import type { Disk } from '../source/files/disk.ts';
import { toolFolderReason } from '../source/files/private-names.ts';
import { readHead, type SourceFile } from '../source/files/read.ts';
import type { FrontMatter } from '../source/front-matter/front-matter.ts';
import { splitFrontMatter } from '../source/front-matter/split.ts';
import type { Records } from '../tree/core/records.ts';

const HTML_EXTENSIONS = new Set(['.html', '.htm']);
/** Sources of other tools, which gen copies as they are, but which can be drafts. */
const OTHER_SOURCES = new Set(
  '.rmd .rmarkdown .qmd .mdoc .markdoc .mdwn .mkdn .mdtext .svx .adoc .asciidoc .rst .org .textile .txt .text .xhtml .xml'.split(
    ' ',
  ),
);
const HEAD_BYTES = 1 << 14;

/** How a page of this name is written. */
export function formatOf(path: string): PageFormat {
  const extension = extensionOf(path);
  return HTML_EXTENSIONS.has(extension)
    ? 'html'
    : extension === '.toml'
      ? 'toml'
      : extension === '.mdx'
        ? 'mdx'
        : 'markdown';
}

/** The front matter at the start of a file, or null if it has none. */
function readHeadOf(file: SourceFile): FrontMatter | null {
  const notes: Note[] = [];
  const text = decodeText(readHead(file, HEAD_BYTES));
  const head = splitFrontMatter(text, notes);
  if (errorsIn(notes).length === 0) return head.bodyStart > 0 || head.isUnreadable ? head : null;
  // Another tool may read what gen cannot, so that only counts against a file that speaks of drafts.
  return { data: {}, bodyStart: 0, isUnreadable: /^\W*(?:draft|private|publish)/im.test(text) };
}

function isPrivateKey(file: SourceFile): boolean {
  return /^-----BEGIN [A-Z ]*PRIVATE KEY/.test(readHead(file, 64).toString('latin1'));
}

/** Sorts attachments by their first lines: an HTML file with front matter is a page, and another source may be a draft. */
export function sortByHeads(
  files: readonly SourceFile[],
  disk: Disk,
  problems: Problems,
): Pick<Records, 'attachments' | 'attachmentHeads' | 'privateKeys'> & { htmlPages: SourceFile[] } {
  const sorted = {
    attachments: [] as SourceFile[],
    attachmentHeads: new Map<SourceFile, FrontMatter>(),
    privateKeys: new Set<SourceFile>(),
    htmlPages: [] as SourceFile[],
  };
  for (const file of files) {
    const isHtml = formatOf(file.path) === 'html';
    let head: FrontMatter | null = null;
    try {
      if ((isHtml || OTHER_SOURCES.has(extensionOf(file.path))) && !toolFolderReason(file.path)) {
        head = getOrInsert(disk.readings<FrontMatter | null>('head'), file.location, () => readHeadOf(file));
      }
      if (
        /^(?:\.txt)?$/.test(extensionOf(file.path)) &&
        getOrInsert(disk.readings<boolean>('is key'), file.location, () => isPrivateKey(file))
      ) {
        sorted.privateKeys.add(file);
      }
    } catch (thrown) {
      problems.absorb(thrown);
    }
    (head && isHtml ? sorted.htmlPages : sorted.attachments).push(file);
    if (head && !isHtml) sorted.attachmentHeads.set(file, head);
  }
  return sorted;
}
