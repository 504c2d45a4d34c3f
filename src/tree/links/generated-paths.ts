import { folderPathOf, outputFileOf, urlOf } from '../../base/url-paths.ts';
import { flagOf } from '../../source/fields.ts';
import type { Entry } from '../core/entry.ts';
import type { Tree } from '../core/tree.ts';

function isDeclaredTerm({ parent, tree }: Entry): boolean {
  return typeof parent?.taxonomy === 'string' && tree.config.taxonomies.includes(parent.taxonomy);
}

function hasFeed(entry: Entry): boolean {
  if (entry.type === 'tag')
    return (
      isDeclaredTerm(entry) &&
      flagOf(entry.data.ownValues.feed) !== false &&
      entry.children.some(({ facts }) => facts.isPost)
    );

  return (
    entry.type === 'dir' && (flagOf(entry.data.values.feed) ?? (entry.parent === null && entry.tree.posts.length > 0))
  );
}

/** The root of a site with posts, the directories that say `feed: true`, and the terms of declared taxonomies. */
export function feedOwnersOf(tree: Tree): Entry[] {
  return tree.pages.concat(tree.extras).filter(hasFeed);
}

/** The URL of an entry's feed, if it has one. */
export function feedUrlOf(entry: Entry): string | null {
  return hasFeed(entry) ? urlOf(entry.tree.config.basePath, feedPathOf(entry)) : null;
}

/** Where a directory's feed is published. */
export function feedPathOf(dir: Entry): string {
  return `${folderPathOf(dir.address.path)}feed.xml`;
}

/** The paths, other than those of nodes and copied files, that a link may lead to. */
export function generatedPathsOf(tree: Tree): Set<string> {
  const forCrawlers = tree.config.origin === null ? [] : ['/sitemap.xml', '/robots.txt'];
  const added = tree.records.addedFiles.map(({ path }) => `/${outputFileOf(path)}`);
  return new Set([
    ...feedOwnersOf(tree).map(feedPathOf),
    ...forCrawlers,
    ...added,
    ...tree.records.outputs.map((file) => `${tree.config.prefix}/${file}`),
  ]);
}
