import { lazy } from '../../base/collections.ts';
import type { Problems } from '../../base/problems.ts';
import type { Config } from '../../source/config.ts';
import { type Data, isData } from '../../source/fields.ts';
import type { LeftOut } from '../../source/left-out.ts';
import { Entry } from './entry.ts';
import type { Records } from './records.ts';
import type { Resized } from './resized.ts';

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
  /** The page above the terms of each taxonomy that has any, such as `/tags/`. */
  readonly taxonomies = new Map<string, Entry>();
  archiveIndex: Entry | null = null;
  /** The pages that stand outside reading order: tags, years, their indexes, the 404 page and the graph. */
  extras: Entry[] = [];
  /** The asset and data nodes that a page links to. */
  readonly linkedFiles = new Set<Entry>();
  /** The images that were embedded in pages, by the path that they are published at. */
  readonly embeddedImages = new Map<string, Buffer>();
  /** The resized pictures that pages show, by path. */
  readonly resized = new Map<string, Resized>();
  /** The same site with its drafts and future posts, if it has any that are left out here. */
  withHidden: Tree | null = null;
  /** What is not published, and why. */
  readonly leftOut: LeftOut[] = [];
  /** The files under `/assets/` that are only published if a template asks for them. */
  readonly withheldAssets = new Set<string>();
  /** When the next future post comes due, or a page expires. */
  nextChange: number | null = null;

  /** The theme's words in the site's language, under those of `meta.yaml`. */
  readonly words = lazy((): Data => {
    const { language, meta } = this.config;
    const own = Object.entries(isData(meta.words) ? meta.words : {}).filter(([, word]) => word !== null && word !== '');
    return { ...this.records.wordsIn(language), ...Object.fromEntries(own) };
  });

  /** The keys that any page has. */
  readonly dataKeys = lazy(
    () => new Set(this.pages.concat(this.extras).flatMap(({ data }) => Object.keys(data.values))),
  );

  constructor(config: Config, records: Records, problems: Problems) {
    this.config = config;
    this.records = records;
    this.problems = problems;
  }
}
