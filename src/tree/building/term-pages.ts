import { slugify } from '../../source/names.ts';
import type { Entry } from '../core/entry.ts';
import type { Tree } from '../core/tree.ts';
import { setChildren } from './arrange.ts';
import { listedPathAt } from './listed-urls.ts';

/** The content pages at the URLs of a taxonomy's index and terms. */
export interface TermPages {
  index?: Entry;
  terms: Entry[];
}

/** Removes those pages from the tree. Their children move up a level, and keep their URLs. */
export function takeTermPages(tree: Tree, taxonomy: string): TermPages {
  const listed = listedPathAt(tree, slugify(taxonomy));
  const path = tree.config.prefix + (listed && /.\/$/.test(listed) ? listed : `/${slugify(taxonomy)}/`);
  const isIndexOrTerm = ({ address, facts }: Entry): boolean =>
    facts.role === null && address.path.startsWith(path) && /^(?:[^/]+\/)?$/.test(address.path.slice(path.length));
  const taken = new Set(tree.pages.filter(isIndexOrTerm));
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
