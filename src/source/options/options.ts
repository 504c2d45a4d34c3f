import type { ProblemLevels } from '../../base/problems.ts';
import type { Data } from '../fields.ts';

/** The parts of Markdown that have a switch, and whether each is on by itself. */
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
} as const;

/** The name of such a part. */
export type MarkdownSwitch = keyof typeof MARKDOWN_SWITCHES;

/** The formats that a picture can be resized to. `original` keeps the one that it has. */
export const IMAGE_FORMATS = ['webp', 'avif', 'jpeg', 'png', 'original'] as const;

/** How pictures are resized. */
export interface ImageOptions {
  /** The widths in a `srcset`. */
  widths: readonly number[];
  format: (typeof IMAGE_FORMATS)[number];
  /** From 1 to 100. Null is the format's usual one. */
  quality: number | null;
}

/** What the option `images` does not say. */
export const DEFAULT_IMAGES: ImageOptions = { widths: [480, 960, 1600], format: 'webp', quality: null };

/** The options that stand under `gen:` in `meta.yaml`. */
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
  /** What each old URL leads to. */
  redirects: Readonly<Record<string, string>>;
  /** More folders to publish as they are: at the top, or each at a path. False publishes nothing of one. */
  static: readonly string[] | Readonly<Record<string, string | false>>;
  /** The zone of times that name none. */
  timezone: string | null;
  /** Globs of content to leave out. */
  ignore: readonly string[];
  /** Leaves out what git ignores. Null does so only where the content is the site folder itself. */
  gitignore: boolean | null;
  /** The folder that `gen create` writes to, from the content folder. It may hold `:year` and `:month`. */
  newPosts: string | null;
  /** Switches parts of Markdown on or off, by name. */
  markdown: Readonly<Partial<Record<MarkdownSwitch, boolean>>>;
  /** TeX macros for every formula, by name with its backslash. */
  macros: Readonly<Record<string, string>>;
  /** Keys of front matter that get pages and feeds of their own, such as `authors`. */
  taxonomies: readonly string[];
  /** Source paths of pages and folders, in the order that they have among their siblings. */
  order: readonly string[];
  /** How pictures are resized. False leaves them all as they are. */
  images: Partial<ImageOptions> | false;
  /** The site's languages by code, each with the keys of `meta.yaml` that it replaces. */
  languages: Readonly<Record<string, Data>>;
  /** The severity of problems, by code. */
  problems: ProblemLevels;
  /** The default size of a page in `paginate`. */
  pageSize: number;
  /** Makes a post's folder name its first tag. */
  folderTags: boolean;
  /** False escapes raw HTML in Markdown. */
  html: boolean;
  minify: boolean;
  highlight: boolean;
  /** Publishes a search index. */
  search: boolean;
  /** Publishes `/graph/`. */
  graph: boolean;
}

/** The pattern that puts a page below its parent. */
export const DEFAULT_PERMALINKS = '/:dir/:slug/';

/** The value of each option that is not set. */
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
  newPosts: null,
  markdown: {},
  macros: {},
  taxonomies: [],
  order: [],
  languages: {},
  images: DEFAULT_IMAGES,
  problems: {},
  pageSize: 20,
  folderTags: false,
  html: true,
  minify: true,
  highlight: true,
  search: false,
  graph: false,
};

/** Finds the tokens of a `permalinks` pattern. */
export const PERMALINK_TOKEN = /:([a-z]+(?:_[a-z]+)*)/gi;
/** The tokens that such a pattern may hold. */
export const PERMALINK_TOKENS = ['dir', 'slug', 'year', 'month', 'mon', 'day', 'title', 'name', 'categories'];
