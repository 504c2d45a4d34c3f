import { placeInMeta } from '../../source/options/config.ts';
import { siteCascadesOf } from '../core/cascade.ts';
import type { Tree } from '../core/tree.ts';

/** Reports each target of the option `cascade` that matches no page. It may have been meant to hide some. */
export function checkCascades(trees: readonly Tree[]): void {
  const { config, problems } = trees[0] as Tree;
  for (const { path, appliesTo } of siteCascadesOf(config).reverse()) {
    if (path === null || trees.some((tree) => (tree.withHidden ?? tree).pages.some(appliesTo))) continue;
    const message = `"${path}" in the option "cascade" matches no page. Make the path relative to ${config.content.label}/, with a leading slash and no extension, such as "/guide/**".`;
    problems.warn('unmatched-option', placeInMeta(config, 'cascade', path), message);
  }
}
