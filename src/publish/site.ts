import { compareText } from '../base/collections.ts';
import { type Problem, Problems } from '../base/problems.ts';
import type { Data } from '../source/fields.ts';
import type { LeftOut } from '../source/files/left-out.ts';
import { type LoadOptions, readConfig } from '../source/options/config.ts';
import { lookupsOf } from '../tree/links/lookups.ts';
import { entryOf, type Node } from '../tree/node.ts';
import { loadSnapshot, type Snapshot } from './snapshot.ts';

/** A loaded site. It never changes, and its pages need no more reads from disk. */
export interface Site {
  /** The home page of the first language. */
  readonly root: Node;
  /** The home page of each language that has pages. */
  readonly languages: readonly Node[];
  readonly meta: Readonly<Data>;
  /** The warnings and hints from loading. */
  readonly problems: readonly Problem[];
  /** How many drafts and future posts were left out. */
  readonly skipped: { readonly drafts: number; readonly future: number };
  /** The content folder, relative to the site folder. */
  readonly content: string;
  /** Each file and folder that is not published, with the reason. */
  readonly leftOut: readonly LeftOut[];
  /** @internal The paths of the site's partials that no template calls. */
  readonly unusedPartials: readonly string[];
  /** Resolves a reference, relative to a node or the root. Null if no page or several pages match. */
  find(reference: string, from?: Node): Node | null;
}

/** The public view of a snapshot. */
export function siteOf({ tree, nodes, problems, themeReport }: Snapshot): Site {
  const count = (kind: LeftOut['kind']): number => tree.leftOut.filter((each) => each.kind === kind).length;
  return Object.freeze({
    root: nodes.of(tree.root),
    languages: nodes.of(tree.root).languages,
    meta: tree.config.meta,
    problems: Object.freeze(problems.list),
    skipped: Object.freeze({ drafts: count('draft'), future: count('future') }),
    content: tree.config.content.label,
    leftOut: Object.freeze(tree.leftOut.toSorted((left, right) => compareText(left.path, right.path))),
    unusedPartials: themeReport.unusedPartials,
    find(reference: string, from?: Node): Node | null {
      const start = from ? entryOf(from) : tree.root;
      const [match, second] = lookupsOf(tree).byName(start, reference);
      return match && !second ? nodes.of(match) : null;
    },
  });
}

/** Loads a site. Throws a `SiteError` with every problem if any is an error. */
export async function loadValidSnapshot(folder: string, options: LoadOptions): Promise<Snapshot> {
  const problems = new Problems();
  const snapshot = await loadSnapshot(readConfig(folder, options, problems), problems);
  snapshot.problems.assertNone();
  return snapshot;
}

/** Loads a site as nodes. Throws a `SiteError` with every problem if any is an error. */
export async function loadSite(folder = '.', options: LoadOptions = {}): Promise<Site> {
  return siteOf(await loadValidSnapshot(folder, options));
}
