import { lazy } from '../../base/collections.ts';
import type { Problems } from '../../base/problems.ts';
import { type Data, isData } from '../../source/fields.ts';
import type { LeftOut } from '../../source/files/left-out.ts';
import { splitLanguage } from '../../source/languages.ts';
import type { Config } from '../../source/options/config.ts';
import { Entry } from './entry.ts';
import type { Records } from './records.ts';
import type { Resized } from './resized.ts';

/** An old URL that an option keeps. */
export interface Redirect {
  /** Its key in the option. */
  typed: string;
  /** What is published there: a page that sends the browser on, the feed of `entry`, or the file at `url` once more. */
  kind: 'page' | 'feed' | 'copy';
  entry: Entry | null;
  url: string;
}

/** One snapshot of a site in one language: its entries, and the lists that run through all of them. */
export class Tree {
  readonly config: Config;
  readonly records: Records;
  problems: Problems;
  /** The option `urls`. */
  readonly listedUrls: ReadonlyMap<string, string>;
  /** The tree of each language that is published, the first language's first. */
  trees: readonly Tree[] = [this];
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
  linkedFiles = new Set<Entry>();
  /** The images that were embedded in pages, by the path that they are published at. */
  embeddedImages = new Map<string, Buffer>();
  /** The resized pictures that pages show, by path. */
  resized = new Map<string, Resized>();
  /** The old URLs of the option `redirects`, by output file. Only the first language's tree has them. */
  redirects = new Map<string, Redirect>();
  /** The same site with its drafts and future posts, if it has any that are left out here. */
  withHidden: Tree | null = null;
  /** What is not published, and why. */
  leftOut: LeftOut[] = [];
  /** The files under `/assets/` that are only published if a template asks for them. */
  withheldAssets = new Set<string>();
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
    this.listedUrls = new Map(Object.entries(config.urls));
    this.records = records;
    this.problems = problems;
  }

  /** The tree of the first language. */
  get first(): Tree {
    return this.trees[0] ?? this;
  }

  /** Makes this one of a site's trees. They have one list of problems, and of all that is published once for the site. */
  join(trees: readonly Tree[]): void {
    this.trees = trees;
    const { first } = this;
    if (first === this) return;
    first.problems.addAll(this.problems.list);
    for (const each of this.leftOut) first.leftOut.push(each);
    if (this.nextChange !== null) first.nextChange = Math.min(first.nextChange ?? this.nextChange, this.nextChange);
    const { problems, leftOut, linkedFiles, embeddedImages, resized, withheldAssets } = first;
    Object.assign(this, { problems, leftOut, linkedFiles, embeddedImages, resized, withheldAssets });
  }

  /** A path in the content, without the language that it may name. */
  plainPathOf(path: string): string {
    return splitLanguage(this.config.languages, path).plain;
  }

  /** Whether any of its pages has a source. */
  get hasPages(): boolean {
    return this.pages.some(({ page }) => page) || this.extras.some(({ page }) => page);
  }
}
