import { getOrInsert } from '../base/collections.ts';
import { extensionOf } from '../base/locations.ts';
import { errorsIn, type Note, type Problems } from '../base/problems.ts';
import type { PageFormat } from '../markdown/page.ts';
import { decodeText } from '../source/files/decode.ts';
import type { Disk } from '../source/files/disk.ts';
import { refusalByText } from '../source/files/gate.ts';
import { toolFolderReason } from '../source/files/private-names.ts';
import { readHead, type SourceFile } from '../source/files/read.ts';
import type { FrontMatter } from '../source/front-matter/front-matter.ts';
import { splitFrontMatter } from '../source/front-matter/split.ts';
import type { Records } from '../tree/core/records.ts';

const HTML_EXTENSIONS = new Set(['.html', '.htm']);
/** Source formats of other tools. gen copies them unchanged, unless their front matter marks them as drafts. */
const OTHER_SOURCES = new Set(
  '.rmd .rmarkdown .qmd .mdoc .markdoc .mdwn .mkdn .mdtext .svx .adoc .asciidoc .rst .org .textile .txt .text .xhtml .xml'.split(
    ' ',
  ),
);
const HEAD_BYTES = 1 << 14;

export function formatOf(path: string): PageFormat {
  const extension = extensionOf(path);
  if (HTML_EXTENSIONS.has(extension)) return 'html';
  return extension === '.toml' ? 'toml' : extension === '.mdx' ? 'mdx' : 'markdown';
}

/** The front matter at the start of a file, or null if it has none. */
function readHeadOf(file: SourceFile): FrontMatter | null {
  const notes: Note[] = [];
  const text = decodeText(readHead(file, HEAD_BYTES));
  const head = splitFrontMatter(text, notes);
  if (errorsIn(notes).length === 0) return head.bodyStart > 0 || head.isUnreadable ? head : null;
  // Another tool may accept this front matter, so the error only matters if the file may be marked as a draft.
  return { data: {}, bodyStart: 0, isUnreadable: /^\W*(?:draft|private|publish)/im.test(text) };
}

function isPrivateKey(file: SourceFile): boolean {
  const head = decodeText(readHead(file, 256));
  return head.trimStart().startsWith('-----BEGIN') && refusalByText(head) !== null;
}

/** Classifies attachments by their first lines: HTML with front matter is a page, and other sources may be drafts. */
export function classifyAttachments(
  files: readonly SourceFile[],
  disk: Disk,
  problems: Problems,
): Pick<Records, 'attachments' | 'attachmentHeads' | 'privateKeys'> & { htmlPages: SourceFile[] } {
  const classified = {
    attachments: [] as SourceFile[],
    attachmentHeads: new Map<SourceFile, FrontMatter>(),
    privateKeys: new Set<SourceFile>(),
    htmlPages: [] as SourceFile[],
  };
  for (const file of files) {
    const extension = extensionOf(file.path);
    const isHtml = HTML_EXTENSIONS.has(extension);
    let head: FrontMatter | null = null;
    try {
      if ((isHtml || OTHER_SOURCES.has(extension)) && !toolFolderReason(file.path))
        head = getOrInsert(disk.readings<FrontMatter | null>('head'), file.location, () => readHeadOf(file));
      const mayBeKey = extension === '' || extension === '.txt';
      if (mayBeKey && getOrInsert(disk.readings<boolean>('is key'), file.location, () => isPrivateKey(file)))
        classified.privateKeys.add(file);
    } catch (thrown) {
      problems.absorb(thrown);
    }
    (head && isHtml ? classified.htmlPages : classified.attachments).push(file);
    if (head && !isHtml) classified.attachmentHeads.set(file, head);
  }
  return classified;
}
