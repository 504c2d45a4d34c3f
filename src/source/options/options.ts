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
  /** The widths in pixels that each image is resized to, for its `srcset`. */
  widths: readonly number[];
  /** The format of resized images. */
  format: (typeof IMAGE_FORMATS)[number];
  /** The quality of resized images, from 1 to 100. By default, each format uses its own default quality. */
  quality: number | null;
  /** Set to `remove` to strip the GPS position from the original photos when they are published. */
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
  /** The folder that contains the pages. Default: `docs`, `content` or `posts`, or else the site folder. */
  content: string | null;
  /** The theme's folder, or the name of an installed package. */
  theme: string | null;
  /** The output folder. Default: `dist`. */
  out: string | null;
  /** The URL path that the site is hosted under, such as `/blog/`. */
  basePath: string | null;
  /** Makes links relative, so that the site opens from `file://`. */
  relative: boolean;
  /** The URL pattern of posts, such as `/:year/:slug/`, or a map from folders to the URL pattern of their pages. */
  permalinks: string | Readonly<Record<string, string>>;
  /** Maps the source path of a page, folder or file to its URL. */
  urls: Readonly<Record<string, string>>;
  /** Maps old URLs to their targets. */
  redirects: Readonly<Record<string, string>>;
  /** More folders to copy unchanged: a list for the site root, or a map to URL paths. `false` leaves a folder out. */
  static: readonly string[] | Readonly<Record<string, string | false>>;
  /** The time zone for dates and times that have no offset, such as `Europe/Berlin`. */
  timezone: string | null;
  /** Glob patterns of content files and folders that are not published. */
  ignore: readonly string[];
  /** Leaves out the files that git ignores. By default, this is on only if the content folder is the site folder. */
  gitignore: boolean | null;
  /** Glob patterns of CSV and TSV files that are only data. Like YAML files, they are published only if linked to. */
  dataFiles: readonly string[];
  /** Uses the date of a page's last git commit as its `updated` date, unless the page sets `updated`. */
  gitDates: boolean;
  /** The folder that `gen create` writes to, relative to the content folder. It can use `:year` and `:month`. */
  newPosts: string | null;
  /** Turns Markdown extensions on or off, by name. */
  markdown: Readonly<Partial<Record<MarkdownSwitch, boolean>>>;
  /** TeX macros for all math on the site. Maps the name of each macro to its TeX. */
  macros: Readonly<Record<string, string>>;
  /** Front matter keys whose values get their own pages and feeds, such as `authors`. */
  taxonomies: readonly string[];
  /** Sets the order of pages and folders among their siblings, as a list of source paths. */
  order: readonly string[];
  /** The site's navigation: a list of entries, or the path of a Markdown file that contains a list of links. */
  nav: string | readonly NavEntry[] | null;
  /** Default front matter for many pages. Each entry can have a `target` with glob patterns that select the pages. */
  cascade: readonly Data[];
  /** How images are resized. `false` turns resizing off. */
  images: Partial<ImageOptions> | false;
  /** The site's languages. Maps each language code to the settings of `meta.yaml` that the language overrides. */
  languages: Readonly<Record<string, Data>>;
  /** Maps a problem code to its severity: `off`, `hint`, `warning` or `error`. */
  problems: ProblemLevels;
  /** The default number of items per page in `paginate`. */
  pageSize: number;
  /** Adds the name of a post's folder as the post's first tag. */
  folderTags: boolean;
  /** Alternative names for front matter keys, such as `{ date: pubDate }`. */
  keys: Readonly<Record<string, readonly string[]>>;
  /** Allows raw HTML in Markdown. With `false`, raw HTML is escaped. */
  html: boolean;
  /** Minifies layouts and assets. */
  minify: boolean;
  /** Adds syntax highlighting to code blocks. */
  highlight: boolean;
  /** Publishes a search index. */
  search: boolean;
  /** Publishes a diagram of the site at `/graph/`. */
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
  /** The site's full URL, such as `https://example.com/blog/`. The sitemap and link previews need it. */
  url?: string;
  /** The default author, for pages that do not set an author. */
  author?: unknown;
  /** The code of the site's language, such as `en` or `pt-BR`. */
  language?: string;
  /** The options that control how gen builds the site. */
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
