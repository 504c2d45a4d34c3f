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

/** The properties of a date. */
export const DATE_PROPERTIES: ReadonlySet<string> = new Set(
  'year month day hour minute second offset hasTime timestamp iso'.split(' '),
);

/** The key under which a class lists the names that templates may read of it. */
export const PUBLIC_NAMES: unique symbol = Symbol('public names');

/** The key under which a node answers whether its `data` has a key of its own. Only nodes have it. */
export const HAS_DATA_KEY: unique symbol = Symbol('has data key');

/** The key under which a small record of gen's says what it is, so that a misspelt name in it can be reported. */
export const RECORD_KIND: unique symbol = Symbol('record kind');

/** The kind of `terms` and `taxonomies`, which hold what the site has declared. */
export const BY_TAXONOMY = 'the option "taxonomies"';

/** Marks a record with what it is, such as "a heading". */
export function recordOf<Fields extends object>(kind: string, fields: Fields): Fields {
  return Object.defineProperty(fields, RECORD_KIND, { value: kind });
}

/** The names that may be read of one of gen's own objects. Undefined for data, which has any keys it likes. */
export function publicNamesOf(value: unknown): ReadonlySet<string> | undefined {
  return value instanceof PageDate
    ? DATE_PROPERTIES
    : (value as { [PUBLIC_NAMES]?: ReadonlySet<string> })[PUBLIC_NAMES];
}

/** What queries read of a node. The class itself builds on them, so they cannot import it. */
export interface NodeLike {
  readonly slug: string;
  readonly text: string;
  readonly data: Readonly<Data>;
  [HAS_DATA_KEY](name: string): boolean;
}

/** Whether a value is a node. */
export function isNode(value: unknown): value is NodeLike {
  return typeof value === 'object' && value !== null && HAS_DATA_KEY in value;
}
