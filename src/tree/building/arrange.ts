import { addTo, compareText } from '../../base/collections.ts';
import { messageFields, msg } from '../../base/messages.ts';
import { didYouMean } from '../../base/suggest.ts';
import { textOf } from '../../source/fields.ts';
import { naturalKey } from '../../source/names.ts';
import { CONTENT_BEFORE_RENDERING } from '../content.ts';
import { append, type Entry } from '../core/entry.ts';
import { byName, usualOrder } from '../core/order.ts';
import type { Tree } from '../core/tree.ts';
import { entryOf } from '../node.ts';
import { Nodes } from '../nodes.ts';
import { collatorOf } from '../queries/by-language.ts';
import { sortBy, valueAt } from '../queries/lists.ts';

/** Makes some entries the children of another, in the order given. */
export function setChildren(parent: Entry, children: readonly Entry[]): void {
  parent.children = children;
  for (const [index, child] of children.entries()) {
    child.parent = parent;
    child.depth = parent.depth + 1;
    child.rank.index = index;
  }
}

/** Gives an entry another parent, and remembers the first. The caller updates `children`. */
export function moveUnder(parent: Entry, child: Entry): void {
  if (child.parent === parent) return;
  child.movedFrom ??= child.parent;
  child.parent = parent;
}

/** Whether a directory other than the home page has nothing to show but its children. */
export function hasNoText({ parent, document, page }: Entry): boolean {
  return parent !== null && document.html.length === 0 && page?.data.layout === undefined;
}

/** Sorts pages by the `sort` key of the page that lists them, if it has one. */
function sortedFor(parent: Entry, pages: readonly Entry[]): readonly Entry[] {
  const key = textOf(parent.data.values.sort);
  if (key === null || pages.length === 0) return pages;
  const nodes = new Nodes(CONTENT_BEFORE_RENDERING, parent.tree.problems).listOf(pages);
  const isKnown = (part: string): boolean =>
    nodes.some((node) => valueAt(node, part.trim().replace(/^-/, '')) !== undefined);
  if (!key.split(',').every(isKnown) && parent.data.ownValues.sort !== undefined) {
    // The first release ignored `sort` on a page with no children in the folder tree.
    const severity = pages[0]?.parent === parent ? 'warning' : 'hint';
    const unknown = (key.split(',').find((part) => !isKnown(part)) ?? '').trim().replace(/^-/, '');
    const known = new Set(pages.flatMap(({ data }) => Object.keys(data.values)));
    const message = msg`cannot sort by "${key}" because no page in this list has that key.${didYouMean(unknown, known, 'Use date, title, name or a front matter key.')}`;
    parent.tree.problems.add({
      code: 'unknown-key',
      severity,
      ...parent.placeOfKey('sort'),
      ...messageFields(message),
    });
  }
  return sortBy(nodes, key, collatorOf(parent.tree)).map(entryOf);
}

/** The order of `nav`. The pages of one `folder/*`, and those that it does not list, have the order of their folder. */
function childrenInOrder(parent: Entry): readonly Entry[] {
  const children = parent.children.toSorted(usualOrder);
  if (children.every(({ placement, inNav }) => !placement && inNav === parent.inNav))
    return sortedFor(parent, children);
  const runs = new Map<number, Entry[]>();
  for (const child of children) addTo(runs, child.placement?.index ?? Number.MAX_SAFE_INTEGER, child);
  const sorted = [...runs]
    .sort(([left], [right]) => left - right)
    .flatMap(([, run]) => {
      const { placement, folder } = run[0] as Entry;
      return run.length === 1 ? run : sortedFor((placement && folder) ?? parent, run);
    });
  return [...sorted.filter(({ inNav }) => inNav), ...sorted.filter(({ inNav }) => !inNav)];
}

/** Whether a page's keys take it out of the navigation. A folder that has nothing but such pages follows them. */
export function optsOutOfNav(entry: Entry): boolean {
  if (entry.placement?.isNamed) return false;
  return (
    entry.facts.visibility.isOutOfNav ||
    (entry.children.length > 0 && entry.children.every(optsOutOfNav) && hasNoText(entry))
  );
}

function arrange(entry: Entry, outline: Entry[]): void {
  entry.rank.position = outline.push(entry) - 1;
  for (const child of entry.children) child.inNav &&= entry.inNav && !optsOutOfNav(child);
  if (entry.children.length > 0) setChildren(entry, childrenInOrder(entry));
  for (const child of entry.children) arrange(child, outline);
  entry.rank.end = outline.length;
}

/** A page that is not among any `children` still needs a parent for its breadcrumbs: the nearest that is. */
function placeDetached(page: Entry): void {
  let parent = page.parent as Entry;
  while (parent.rank.position < 0) parent = parent.parent as Entry;
  moveUnder(parent, page);
  page.rank.index = -1;
}

/** Puts children, reading order and attachments in their final order. */
export function arrangeTree(tree: Tree): void {
  const outline: Entry[] = [];
  arrange(tree.root, outline);
  const inOutline = outline.filter(({ type }) => type !== 'link');
  const detached = tree.pages.filter(({ rank }) => rank.position < 0);
  detached.forEach(placeDetached);
  tree.outline = outline;
  tree.pages = inOutline.concat(detached);
  tree.readingOrder = inOutline.filter(({ inNav }) => inNav);
  for (const [index, page] of tree.readingOrder.entries()) page.rank.readingIndex = index;
  for (const entry of [...detached, ...tree.extras, ...tree.files]) entry.depth = (entry.parent?.depth ?? 0) + 1;
  for (const page of tree.pages)
    if (page.edges.children.length > 0) page.edges.children = sortedFor(page, page.edges.children);
  for (const term of tree.extras)
    if (term.page && term.parent?.taxonomy) term.children = sortedFor(term, term.children);
  const keys = new Map(tree.files.map((file) => [file, naturalKey(file.stem ?? '')]));
  tree.files.sort((left, right) => compareText(keys.get(left) ?? '', keys.get(right) ?? '') || byName(left, right));
  for (const file of tree.files) {
    if (file.type === 'asset' && file.parent) file.parent.attachments = append(file.parent.attachments, file);
  }
}

/** Lists the posts in the order of `newestFirst`, which then only compares their places in this list. */
export function listPosts(tree: Tree): void {
  const posts = tree.pages.filter(({ facts }) => facts.isPost && !facts.visibility.isUnlisted);
  // A sort reads each date many times, and is much faster if they are close together in memory.
  const times = Float64Array.from(posts, ({ facts }) => facts.date?.timestamp ?? 0);
  const newerFirst = (left: number, right: number): number =>
    (times[right] as number) - (times[left] as number) || byName(posts[left] as Entry, posts[right] as Entry);
  tree.posts = Array.from(posts.keys())
    .sort(newerFirst)
    .map((index) => posts[index] as Entry);
  for (const [index, post] of tree.posts.entries()) post.rank.postIndex = index;
}
