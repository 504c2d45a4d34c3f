import { extensionOf, fileNameOf, folderOf } from '../../base/locations.ts';
import { MARKDOWN_EXTENSIONS } from '../names.ts';
import type { LeftOut } from './left-out.ts';
import { isInDraftFolder, privateNameReason, toolFolderReason } from './private-names.ts';

// The rules for whether a file's content may reach the output. Every way there asks this file. Links, embeds and
// covers can only resolve to a file that passed as a `copy`. A reason completes the sentence "…, as".

/** How a file's content would reach the output: as it is, inside a page, or inside a script or stylesheet. */
export type FileUse = 'copy' | 'include' | 'import';

export const IS_DRAFT = 'it is a draft';
export const HOLDS_KEY = 'it contains a private key';

/** Why a file may not be used, judging by its path in its content, theme or package folder. */
export function refusalByPath(use: FileUse, path: string, areDraftsShown = false): string | null {
  if (use === 'copy') return privateNameReason(path);
  if (/(?:^|\/)(?:\.|node_modules\/)/.test(path)) return 'it is a dotfile, or is in a hidden folder or node_modules';
  if (!areDraftsShown && isInDraftFolder(path)) return use === 'include' ? IS_DRAFT : 'it is in a drafts folder';
  if (use === 'include') return privateNameReason(path);
  if (MARKDOWN_EXTENSIONS.has(extensionOf(path))) return 'the source of a page may contain private comments';
  // Folders of other tools, such as `_sass/`, are not published, but may be imported.
  return privateNameReason(fileNameOf(path));
}

/** Code that parses keys has their header too, but there a quote or the end of a pattern follows it, and no data. */
const PRIVATE_KEY = /PRIVATE KEY(?: BLOCK)?-----(?!["'`/](?![\s+,"'`]*[\w+/]{40}))/;

/** Why a file may not be used, judging by its text. */
export function refusalByText(text: string): string | null {
  return text.includes('PRIVATE KEY') && PRIVATE_KEY.test(text) ? HOLDS_KEY : null;
}

/** Finds what a site leaves out, by its path from the site folder. */
export class Exclusions {
  readonly #byPath: ReadonlyMap<string, LeftOut>;

  constructor(leftOut: readonly LeftOut[]) {
    this.#byPath = new Map(leftOut.map((each) => [each.path.normalize('NFC'), each]));
  }

  /** The exclusion of a file, or of a folder above it. */
  at(typed: string): LeftOut | undefined {
    const label = typed.normalize('NFC');
    let leftOut = this.#byPath.get(label);
    for (let folder = folderOf(label); folder !== '' && !leftOut; folder = folderOf(folder))
      leftOut = this.#byPath.get(`${folder}/`);
    return leftOut;
  }

  /** Why a file that is left out may not be included or imported either. */
  refusal(use: Exclude<FileUse, 'copy'>, label: string): string | null {
    const leftOut = this.at(label);
    if (!leftOut || leftOut.isOnlyUnused || (use === 'import' && toolFolderReason(leftOut.path))) return null;
    return use === 'include' && leftOut.isSnippet ? null : leftOut.reason;
  }
}
