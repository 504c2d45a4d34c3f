import { decodePath, outputFileOf, pagePath } from '../../../base/url-paths.ts';
import { Entry } from '../../core/entry.ts';
import { NO_DATA, NO_FACTS } from '../../core/facts.ts';
import type { Tree } from '../../core/tree.ts';
import type { Lookups } from '../../links/lookups.ts';
import { tagSlugOf } from '../taxonomy.ts';
import { setPath } from '../urls.ts';

/** The last part of a group's URL. */
export function groupSlugOf(label: string): string {
  return tagSlugOf(label, 'section');
}

/** Returns a function that creates the page of a group, at the path that it wants or else at one that is free. */
export function groupCreator(tree: Tree, lookups: Lookups): (label: string, wanted: string) => Entry {
  const { config, root } = tree;
  const taken = new Set(Object.keys(config.redirects).map((old) => outputFileOf(pagePath(decodePath(old)))));
  const isTaken = (path: string): boolean =>
    taken.has(outputFileOf(path)) || [path, path.slice(0, -1)].some((each) => lookups.published(tree, each));
  const counts = new Map<string, number>();
  return (label, wanted) => {
    const slug = groupSlugOf(label);
    let path = isTaken(wanted) ? `${wanted}contents/` : wanted;
    while (isTaken(path)) {
      counts.set(slug, (counts.get(slug) ?? 1) + 1);
      path = `${config.prefix}/${slug}-${counts.get(slug)}/`;
    }
    taken.add(outputFileOf(path));
    const group = new Entry(tree, 'dir', null);
    group.data = { ...NO_DATA, scope: root.data.scope };
    // A site that is hidden from search engines as a whole has its groups hidden too.
    const { author, visibility } = root.facts;
    group.setFacts({
      ...NO_FACTS,
      name: slug,
      slug,
      title: label,
      author,
      visibility: { ...NO_FACTS.visibility, isNoindex: visibility.isNoindex, isOutOfSitemap: visibility.isNoindex },
    });
    setPath(group, path);
    return group;
  };
}
