import type { ProblemLevels } from '../../base/problems.ts';
import type { Data } from '../fields.ts';

/** The Markdown extensions that can be turned on or off, with their defaults. */
export const MARKDOWN_SWITCHES = {
  math: true,
  diagrams: true,
  components: true,
  embeds: true,
  comments: true,
  attributes: true,
  definitions: true,
  marks: true,
  emoji: true,
  cjk: true,
  typography: false,
  breaks: false,
  inlineTags: false,
  escapes: false,
  texDelimiters: false,
  hiddenLines: false,
} as const;

export type MarkdownSwitch = keyof typeof MARKDOWN_SWITCHES;

/** The formats that an image can be resized to. `original` keeps its current format. */
export const IMAGE_FORMATS = ['webp', 'avif', 'jpeg', 'png', 'original'] as const;

/** How images are resized and published. */
export interface ImageOptions {
  /** The widths in a `srcset`. */
  widths: readonly number[];
  /** The format of resized images. */
  format: (typeof IMAGE_FORMATS)[number];
  /** From 1 to 100. Null uses the format's default. */
  quality: number | null;
  /** `remove` takes the GPS position out of the photos that are published as they are. */
  location?: 'keep' | 'remove';
}

export const DEFAULT_IMAGES: ImageOptions = { widths: [480, 960, 1600], format: 'webp', quality: null };

/** An entry of the option `nav`: a path or URL, `{ Label: path }`, `{ Label: [entries] }`, or the long form. */
export type NavEntry =
  | string
  | { readonly page?: string; readonly url?: string; readonly title?: string; readonly children?: readonly NavEntry[] }
  | { readonly [label: string]: string | readonly NavEntry[] };

/** The options under `gen:` in `meta.yaml`. `meta.schema.json` is made from this, and editors show its comments. */
export interface Options {
  /** The content folder. */
  content: string | null;
  /** The theme's folder, or the name of an installed package. */
  theme: string | null;
  /** The output folder. */
  out: string | null;
  /** Where the site is hosted, such as `/blog/`. */
  basePath: string | null;
  /** Makes links relative, so that the site opens from `file://`. */
  relative: boolean;
  /** The URL pattern of posts, or a pattern for the pages below each of some folders. */
  permalinks: string | Readonly<Record<string, string>>;
  /** The URLs of pages, folders and files, by source path. */
  urls: Readonly<Record<string, string>>;
  /** Maps old URLs to their targets. */
  redirects: Readonly<Record<string, string>>;
  /** More folders to copy unchanged: to the site root, or each to a path. False excludes a folder. */
  static: readonly string[] | Readonly<Record<string, string | false>>;
  /** The time zone of times that have no offset. */
  timezone: string | null;
  /** Globs of content to leave out. */
  ignore: readonly string[];
  /** Leaves out what git ignores. If null, only when the content folder is the site folder itself. */
  gitignore: boolean | null;
  /** Globs of the CSV and TSV files that are only data. Like a YAML file, such a file is published only if it is linked. */
  dataFiles: readonly string[];
  /** Gives a page without `updated` the date of its file's last commit. */
  gitDates: boolean;
  /** The folder that `gen create` writes to, relative to the content folder. It can use `:year` and `:month`. */
  newPosts: string | null;
  /** Turns Markdown extensions on or off, by name. */
  markdown: Readonly<Partial<Record<MarkdownSwitch, boolean>>>;
  /** TeX macros for all math, by name with its backslash. */
  macros: Readonly<Record<string, string>>;
  /** Front matter keys that get their own pages and feeds, such as `authors`. */
  taxonomies: readonly string[];
  /** Source paths of pages and folders, in the order that they have among their siblings. */
  order: readonly string[];
  /** The site's navigation, or the path of a Markdown file that lists it. */
  nav: string | readonly NavEntry[] | null;
  /** Front matter for many pages. Each map may have a `target` with globs. */
  cascade: readonly Data[];
  /** How images are resized. False turns resizing off. */
  images: Partial<ImageOptions> | false;
  /** The site's languages by code, each with the keys of `meta.yaml` that it overrides. */
  languages: Readonly<Record<string, Data>>;
  /** The severity of problems, by code. */
  problems: ProblemLevels;
  /** The default size of a page in `paginate`. */
  pageSize: number;
  /** Makes a post's folder name its first tag. */
  folderTags: boolean;
  /** For a key such as `date`, the keys of front matter that a page may have instead. */
  keys: Readonly<Record<string, readonly string[]>>;
  /** False escapes raw HTML in Markdown. */
  html: boolean;
  /** Minifies layouts and assets. */
  minify: boolean;
  /** Highlights code. */
  highlight: boolean;
  /** Publishes a search index. */
  search: boolean;
  /** Publishes `/graph/`. */
  graph: boolean;
}

/** For the schema: what `meta.yaml` may also have for some options. Their readers convert it. */
export interface OtherOptionForms {
  taxonomies: Readonly<Record<string, string>>;
  languages: readonly string[];
  images: boolean | { [Key in keyof ImageOptions]?: Key extends 'format' ? 'jpg' : ImageOptions[Key] };
}

/** For the schema: the keys of `meta.yaml` that gen reads. Templates can read any other. */
export interface MetaFile {
  /** The site's name. */
  title?: string;
  /** What the site is about, for search engines and feeds. */
  description?: string;
  /** The site's full address, such as `https://example.com/blog/`. The sitemap and link previews need it. */
  url?: string;
  /** The author of pages that name none. */
  author?: unknown;
  /** The code of the site's language, such as `en` or `pt-BR`. */
  language?: string;
  /** The options of gen. */
  gen?: Options;
  [key: string]: unknown;
}

/** The pattern that puts a page below its parent. */
export const DEFAULT_PERMALINKS = '/:dir/:slug/';

export const DEFAULT_OPTIONS: Readonly<Options> = {
  content: null,
  theme: null,
  out: null,
  basePath: null,
  relative: false,
  permalinks: DEFAULT_PERMALINKS,
  urls: {},
  redirects: {},
  static: {},
  timezone: null,
  ignore: [],
  gitignore: null,
  dataFiles: [],
  gitDates: false,
  newPosts: null,
  markdown: {},
  macros: {},
  taxonomies: [],
  order: [],
  nav: null,
  cascade: [],
  languages: {},
  images: DEFAULT_IMAGES,
  problems: {},
  pageSize: 20,
  folderTags: false,
  keys: {},
  html: true,
  minify: true,
  highlight: true,
  search: false,
  graph: false,
};

/** Finds the tokens of a `permalinks` pattern. */
export const PERMALINK_TOKEN = /:([a-z]+(?:_[a-z]+)*)/gi;
export const PERMALINK_TOKENS = ['dir', 'slug', 'year', 'month', 'mon', 'day', 'title', 'name', 'dashed', 'categories'];

/** The keys at the top level of `meta.yaml` that gen and its built-in theme read. */
export const META_KEYS: ReadonlySet<string> = new Set([
  ...['title', 'description', 'url', 'author', 'language', 'languageName', 'menu', 'words', 'gen'],
  ...['links', 'logo', 'icon', 'image', 'editUrl', 'accent', 'footer', 'dateFormat'],
  ...['socialCards', 'markdownCopies', 'printView'],
]);
