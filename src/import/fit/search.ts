import type { Survey } from '../survey.ts';
import type { FilePlan } from './files.ts';

const SEARCH_PACKAGE = /"[^"\n]*(?:pagefind|lunr|fuse\.js|(?<!re)search)[^"\n]*" *:/;

/** Whether the old site shows signs of search that all generators share: a library for it, an index or a page. */
export function hasSignsOfSearch({ project, tree }: Survey, { unread }: FilePlan): boolean {
  const urls = [...unread.values()]
    .flat()
    .concat(tree.pages.flatMap(({ page, address }) => (page ? address.path : [])));
  return SEARCH_PACKAGE.test(project.text('package.json')) || urls.some((url) => /^\/search(?:\/|\.\w+)$/.test(url));
}
