import type { Data } from '../../source/fields.ts';
import { PageDate } from '../../source/page-date.ts';

/** The properties that came after the first release. A site's own helper, argument or key of such a name wins. */
export const ADDED_PROPERTIES: ReadonlySet<string> = new Set([
  ...['path', 'shortTitle', 'siteTitle', 'taxonomy', 'terms', 'taxonomies'],
  ...['language', 'languageName', 'languages', 'translations'],
  ...['cover', 'width', 'height', 'size'],
]);

/** The properties of a node. Templates can read these, and nothing else of it. */
export const NODE_PROPERTIES: ReadonlySet<string> = new Set([
  ...['type', 'name', 'slug', 'title', 'url', 'permalink', 'sourcePath', 'depth'],
  ...['isRoot', 'isLeaf', 'isPost', 'isPage', 'isDraft', 'isFuture', 'hasChildren', 'hasSiblings'],
  ...['root', 'parent', 'children', 'firstChild', 'lastChild', 'siblings', 'previousSibling', 'nextSibling'],
  ...['ancestors', 'descendants', 'leaves', 'attachments'],
  ...['previous', 'next', 'older', 'newer'],
  ...['graph', 'links', 'backlinks', 'related'],
  ...['html', 'markdown', 'text', 'excerpt', 'description', 'toc', 'wordCount', 'readingTime'],
  ...['date', 'updated', 'author', 'tags', 'kind', 'aliases', 'data', 'meta'],
  ...['posts', 'allTags', 'archive', 'feed'],
  ...ADDED_PROPERTIES,
]);

/** The properties of a node's `graph`. */
export const GRAPH_PROPERTIES: ReadonlySet<string> = new Set([
  'parents',
  'children',
  'siblings',
  'ancestors',
  'descendants',
  'trails',
]);

/** The properties of a date. */
export const DATE_PROPERTIES: ReadonlySet<string> = new Set([
  'year',
  'month',
  'day',
  'hour',
  'minute',
  'second',
  'offset',
  'hasTime',
  'timestamp',
  'iso',
]);

/** The key under which a class lists the names that templates may read of it. */
export const PUBLIC_NAMES: unique symbol = Symbol('public names');

/** The key under which a node gives the keys that the pages of its site have. */
export const SITE_KEYS: unique symbol = Symbol('site keys');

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
  readonly [SITE_KEYS]: ReadonlySet<string>;
}

/** Whether a value is a node. */
export function isNode(value: unknown): value is NodeLike {
  return typeof value === 'object' && value !== null && publicNamesOf(value) === NODE_PROPERTIES;
}
