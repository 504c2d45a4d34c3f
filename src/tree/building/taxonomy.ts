import { addTo, compareText } from '../../base/collections.ts';
import { isData, textOf } from '../../source/fields.ts';
import { fold, naturalKey, slugify } from '../../source/names.ts';
import type { NodeType } from '../core/entry.ts';
import { append, Entry } from '../core/entry.ts';
import { NO_DATA, NO_FACTS } from '../core/facts.ts';
import { usualOrder } from '../core/order.ts';
import type { Tree } from '../core/tree.ts';
import { setChildren } from './arrange.ts';
import { setPath } from './urls.ts';

const MAX_SLUG_LENGTH = 60;

/** One of the words that `meta.words` can replace. */
export function wordFor({ config }: Tree, key: string, fallback: string): string {
  return (isData(config.meta.words) ? textOf(config.meta.words[key]) : null) ?? fallback;
}

/** Makes a page that has no source. It has a parent for its breadcrumbs, but stands outside reading order. */
export function generateEntry(parent: Entry, type: NodeType, slug: string, title: string): Entry {
  const { tree } = parent;
  const entry = new Entry(tree, type, null);
  entry.parent = parent;
  entry.depth = parent.depth + 1;
  entry.data = { ...NO_DATA, scope: tree.root.data.scope };
  entry.facts = { ...NO_FACTS, name: slug, slug, title, author: tree.config.author };
  setPath(entry, `${parent.address.path}${slug}/`);
  tree.extras.push(entry);
  return entry;
}

/** A tag's slug. `+` and `#` are spelt out, so that `C`, `C++` and `C#` differ. */
export function tagSlugOf(title: string): string {
  const slug = slugify(title.replaceAll('+', ' plus ').replace(/(?<=\S)#/g, ' sharp '));
  return [...slug].slice(0, MAX_SLUG_LENGTH).join('').replace(/[-.]$/, '') || 'tag';
}

/** Tags whose slugs are alike get `-2`, `-3` and so on. One that is its own slug keeps it. */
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

/** Makes a node for each tag, and `/tags/` above them. A tag is spelt as most pages spell it. */
export function growTags(tree: Tree): void {
  const tagged = tree.pages.filter((page) => page.facts.tagNames.length > 0);
  if (tagged.length === 0) return;
  const uses = new Map<string, number>();
  for (const page of tagged) for (const name of page.facts.tagNames) uses.set(name, (uses.get(name) ?? 0) + 1);
  const spellings = new Map<string, string[]>();
  for (const [name] of [...uses].sort((left, right) => right[1] - left[1])) addTo(spellings, fold(name), name);

  const keys = [...spellings.keys()].map((key) => ({ key, order: naturalKey(key) }));
  keys.sort((left, right) => compareText(left.order, right.order) || compareText(left.key, right.key));
  const slugs = slugsFor(keys.map(({ key }) => key));
  const index = generateEntry(tree.root, 'tag', 'tags', wordFor(tree, 'tags', 'Tags'));
  const byName = new Map<string, Entry>();
  const tags = keys.map(({ key }) => {
    const names = spellings.get(key) ?? [];
    const tag = generateEntry(index, 'tag', slugs.get(key) ?? key, (names[0] ?? key).normalize('NFC'));
    for (const name of names) byName.set(name, tag);
    return tag;
  });
  setChildren(index, tags);
  tree.tagIndex = index;

  for (const page of tagged.sort(usualOrder)) {
    for (const name of page.facts.tagNames) {
      const tag = byName.get(name) as Entry;
      if (tag.children.at(-1) === page) continue;
      tag.children = append(tag.children, page);
      page.edges.tags = append(page.edges.tags, tag);
    }
  }
}

/** Makes a node for each year that has posts, and `/archive/` above them. */
export function growArchive(tree: Tree): void {
  if (tree.posts.length === 0) return;
  const postsByYear = new Map<number, Entry[]>();
  for (const post of tree.posts) addTo(postsByYear, post.facts.date?.year ?? 0, post);
  const index = generateEntry(tree.root, 'archive', 'archive', wordFor(tree, 'archive', 'Archive'));
  const years = [...postsByYear]
    .sort(([left], [right]) => right - left)
    .map(([number, posts]) => {
      const year = generateEntry(index, 'archive', String(number), String(number));
      year.children = posts;
      return year;
    });
  setChildren(index, years);
  tree.archiveIndex = index;
}
