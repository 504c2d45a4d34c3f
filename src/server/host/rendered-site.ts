import type { Problem } from '../../base/problems.ts';

/** One file of a rendered site, as a byte range in one of its slabs. */
export interface PackedFile {
  file: string;
  slab: number;
  start: number;
  length: number;
  hash: string;
  /** The `?v=` that templates put on its URL, if it is an asset that they use. */
  version: string | null;
}

/** A rendered site. Its bytes are in a few large buffers (slabs), which move between threads without a copy. */
export interface RenderedSite {
  files: PackedFile[];
  slabs: ArrayBuffer[];
  basePath: string;
  pages: number;
  /** When the next future post is due, or the next page expires. */
  nextChange: number | null;
}

/** The result of rendering a site. `rendered` is null if there is an error. */
export interface RenderOutcome {
  rendered: RenderedSite | null;
  problems: readonly Problem[];
}

/** The input of the render thread. */
export interface RenderJob {
  folder: string;
  scripts: boolean;
  /** Whether the site is untrusted, and may read nothing outside its folder. */
  isConfined: boolean;
  /** The resized images of the site that is being served, by name, for reuse. */
  images: ReadonlyMap<string, Uint8Array>;
}
