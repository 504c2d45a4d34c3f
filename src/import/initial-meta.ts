import { join, posix } from 'node:path';
import { labelOf } from '../base/locations.ts';
import { at, failure, NOWHERE, Problems } from '../base/problems.ts';
import { textOfHtml } from '../markdown/html/html-text.ts';
import type { Data } from '../source/fields.ts';
import { isFolder } from '../source/files/read.ts';
import { languageCodeOf } from '../source/languages.ts';
import { readOptions } from '../source/options/option-readers.ts';
import { MARKDOWN_SWITCHES, type MarkdownSwitch } from '../source/options/options.ts';
import type { OldSite } from './old-site.ts';
import { cleanFolder, isInside, isPublicUrl, subpath } from './paths.ts';
import type { Project } from './project.ts';

/** The contents of a `meta.yaml`, which the steps of an import complete. */
export interface MetaDraft {
  meta: Data;
  options: Data & {
    content: string;
    static: Data;
    ignore: string[];
    taxonomies: string[];
    languages: Record<string, Data>;
  };
}

/** Escapes a path, so that as a glob it only matches itself. */
export function escapeGlob(path: string): string {
  // A backslash would be read as a separator, and a space at either end would be trimmed.
  return path.replace(/[()[\]{}*?!|]|(\\|^\s|\s$)/g, (typed, odd) => (odd ? '?' : `\\${typed}`));
}

function commonFolderOf(folders: readonly string[]): string {
  const [first = [], ...others] = folders.map((folder) => folder.split('/'));
  const length = first.findIndex((name, index) => others.some((other) => other[index] !== name));
  return first.slice(0, length < 0 ? undefined : length).join('/') || '.';
}

/** Globs that match everything except some folders, including files that are added later. */
function globsExcept(folders: readonly string[], prefix = ''): string[] {
  if (folders.includes('')) return [];
  const names = [...new Set(folders.map((folder) => folder.replace(/\/.*/, '')))];
  const inner = names.flatMap((name) => {
    const subfolders = folders.flatMap((folder) => subpath(name, folder) ?? []);
    return globsExcept(subfolders, `${prefix}${escapeGlob(name)}/`);
  });
  return [`${prefix}!(${names.map(escapeGlob).join('|')})`, ...inner];
}

/** The options that pass validation, without Markdown switches that are at their default. */
function acceptedOptions(given: Data, problems = new Problems()): Data {
  const { markdown = {}, search, ...rest } = given;
  const switches = Object.entries(markdown as Data).filter(
    ([name, isOn]) => isOn !== undefined && isOn !== MARKDOWN_SWITCHES[name as MarkdownSwitch],
  );
  const options = { ...rest, search: search || undefined, markdown: Object.fromEntries(switches) };
  return readOptions(options, () => NOWHERE, problems);
}

function staticOption(project: Project, old: OldSite, content: string): Data {
  // gen publishes these two by default, but they may belong to the repository and not to the site.
  const defaults = ['assets', 'static']
    .map((name) => labelOf(project.location, join(project.site, name)))
    .filter((folder) => !old.content.some((each) => project.labelOf(each) === '.' || isInside(folder, each)));
  // As a static folder, `assets/` can be published file by file.
  const isFiltered = old.staticFileOf && old.content.some((each) => project.labelOf(each) === '.');
  const usual = defaults
    .map((folder) => [folder, false])
    .concat(isFiltered ? [[labelOf(project.location, join(project.site, 'assets')), '/assets/']] : []);
  const folders = Object.entries<string | false>({ ...Object.fromEntries(usual), ...old.static })
    .filter(([folder]) => project.list(folder).length > 0)
    .map(([folder, path]) => [project.labelOf(folder), path] as const)
    .filter(([label]) => !label.startsWith('..') && !isInside(label, content))
    // Skips entries that repeat a default. Only `static` and `assets` next to `meta.yaml` have one.
    .filter(([label, path]) => (label === 'static' ? path !== '/' : path !== false || label === 'assets'));
  return Object.fromEntries(folders);
}

/** The part of `meta.yaml` that follows from the old config alone, before any page is read. */
export function initialMeta(project: Project, old: OldSite, configFile: string): MetaDraft {
  const folders = old.content.map((folder) => project.labelOf(folder));
  const place = at(project.labelOf(configFile));
  const missing = folders.length === 0 ? 'docs' : folders[old.content.findIndex((folder) => !project.has(folder))];
  if (missing !== undefined) {
    const message = `the content folder "${missing}" does not exist. Create it, or correct its name.`;
    throw failure('import-failed', place, message);
  }
  const outside = folders.find((folder) => folder.startsWith('..'));
  if (outside !== undefined && folders.length > 1)
    throw failure(
      'import-failed',
      place,
      `some pages are in ${outside}/, outside this folder. Run "gen import" in the parent folder.`,
    );
  const content = commonFolderOf(folders);
  const inContent = (path: string): string | null => subpath(content, posix.join(project.labelOf('.'), path));
  const { title, description, url = '', author, language, logo, editUrl } = old.meta;
  const hasHost = isPublicUrl(url);
  const output = old.output === undefined ? null : cleanFolder(old.output);
  const hasOldTheme =
    isFolder(join(project.site, 'theme')) &&
    !['layouts', 'includes', 'components'].some((name) => isFolder(join(project.site, 'theme/templates', name)));
  const codeOf = (typed = ''): string | undefined => languageCodeOf(typed) ?? undefined;
  const languages = Object.keys(old.languages ?? {}).flatMap((key) => codeOf(key) ?? []);
  const rejected = new Problems();
  const pageSize = Number(old.options?.pageSize) || undefined;
  const basePath = !hasHost && /^\/[^/]/.test(url) ? url : undefined;
  const newPosts = (old.newPosts && inContent(old.newPosts)) || undefined;
  const accepted = acceptedOptions({ ...old.options, pageSize, basePath, newPosts }, rejected);
  for (const { message } of rejected.list)
    project.problems.warn('import-skipped', place, `a setting was not imported because gen's ${message}`);
  return {
    meta: {
      title,
      description: description?.includes('</') ? textOfHtml(description) : description,
      url: hasHost ? url : undefined,
      author,
      language: codeOf(language),
      logo,
      editUrl,
    },
    options: {
      ...accepted,
      content,
      images: { location: 'remove' },
      static: staticOption(project, old, content),
      ignore: [
        ...globsExcept(folders.map((folder) => subpath(content, folder) ?? '')),
        ...[...(old.ignore ?? []), ...(output ? [output] : [])].flatMap((glob) => inContent(glob) || []),
      ],
      theme: hasOldTheme ? '.theme' : undefined,
      out: output && isInside('dist', project.labelOf(output)) ? 'dist-gen' : undefined,
      taxonomies: (old.taxonomies ?? []).filter(
        (name) => name !== 'tags' && acceptedOptions({ taxonomies: [name] }).taxonomies,
      ),
      languages: Object.fromEntries(languages.map((code) => [code, {}])),
    },
  };
}
