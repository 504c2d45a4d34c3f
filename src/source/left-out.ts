/** A file or a folder of the site that is not published. */
export interface LeftOut {
  /** From the site folder. That of a folder ends in `/`. */
  readonly path: string;
  /** `draft` and `future` are pages, `held` is gen's own decision, and `skipped` was never read. */
  readonly kind: 'draft' | 'future' | 'held' | 'skipped';
  /** It continues "left out, as". */
  readonly reason: string;
}
