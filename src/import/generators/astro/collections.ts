import { posix } from 'node:path';
import { slug as githubSlug } from 'github-slugger';
import { withoutExtension } from '../../../base/locations.ts';
import { textOf } from '../../../source/fields.ts';
import { StaticModule } from '../../code/javascript.ts';
import type { OldPage } from '../../old-site.ts';
import { cleanFolder, globMatcher, hasUnderscore, routeOf, subpath } from '../../paths.ts';
import type { Project } from '../../project.ts';

/** A content collection that has Markdown. */
export interface Collection {
  name: string;
  folder: string;
  size: number;
  /** Whether it has a file, by its path in the folder. */
  has(path: string): boolean;
}

/** A file in `src/pages` with parameters in its name. */
export interface DynamicRoute {
  path: string;
  /** Such as `/blog/[slug]/`, also for a file named `[...slug].astro`. */
  url: string;
  parameters: string[];
}

export const MARKDOWN = /\.(?:mdx?|markdown)$/;
export const PARAMETER = /\[(\w+)\]/g;
const LIST_PARAMETER = /^(?:page|tags?|categor\w+|authors?|series)$/i;

/** The collections in the content config, and the folders in `src/content`, which need no entry there. */
export function collectionsOf(project: Project, source: string): Collection[] {
  const file =
    project.find(/^content\.config\.[cm]?[jt]s$/, source) ?? project.find(/^config\.[cm]?[jt]s$/, `${source}/content`);
  const declared = project.settingsOf(
    file ?? '',
    file && new StaticModule(project, file, /^(?:glob|docsLoader)$/).exported('collections'),
  );
  const names = new Set([...declared.keys(), ...(declared.has('') ? [] : project.list(`${source}/content`))]);
  return [...names].flatMap((name) => {
    const own = declared.key(name);
    const isGlob = own.at('loader.name').value === 'glob';
    const folder = cleanFolder(isGlob ? (own.text('loader.options.base') ?? '.') : `${source}/content/${name}`);
    const patterns = isGlob && file ? project.exclusionsAt(file, own, 'loader.options.pattern') : [];
    const isIncluded = globMatcher(patterns);
    const isExcluded = globMatcher(patterns.flatMap((glob) => (glob.startsWith('!') ? glob.slice(1) : [])));
    const has = (path: string): boolean =>
      patterns.length > 0 ? isIncluded(path) && !isExcluded(path) : !hasUnderscore(path);
    const size = project
      .filesIn(folder)
      .filter((path) => MARKDOWN.test(path) && has(subpath(folder, path) ?? '')).length;
    return size > 0 ? { name, folder, size, has } : [];
  });
}

/** An entry's id: its `slug`, or its path with each name as a slug. */
export function idOf({ folder }: Collection, { path, data }: OldPage): string {
  const names = withoutExtension(subpath(folder, path) ?? '').split('/');
  return textOf(data.slug) ?? posix.join(...names.map((name) => githubSlug(name))).replace(/(?:^|\/)index$/, '');
}

export function dynamicRoutesOf(folder: string, paths: readonly string[]): DynamicRoute[] {
  return paths.flatMap((path) => {
    const url = routeOf((subpath(folder, path) ?? '').replaceAll('...', ''));
    const parameters = [...url.matchAll(PARAMETER)].map(([, name = '']) => name);
    return parameters.length > 0 && path.endsWith('.astro') ? { path, url, parameters } : [];
  });
}

/** The route that renders a collection: one that names it or is named after it, or else any for the largest. */
export function routeFor(
  project: Project,
  routes: readonly DynamicRoute[],
  collection: Collection,
  all: readonly Collection[],
): DynamicRoute | undefined {
  const isFor = ({ path, url }: DynamicRoute, { name }: Collection): boolean =>
    url.includes(`/${name}/`) ||
    new RegExp(`getCollection\\(\\s*["'\`]${name.replace(/\W/g, '.')}["'\`]`).test(project.text(path));
  const ofEntries = routes
    .filter(
      ({ url, parameters }) =>
        !parameters.some((name) => LIST_PARAMETER.test(name)) && !/\/(?:tags?|categor\w+)\//.test(url),
    )
    .sort((left, right) => left.url.length - right.url.length);
  const named = ofEntries.filter((route) => isFor(route, collection));
  const isLargest = all.every(({ size }) => size <= collection.size);
  const unclaimed = ofEntries.find((route) => isLargest && !all.some((other) => isFor(route, other)));
  return named.find(({ url }) => url.includes(`/${collection.name}/`)) ?? named[0] ?? unclaimed;
}
