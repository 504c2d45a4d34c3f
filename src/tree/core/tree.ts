import { getOrInsert } from '../../base/collections.ts';
import { type Problem, Problems } from '../../base/problems.ts';
import { type Data, isData } from '../../source/fields.ts';
import type { LeftOut } from '../../source/files/left-out.ts';
import type { SourceFile } from '../../source/files/read.ts';
import { splitLanguage } from '../../source/languages.ts';
import type { Config } from '../../source/options/config.ts';
import { Entry } from './entry.ts';
import type { Records } from './records.ts';

/** A link that can only be checked once its target has been rendered. */
export interface DeferredLink {
  page: Entry;
  /** Which page of the target's paginated lists it leads to. */
  number: number;
  /** The anchor that must be on that page. Null if the page only has to exist. */
  id: string | null;
  /** The page output that it leads to, which only exists if some template prints its URL. */
  output?: Entry;
  /** Equal for links that need only one check. */
  key: string;
  problem(): Problem;
}

/** Collects the side effects of resolving links. */
export interface LinkLog {
  readonly problems: Pick<Problems, 'add' | 'knows'>;
  /** The data files and `data:` images that are published only because of a link, by path. */
  readonly linkedFiles: Map<string, SourceFile>;
  readonly deferredLinks: DeferredLink[];
}

/** An old URL from the option `redirects`. */
export interface Redirect {
  /** Its key in the option. */
  typed: string;
  /** What is published there: a page that redirects, the feed of `entry`, or a copy of the file at `url`. */
  kind: 'page' | 'feed' | 'copy';
  entry: Entry | null;
  url: string;
}

/** A path that a feature will publish. One that ends in `/*` covers a folder. */
export interface DeclaredPath {
  path: string;
  /** The directory or term whose `feed` this is. */
  feedOf?: Entry;
}

/** What a feature declares to `buildTrees`, so that links to its output resolve. The tree keeps only the results. */
export interface Declarations {
  /** A page below the home page. Its title is the UI string with the name of its slug. */
  page?: { slug: string; html(tree: Tree): string };
  /** HTML that follows the text of a page with a `role`. */
  htmlOfRole?(page: Entry): string;
  /** Called for each language, once its pages have their URLs. */
  paths?(tree: Tree): DeclaredPath[];
  /** Adds to the `redirects` of the first language's tree, once links can be resolved. */
  redirects?(tree: Tree): void;
}

/** One snapshot of a site in one language: its entries, and the site-wide lists of them. */
export class Tree implements LinkLog {
  readonly config: Config;
  readonly records: Records;
  /** The option `urls`. */
  readonly listedUrls: ReadonlyMap<string, string>;
  /** The tree of each language that is published, starting with the first language. */
  trees: readonly Tree[] = [this];
  readonly root: Entry = new Entry(this, 'dir', '');
  /** The directories and files. Once the tree is finished, those in `outline` come first, in that order. */
  pages: Entry[] = [];
  /** The root and all that can be reached from it through `children`, depth first. It includes links. */
  outline: Entry[] = [];
  /** The pages that `previous` and `next` lead through. */
  readingOrder: Entry[] = [];
  /** Newest first. */
  posts: Entry[] = [];
  /** The asset and data nodes. */
  files: Entry[] = [];
  /** The index page of each taxonomy that has terms, such as `/tags/`. */
  readonly taxonomies = new Map<string, Entry>();
  archiveIndex: Entry | null = null;
  /** The pages outside reading order: terms, years, their indexes, the 404 page and the pages of features. */
  extras: Entry[] = [];
  /** The paths that features will publish. */
  readonly declaredPaths = new Set<string>();
  /** The path of each feed, by the entry that it belongs to. */
  readonly feeds = new Map<Entry, string>();
  /** By output file. Only the first language's tree has them. */
  readonly redirects = new Map<string, Redirect>();
  /** The same site with its drafts and future posts, if it has any that are left out here. */
  withHidden: Tree | null = null;
  /** Whether no entry will be added, removed or given another URL, so that lookup indexes can be cached. */
  areEntriesFinal = false;
  /** When the next future post is due, or a page expires. */
  nextChange: number | null = null;

  // The trees of a site share the rest.
  problems = new Problems();
  linkedFiles = new Map<string, SourceFile>();
  deferredLinks: DeferredLink[] = [];
  leftOut: LeftOut[] = [];
  /** The files under `/assets/` that only drafts use. They are published only if a template prints their URL. */
  withheldAssets = new Set<string>();

  readonly #cache = new Map<string, unknown>();

  constructor(config: Config, records: Records) {
    this.config = config;
    this.listedUrls = new Map(Object.entries(config.urls));
    this.records = records;
  }

  /** Caches a value that depends only on the tree. */
  cached<Value>(key: string, compute: () => Value): Value {
    return getOrInsert(this.#cache, key, compute) as Value;
  }

  /** The themes' UI strings in this language, overridden by `words` in `meta.yaml`. */
  get uiStrings(): Data {
    return this.cached('uiStrings', () => {
      const { language, meta } = this.config;
      const own = Object.entries(isData(meta.words) ? meta.words : {}).filter(([, text]) => (text ?? '') !== '');
      return { ...this.records.uiStrings.get(language), ...Object.fromEntries(own) };
    });
  }

  /** The tree of the first language. */
  get first(): Tree {
    return this.trees[0] ?? this;
  }

  /** The tree of a language, if that is published. */
  inLanguage(code: string | null): Tree | undefined {
    return this.trees.find(({ config }) => config.language === code);
  }

  /** `pages` and `extras`: every entry that is rendered. */
  get allPages(): Entry[] {
    return this.pages.concat(this.extras);
  }

  /** Whether any of its pages has a source. */
  get hasPages(): boolean {
    return this.pages.some(({ page }) => page) || this.extras.some(({ page }) => page);
  }

  /** Links this tree to those of the other languages, and merges its shared state into the first. */
  join(trees: readonly Tree[]): void {
    this.trees = trees;
    const { first } = this;
    if (first === this) return;
    first.problems.addAll(this.problems.list);
    for (const each of this.leftOut) first.leftOut.push(each);
    if (this.nextChange !== null) first.nextChange = Math.min(first.nextChange ?? this.nextChange, this.nextChange);
    const { problems, leftOut, linkedFiles, deferredLinks, withheldAssets } = first;
    Object.assign(this, { problems, leftOut, linkedFiles, deferredLinks, withheldAssets });
  }

  /** A path in the content, without its language code. */
  plainPathOf(path: string): string {
    return splitLanguage(this.config.languages, path).plain;
  }
}
