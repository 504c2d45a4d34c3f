import { compareText, getOrInsert } from '../../base/collections.ts';
import { fileNameOf } from '../../base/locations.ts';
import { isData, tagListOf, textsOf } from '../../source/fields.ts';
import { fold, naturalKey, slugify, titleFromName } from '../../source/names.ts';
import { append, type Entry } from '../core/entry.ts';
import { usualOrder } from '../core/order.ts';
import type { Tree } from '../core/tree.ts';
import { collatorOf } from '../queries/by-language.ts';
import { setChildren } from './arrange.ts';
import { convertPage, generateEntry, uiString } from './special-pages.ts';
import { type TermPages, takeTermPages } from './term-pages.ts';

const MAX_SLUG_LENGTH = 60;

/** A tag's slug. `+` and `#` are spelt out, so that `C`, `C++` and `C#` differ. */
export function tagSlugOf(title: string, fallback = 'tag'): string {
  const slug = slugify(title.replaceAll('+', ' plus ').replace(/(?<=\S)#/g, ' sharp '));
  return [...slug].slice(0, MAX_SLUG_LENGTH).join('').replace(/[-.]$/, '') || fallback;
}

/** Appends `-2`, `-3` and so on to duplicate slugs. A name that equals its slug always keeps it. */
function slugsFor(keys: readonly string[]): Map<string, string> {
  const slugs = new Map(keys.filter((key) => tagSlugOf(key) === key).map((key) => [key, key]));
  const taken = new Set(slugs.values());
  const counts = new Map<string, number>();
  for (const key of keys) {
    if (slugs.has(key)) continue;
    const wanted = tagSlugOf(key);
    let slug = wanted;
    while (taken.has(slug)) {
      counts.set(wanted, (counts.get(wanted) ?? 1) + 1);
      slug = `${wanted}-${counts.get(wanted)}`;
    }
    taken.add(slug);
    slugs.set(key, slug);
  }
  return slugs;
}

/** The front matter keys for a taxonomy's terms. `authors` and `categories` also have a singular. */
export function keysOfTaxonomy(name: string): string[] {
  return name === 'authors' ? [name, 'author'] : name === 'categories' ? [name, 'category'] : [name];
}

/** A page's terms in a taxonomy, as it spells them. */
export function termNamesOf({ facts, data: { values } }: Entry, taxonomy: string): readonly string[] {
  if (taxonomy === 'tags') return facts.tagNames;
  // One author may have a comma in their name.
  const names = keysOfTaxonomy(taxonomy).flatMap((key) => (key === 'author' ? textsOf : tagListOf)(values[key]));
  const all = isData(values.taxonomies) ? names.concat(tagListOf(values.taxonomies[taxonomy])) : names;
  return all.map((name) => name.replace(/^\[\[(.+)\]\]$/, '$1'));
}

/** A term before it has an entry: its spellings, the most common first, and the page with its content. */
interface PendingTerm {
  spellings: string[];
  page?: Entry;
}

/** Groups names into terms, sorted by title. A name matches a term's page by its slug, title or alias. */
function gatherTerms(uses: ReadonlyMap<string, number>, pages: readonly Entry[]): { key: string; term: PendingTerm }[] {
  const slugOf = ({ address }: Entry): string => fileNameOf(address.path.slice(0, -1));
  const terms = new Map<string, PendingTerm>(pages.map((page) => [slugOf(page), { spellings: [], page }]));
  const byTitle = new Map(
    pages.flatMap((page) =>
      [page.facts.title, page.facts.name, ...page.facts.aliases].map((name) => [fold(name), slugOf(page)]),
    ),
  );
  const pageSlugs = new Set(terms.keys());
  for (const [name] of [...uses].sort((left, right) => right[1] - left[1])) {
    const key =
      pageSlugs.size > 0 && pageSlugs.has(tagSlugOf(name)) ? tagSlugOf(name) : (byTitle.get(fold(name)) ?? fold(name));
    getOrInsert(terms, key, () => ({ spellings: [] })).spellings.push(name);
  }
  return [...terms]
    .map(([key, term]) => ({ key, term, order: naturalKey(term.page?.facts.title ?? key) }))
    .sort((left, right) => compareText(left.order, right.order) || compareText(left.key, right.key));
}

/** Adds an entry for each term, and the index above them. A term's title is its most common spelling. */
function addTaxonomy(tree: Tree, taxonomy: string, written: TermPages): void {
  const tagged = tree.pages.filter((page) => page.facts.role === null && termNamesOf(page, taxonomy).length > 0);
  const members = tagged.filter(({ facts }) => !facts.visibility.isUnlisted);
  if (members.length === 0 && written.terms.length === 0 && !written.index) return;
  const uses = new Map<string, number>();
  for (const page of members) for (const name of termNamesOf(page, taxonomy)) uses.set(name, (uses.get(name) ?? 0) + 1);
  const gathered = gatherTerms(uses, written.terms);
  const slugs = slugsFor(gathered.map(({ key }) => key));

  const addEntry = (parent: Entry, slug: string, title: string | undefined, page: Entry | undefined): Entry => {
    const entry = page
      ? convertPage(page, parent, 'tag', title === page.facts.slug ? undefined : title)
      : generateEntry(parent, 'tag', slug, title ?? slug);
    entry.taxonomy = taxonomy;
    return entry;
  };
  const index = addEntry(
    tree.root,
    slugify(taxonomy),
    uiString(tree, taxonomy, titleFromName(taxonomy)),
    written.index,
  );
  const byName = new Map<string, Entry>();
  const terms = gathered.map(({ key, term: { spellings, page } }) => {
    const entry = addEntry(index, slugs.get(key) ?? key, spellings[0]?.normalize('NFC'), page);
    for (const name of spellings) byName.set(name, entry);
    return entry;
  });
  const collator = collatorOf(tree);
  if (collator) terms.sort((left, right) => collator.compare(left.facts.title, right.facts.title));
  setChildren(index, terms);
  tree.taxonomies.set(taxonomy, index);

  const edge = taxonomy === 'tags' ? 'tags' : 'terms';
  // With the posts in order already, sorting takes one pass.
  const nearlySorted = tagged.filter(({ rank }) => rank.postIndex < 0).concat(tree.posts);
  for (const page of nearlySorted.sort(usualOrder)) {
    for (const name of termNamesOf(page, taxonomy)) {
      // An unlisted page has the terms that other pages have created, but is not listed in them.
      const term = byName.get(name);
      if (!term || term.children.at(-1) === page) continue;
      if (!page.facts.visibility.isUnlisted) term.children = append(term.children, page);
      else if (page.edges[edge].includes(term)) continue;
      page.edges[edge] = append(page.edges[edge], term);
    }
  }
}

/** Takes the pages of the declared taxonomies' terms out of the tree. Tags only use such pages if they are declared. */
export function takeAllTermPages(tree: Tree): Map<string, TermPages> {
  return new Map(tree.config.taxonomies.map((name) => [name, takeTermPages(tree, name)]));
}

/** Adds tags and each declared taxonomy. The posts must have been listed. */
export function addTaxonomies(tree: Tree, declared: ReadonlyMap<string, TermPages>): void {
  for (const name of new Set(['tags', ...declared.keys()]))
    addTaxonomy(tree, name, declared.get(name) ?? { terms: [] });
}
