import { decodePath, pagedPath } from '../../base/url-paths.ts';
import type { Entry } from '../../tree/core/entry.ts';
import type { Tree } from '../../tree/core/tree.ts';
import { publishedInSite } from '../../tree/links/lookups.ts';
import { type Destination, destinationOf, destinationOfEntry, destinationsOf } from '../references/destinations.ts';
import type { LabelMove } from './site-edits.ts';

/** Whether a label is another, or is below it. */
export function isAtOrBelow(label: string, outer: string): boolean {
  return `${label}/`.normalize('NFC').startsWith(`${outer.normalize('NFC')}/`);
}

/** Where a label is after some moves, in NFC. */
export function movedLabel(label: string, moves: readonly LabelMove[]): string {
  const [plain, move] = [label.normalize('NFC'), moves.find(({ from }) => isAtOrBelow(label, from))];
  return move ? move.to.normalize('NFC') + plain.slice(move.from.normalize('NFC').length) : plain;
}

/** The moves that undo some moves. */
export function reversed(moves: readonly LabelMove[]): LabelMove[] {
  return moves.map(({ from, to }) => ({ from: to, to: from }));
}

/** The path of a URL of a site, without its base path. */
export function pathOfUrl(url: string, { config }: Tree): string {
  return decodePath(url.slice(config.basePath.length - 1));
}

/** The directory or term of one language whose feed is at a path. */
export function listOfFeed(tree: Tree, path: string): Entry | undefined {
  return tree.cached('lists by feed', () => new Map([...tree.feeds].map(([list, feed]) => [feed, list]))).get(path);
}

/** Finds what each page and file of a site has become after a move. Each method returns undefined if it is gone. */
export class Successors {
  readonly before: Tree;
  readonly after: Tree;
  readonly moves: readonly LabelMove[];

  constructor(before: Tree, after: Tree, moves: readonly LabelMove[]) {
    this.before = before;
    this.after = after;
    this.moves = moves;
  }

  #at(label: string, { config }: Tree): Destination | undefined {
    const tree = this.after.inLanguage(config.language) ?? this.after;
    return destinationsOf(tree).get(movedLabel(label, this.moves));
  }

  ofEntry(entry: Entry): Entry | undefined {
    const { label } = destinationOfEntry(entry);
    if (label !== null) return this.#at(label, entry.tree)?.entry ?? undefined;
    const generated = publishedInSite(this.after, entry.address.path)?.entry;
    return generated?.address.path === entry.address.path ? generated : undefined;
  }

  /** The path of a feed or of a later page of a list, which follows its page. Any other path stays. */
  ofPath(path: string): string | undefined {
    const paged = publishedInSite(this.before, path)?.paged;
    const feedOf = this.before.trees.map((tree) => listOfFeed(tree, path)).find(Boolean);
    const owner = paged?.page ?? feedOf;
    if (!owner) return path;
    const page = this.ofEntry(owner);
    return page && (paged ? pagedPath(page.address.path, paged.number) : page.tree.feeds.get(page));
  }

  of({ label, entry, url }: Destination): Destination | undefined {
    if (url === null) return { label: label && movedLabel(label, this.moves), entry: null, url };
    const moved = label === null ? undefined : this.#at(label, entry?.tree ?? this.before);
    if (moved || (label !== null && !entry)) return moved;
    if (entry) {
      const successor = this.ofEntry(entry);
      return successor && destinationOfEntry(successor);
    }
    const path = this.ofPath(pathOfUrl(url, this.before));
    const target = path === undefined ? undefined : publishedInSite(this.after, path);
    return target && destinationOf(target);
  }
}
