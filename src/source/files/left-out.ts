/** Why a file is not published. docs/reference/problems.md describes each code. */
export type LeftOutCode =
  | ('draft-key' | 'draft-section' | 'draft-folder' | 'draft-file' | 'future' | 'unreadable' | 'tool-folder')
  | ('private-file' | 'url-conflict' | 'unpublished-language' | 'ignored' | 'git-ignored' | 'system-file' | 'output')
  | 'nav-file';

/** A file or a folder of the site that is not published. */
export interface LeftOut {
  /** Relative to the site folder. A folder's path ends in `/`. */
  readonly path: string;
  /** `draft` and `future` are pages, `held` means that gen withheld it, and `skipped` was never read. */
  readonly kind: 'draft' | 'future' | 'held' | 'skipped';
  readonly code: LeftOutCode;
  /** Completes the sentence "left out because …". */
  readonly reason: string;
  /** @internal The front matter key that decides, for the code `draft-key`. */
  readonly key?: string;
  /** @internal Whether it is only left out because nothing but unpublished text refers to it. */
  readonly isOnlyUnused?: boolean;
  /** @internal Whether it is only left out because it has no page of its own, so that it may be included. */
  readonly isSnippet?: boolean;
}

/** Why something is not published. */
export type ExclusionReason = Omit<LeftOut, 'path' | 'kind'>;

/** Whether something is left out because of the option `ignore` or `.gitignore`. */
export function isIgnored({ code }: LeftOut): boolean {
  return code === 'ignored' || code === 'git-ignored';
}
