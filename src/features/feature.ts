import type { Problems } from '../base/problems.ts';
import type { Relativizer } from '../render/relative.ts';
import type { Format } from '../theme/formats.ts';
import type { TemplateFile } from '../theme/theme-files.ts';
import type { Entry } from '../tree/core/entry.ts';
import type { Declarations, Tree } from '../tree/core/tree.ts';
import type { Nodes } from '../tree/nodes.ts';
import type { Route } from './route.ts';

/** What a feature builds its routes from. */
export interface FeatureContext {
  /** The tree of the first language. */
  tree: Tree;
  /** The trees that have pages. */
  trees: readonly Tree[];
  nodes: Nodes;
  problems: Problems;
  /** Null unless the option `relative` is on. */
  relativize: Relativizer | null;
  /** Renders a template, and publishes the files that it uses. Throws a `SiteError` if the template fails. */
  renderText(file: TemplateFile, entry: Entry, format: Format, url: string): string;
  /** Publishes the resized images that the HTML refers to, and returns the HTML unchanged. */
  withImages(html: string): string;
  /** For `laterRoutes`: the route that has claimed an output file. */
  routeAt(file: string): Route | undefined;
  /** For `laterRoutes`: whether an entry's page has claimed its URL. */
  isPublished(entry: Entry): boolean;
}

/** Output besides pages and copied files, such as feeds. A feature declares its paths, so that links resolve. */
export interface Feature extends Declarations {
  routes?(site: FeatureContext): Route[];
  /** Routes that depend on which of the others are published. */
  laterRoutes?(site: FeatureContext): Route[];
  folder?: FeatureFolder;
}

/** The files of a feature's folder, by their paths in it. */
export type FolderFiles = ReadonlyMap<string, Buffer>;

/** The work that a folder needs from this thread, which yields to allow a pause. It returns a promise for the rest. */
export type FolderSteps = Generator<undefined, Promise<FolderFiles>>;

/** A folder of files that are slow to make, and whose names are only known once they have been made. */
export interface FeatureFolder {
  /** Its path in the output folder, with a slash at the end. */
  name: string;
  /** Starts making the files. `signal` is aborted if they are no longer needed. */
  start(site: FeatureContext, signal: AbortSignal): FolderSteps;
  /** One of its files that is the same for every site, so that a preview need not wait for the others. */
  fixedFile(path: string): Promise<Buffer | undefined>;
}
