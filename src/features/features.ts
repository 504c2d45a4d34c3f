import type { Config } from '../source/options/config.ts';
import type { ThemeFiles } from '../theme/theme-files.ts';
import type { Feature } from './feature.ts';
import { feeds } from './feeds.ts';
import { loadGraphPage } from './graph-page.ts';
import { redirects } from './redirects.ts';
import { search } from './search.ts';
import { sitemap } from './sitemap.ts';
import { themeOutputs } from './theme-outputs.ts';

/** The features that a site uses. If two claim the same URL, the earlier one wins. */
export async function featuresOf(config: Config, theme: ThemeFiles): Promise<Feature[]> {
  const optional = [
    config.origin !== null && sitemap,
    config.search && search,
    config.graph && (await loadGraphPage()),
  ];
  return [themeOutputs(theme), feeds, ...optional.filter((feature) => feature !== false), redirects];
}
