import { type Data, textOf, valueAtPath } from '../../source/fields.ts';
import { tryDate } from '../paths.ts';
import type { Survey } from '../survey.ts';

/** What themes call the keys that gen reads. */
const OTHER_NAMES: Record<string, string[]> = {
  date: ['pubDate', 'pubDatetime', 'pubdate', 'publishDate', 'publishdate', 'publishedAt', 'published', 'created'],
  updated: ['updatedDate', 'modDatetime', 'updatedAt', 'lastUpdated'],
  description: ['desc'],
  cover: [
    'heroImage',
    'ogImage',
    'coverImage',
    'featuredImage',
    'featureImage',
    'socialImage',
    'header.image',
    'index_img',
  ],
  linkTitle: ['sidebar.label'],
  order: ['sidebar.order'],
};

function suits(key: string, value: unknown): boolean {
  if (value === undefined || value === null || value === '' || typeof value === 'boolean') return false;
  return (key !== 'date' && key !== 'updated') || tryDate(textOf(value) ?? '') !== null;
}

/** The option `keys`: the other names that pages use where they lack gen's. */
export function fitKeys({ pages }: Survey): Data {
  const used = Object.entries(OTHER_NAMES).map(([key, names]) => {
    const without = pages.filter(({ data }) => data[key] === undefined);
    return [key, names.filter((name) => without.some(({ data }) => suits(key, valueAtPath(data, name))))] as const;
  });
  return Object.fromEntries(
    used.flatMap(([key, names]) => (names.length > 0 ? [[key, names[1] ? names : names[0]]] : [])),
  );
}
