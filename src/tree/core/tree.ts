import type { Problems } from '../../base/problems.ts';
import type { Config } from '../../source/config.ts';
import type { LeftOut } from '../../source/left-out.ts';
import { Entry } from './entry.ts';
import type { Records } from './records.ts';

/** One snapshot of a site: its entries, and the lists that run through all of them. */
export class Tree {
  readonly config: Config;
  readonly records: Records;
  readonly problems: Problems;
  readonly root: Entry = new Entry(this, 'dir', '');
  /** The directories and files, in reading order once the tree is finished. */
  pages: Entry[] = [];
  /** Newest first. */
  posts: Entry[] = [];
  /** The asset and data nodes. */
  files: Entry[] = [];
  tagIndex: Entry | null = null;
  archiveIndex: Entry | null = null;
  /** The pages that stand outside reading order: tags, years, their indexes, the 404 page and the graph. */
  extras: Entry[] = [];
  /** The asset and data nodes that a page links to. */
  readonly linkedFiles = new Set<Entry>();
  /** The images that were embedded in pages, by the path that they are published at. */
  readonly embeddedImages = new Map<string, Buffer>();
  /** The same site with its drafts and future posts, if it has any that are left out here. */
  withHidden: Tree | null = null;
  /** What is not published, and why. */
  readonly leftOut: LeftOut[] = [];
  /** The files under `/assets/` that are only published if a template asks for them. */
  readonly withheldAssets = new Set<string>();
  /** When the next future post comes due, or a page expires. */
  nextChange: number | null = null;

  constructor(config: Config, records: Records, problems: Problems) {
    this.config = config;
    this.records = records;
    this.problems = problems;
  }
}
