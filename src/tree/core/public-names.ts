import type { Data } from '../../source/fields.ts';
import { PageDate } from '../../source/page-date.ts';

/**
 * The node properties of the first release. They take precedence over a site's own names. Any later property yields
 * to a theme's helper or partial argument, and in selectors and `by=` to the node's own `data` key. Never add to this.
 */
export const FIRST_RELEASE_PROPERTIES: ReadonlySet<string> = new Set([
  ...['type', 'name', 'slug', 'title', 'url', 'permalink', 'sourcePath', 'depth'],
  ...['isRoot', 'isLeaf', 'isPost', 'isPage', 'isDraft', 'isFuture', 'hasChildren', 'hasSiblings'],
  ...['root', 'parent', 'children', 'firstChild', 'lastChild', 'siblings', 'previousSibling', 'nextSibling'],
  ...['ancestors', 'descendants', 'leaves', 'attachments', 'previous', 'next', 'older', 'newer'],
  ...['graph', 'links', 'backlinks', 'related', 'posts', 'allTags', 'archive', 'feed'],
  ...['html', 'markdown', 'text', 'excerpt', 'description', 'toc', 'wordCount', 'readingTime'],
  ...['date', 'updated', 'author', 'tags', 'kind', 'aliases', 'data', 'meta'],
]);

/** The names of a class's getters. They are all that a template can read of its instances. */
export function gettersOf({ prototype }: { prototype: object }): ReadonlySet<string> {
  const members = Object.entries(Object.getOwnPropertyDescriptors(prototype));
  return new Set(members.filter(([, { get }]) => get).map(([name]) => name));
}

export const DATE_PROPERTIES: ReadonlySet<string> = new Set(
  'year month day hour minute second offset hasTime timestamp iso'.split(' '),
);

/** The getter for the property names that templates may read on an instance. */
export const PUBLIC_NAMES: unique symbol = Symbol('public names');

/** The method that tests whether a node's `data` has an own key. Only nodes have it. */
export const HAS_DATA_KEY: unique symbol = Symbol('has data key');

/** Labels a plain object that gen made, such as a heading, so that a misspelt property of it can be reported. */
export const RECORD_KIND: unique symbol = Symbol('record kind');

/** The `RECORD_KIND` of `terms` and `taxonomies`, whose keys are the site's taxonomies. */
export const BY_TAXONOMY = 'the option "taxonomies"';

/** The `RECORD_KIND` of an item of `toc`. */
export const TOC_ITEM = 'a heading';

/** Sets an object's `RECORD_KIND`, such as "a heading". */
export function recordOf<Fields extends object>(kind: string, fields: Fields): Fields {
  return Object.defineProperty(fields, RECORD_KIND, { value: kind });
}

/** The readable properties of one of gen's own objects. Undefined for user data, which may have any key. */
export function publicNamesOf(value: unknown): ReadonlySet<string> | undefined {
  if (value instanceof PageDate) return DATE_PROPERTIES;
  return (value as { [PUBLIC_NAMES]?: ReadonlySet<string> })[PUBLIC_NAMES];
}

/** The part of `Node` that queries use. `Node` imports them, so they cannot import it. */
export interface NodeLike {
  readonly slug: string;
  readonly text: string;
  readonly data: Readonly<Data>;
  [HAS_DATA_KEY](name: string): boolean;
}

export function isNode(value: unknown): value is NodeLike {
  return typeof value === 'object' && value !== null && HAS_DATA_KEY in value;
}
