import { slugify } from '../../source/names.ts';
import type { Entry } from '../core/entry.ts';
import type { Tree } from '../core/tree.ts';
import { setChildren } from './arrange.ts';
import { listedPathAt } from './listed-urls.ts';

/** The pages that lie at the URLs of a taxonomy and of its terms. */
export interface TermPages {
  index?: Entry;
  terms: Entry[];
}

/** Takes those pages out of the tree. What lies below one of them moves up, and keeps its URL. */
export function takeTermPages(tree: Tree, taxonomy: string): TermPages {
  const listed = listedPathAt(tree, slugify(taxonomy));
  const path = tree.config.prefix + (listed && /.\/$/.test(listed) ? listed : `/${slugify(taxonomy)}/`);
  const taken = new Set(
    tree.pages.filter(
      ({ address }) => address.path.startsWith(path) && /^(?:[^/]+\/)?$/.test(address.path.slice(path.length)),
    ),
  );
  if (taken.size === 0) return { terms: [] };
  const remaining = (entry: Entry): readonly Entry[] =>
    entry.children.flatMap((child) => (taken.has(child) ? remaining(child) : child));
  tree.pages = tree.pages.filter((page) => !taken.has(page));
  for (const page of tree.pages)
    if (page.children.some((child) => taken.has(child))) setChildren(page, remaining(page));
  return {
    index: [...taken].find(({ address }) => address.path === path),
    terms: [...taken].filter(({ address }) => address.path !== path),
  };
}
