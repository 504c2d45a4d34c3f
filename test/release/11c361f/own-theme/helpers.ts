import type { Node } from 'gen-ssg';

interface Options {
  hash: Record<string, string>;
  data: { page: Node; meta: { title: string }; paging: { number: number }; index?: number };
  lookupProperty(value: unknown, name: string): unknown;
}

export function describe(node: Node, { hash, data, lookupProperty }: Options): string {
  return [lookupProperty(node, hash.key), data.page.path, data.meta.title, data.paging.number, data.index].join('|');
}

/** Called without arguments only where the context has nothing of this name. */
export const label = (): string => 'the helper label';
