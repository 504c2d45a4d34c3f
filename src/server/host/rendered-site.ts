import type { Problem } from '../../base/problems.ts';

/** One file of a rendered site, as a stretch of one of its slabs. */
export interface PackedFile {
  file: string;
  slab: number;
  start: number;
  length: number;
  hash: string;
  /** The `?v=` that templates put on its URL, if it is an asset that they use. */
  version: string | null;
}

/** A whole rendered site. Its bytes lie in a few slabs, which move between threads without a copy. */
export interface RenderedSite {
  files: PackedFile[];
  slabs: ArrayBuffer[];
  basePath: string;
  pages: number;
  /** When the next future post comes due, or a page expires. */
  nextChange: number | null;
}

/** What rendering a site gave. `rendered` is null if a problem is an error. */
export interface Outcome {
  rendered: RenderedSite | null;
  problems: readonly Problem[];
}

/** What the thread that renders a site is told. */
export interface RenderJob {
  folder: string;
  scripts: boolean;
  /** Whether the site is a stranger's, and may read nothing outside its folder. */
  isConfined: boolean;
  /** The resized pictures of the site that is up, by name, which need not be made again. */
  pictures: ReadonlyMap<string, Uint8Array>;
}
