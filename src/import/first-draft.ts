import { join, posix } from 'node:path';
import { labelOf } from '../base/locations.ts';
import { at, failure, NOWHERE, Problems } from '../base/problems.ts';
import type { Data } from '../source/fields.ts';
import { isFolder } from '../source/files/read.ts';
import { languageCodeOf } from '../source/languages.ts';
import { readOptions } from '../source/options/option-readers.ts';
import { MARKDOWN_SWITCHES, type MarkdownSwitch } from '../source/options/options.ts';
import type { OldSite } from './old-site.ts';
import { below, folderFrom } from './paths.ts';
import type { Project } from './project.ts';

/** A `meta.yaml` in the making. */
export interface Draft {
  meta: Data;
  options: Data & { content: string; ignore: string[]; taxonomies: string[]; languages: Record<string, Data> };
}

/** A path as a glob that matches it alone. */
export function literalGlob(path: string): string {
  return path.replace(/[()[\]{}*?!|]/g, '\\$&');
}

function commonFolderOf(folders: readonly string[]): string {
  const [first = [], ...others] = folders.map((folder) => folder.split('/'));
  const length = first.findIndex((name, index) => others.some((other) => other[index] !== name));
  return first.slice(0, length < 0 ? undefined : length).join('/') || '.';
}

/** Globs for all in a folder that is none of some folders below it. They also hold for what is added later. */
function globsAround(folders: readonly string[], above = ''): string[] {
  if (folders.includes('')) return [];
  const names = [...new Set(folders.map((folder) => folder.replace(/\/.*/, '')))];
  const inner = names.flatMap((name) =>
    globsAround(
      folders.flatMap((folder) => below(name, folder) ?? []),
      `${above}${literalGlob(name)}/`,
    ),
  );
  return [`${above}!(${names.map(literalGlob).join('|')})`, ...inner];
}

/** The options that gen takes, less those that say what it does anyway. */
function acceptedOptions(given: Data, problems = new Problems()): Data {
  const { markdown = {}, search, ...rest } = given;
  const switches = Object.entries(markdown as Data).filter(
    ([name, isOn]) => isOn !== undefined && isOn !== MARKDOWN_SWITCHES[name as MarkdownSwitch],
  );
  return readOptions(
    { ...rest, search: search || undefined, markdown: Object.fromEntries(switches) },
    () => NOWHERE,
    problems,
  );
}

function staticOption(project: Project, old: OldSite, content: string): unknown {
  // gen would publish these two, which may be the repository's and not the site's.
  const unasked = ['assets', 'static']
    .map((name) => labelOf(project.location, join(project.site, name)))
    .filter((folder) => !old.content.some((each) => project.labelOf(each) === '.' || below(folder, each) !== null));
  const named = Object.entries({ ...Object.fromEntries(unasked.map((folder) => [folder, false])), ...old.static })
    .filter(([folder]) => project.list(folder).length > 0)
    .map(([folder, path]) => [project.labelOf(folder), path] as const)
    .filter(([label]) => !label.startsWith('..') && below(label, content) === null)
    // gen only has a meaning of its own for these two, and only beside `meta.yaml`.
    .filter(([label, path]) => (label === 'static' ? path !== '/' : path !== false || label === 'assets'));
  return named.every(([, path]) => path === '/') ? named.map(([label]) => label) : Object.fromEntries(named);
}

/** What the old settings alone give, before any page is read. */
export function firstDraft(project: Project, old: OldSite, sign: string): Draft {
  const folders = old.content.map((folder) => project.labelOf(folder));
  const missing =
    folders.find((_, index) => !project.has(old.content[index] ?? '')) ?? (folders.length === 0 ? 'docs' : undefined);
  if (missing !== undefined)
    throw failure(
      'import-failed',
      at(project.labelOf(sign)),
      `its content folder "${missing}" does not exist. Create it, or correct its name.`,
    );
  const outside = folders.find((folder) => folder.startsWith('..'));
  if (outside !== undefined && folders.length > 1)
    throw failure(
      'import-failed',
      at(project.labelOf(sign)),
      `its pages also lie in ${outside}/. Run "gen import" in the folder above.`,
    );
  const content = commonFolderOf(folders);
  const inContent = (path: string): string | null => below(content, posix.join(project.labelOf('.'), path));
  const { url, language, ...meta } = old.meta;
  const hasHost = /^https?:\/\/(?!localhost\b|127\.|0\.0\.)./.test(url ?? '') && URL.canParse(url ?? '');
  const output = old.output === undefined ? null : folderFrom(old.output);
  const hasOldTheme =
    isFolder(join(project.site, 'theme')) &&
    !['layouts', 'includes', 'components'].some((name) => isFolder(join(project.site, 'theme/templates', name)));
  const codeOf = (typed = ''): string | undefined => languageCodeOf(typed) ?? undefined;
  const languages = Object.keys(old.languages ?? {}).flatMap((key) => codeOf(key) ?? []);
  const refused = new Problems();
  const accepted = acceptedOptions(
    {
      ...old.options,
      pageSize: Number(old.options?.pageSize) || undefined,
      basePath: !hasHost && /^\/[^/]/.test(url ?? '') ? url : undefined,
      newPosts: (old.newPosts && inContent(old.newPosts)) || undefined,
    },
    refused,
  );
  for (const { message } of refused.list)
    project.problems.warn('import-skipped', at(project.labelOf(sign)), `a setting is left out, as gen's ${message}`);
  return {
    meta: {
      title: meta.title,
      description: meta.description,
      url: hasHost ? url : undefined,
      author: meta.author,
      language: codeOf(language),
      logo: meta.logo,
      editUrl: meta.editUrl,
    },
    options: {
      ...accepted,
      content,
      static: staticOption(project, old, content),
      ignore: [
        ...globsAround(folders.map((folder) => below(content, folder) ?? '')),
        ...[...(old.ignore ?? []), ...(output ? [output] : [])].flatMap((glob) => inContent(glob) || []),
      ],
      theme: hasOldTheme ? '.theme' : undefined,
      out: output && below('dist', project.labelOf(output)) !== null ? 'dist-gen' : undefined,
      taxonomies: (old.taxonomies ?? []).filter(
        (name) => name !== 'tags' && acceptedOptions({ taxonomies: [name] }).taxonomies,
      ),
      languages: Object.fromEntries(languages.map((code) => [code, {}])),
    },
  };
}
