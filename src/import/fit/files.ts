import { posix } from 'node:path';
import { lazy } from '../../base/collections.ts';
import { extensionOf, folderOf, withoutExtension } from '../../base/locations.ts';
import { textOf, textsOf } from '../../source/fields.ts';

import { splitFrontMatter } from '../../source/front-matter/split.ts';
import { MARKDOWN_EXTENSIONS } from '../../source/names.ts';
import { type Entry, labelOfEntry } from '../../tree/core/entry.ts';
import { sourceFolderOf, sourcePathFrom } from '../../tree/links/entry-index.ts';
import { indexOf } from '../../tree/links/lookups.ts';
import { targetsOfKeys, targetsOfText } from '../../tree/links/page-references.ts';
import { escapeGlob } from '../initial-meta.ts';
import type { OldPage } from '../old-site.ts';
import { globMatcher } from '../paths.ts';
import type { Survey } from '../survey.ts';

/** What becomes of the files that gen would publish otherwise than the old generator did. */
export interface Files {
  ignore: string[];
  /** The URLs of copied files, by source path. */
  urls: Record<string, string>;
  /** The pages in a language that gen does not read, such as templates, with their old URLs. */
  unread: Map<OldPage, string[]>;
  /** The labels of files that were only included, and are now published by themselves too. */
  included: string[];
  /** The labels of the pages that are ignored for their password. */
  encrypted: string[];
}

/** The fewest globs that name some paths and none of the others. */
function globsFor(hidden: readonly string[], kept: readonly string[]): string[] {
  const used = new Set(['']);
  for (const path of kept)
    for (let folder = folderOf(path); !used.has(folder); folder = folderOf(folder)) used.add(folder);
  const keptEndings = new Set(kept.map(extensionOf));
  const tops = [
    ...new Set(
      hidden.map(
        (path) =>
          path
            .split('/')
            .map((_, index, names) => names.slice(0, index + 1).join('/'))
            .find((each) => !used.has(each)) ?? path,
      ),
    ),
  ];
  const isKind = (ending: string): boolean =>
    ending !== '' &&
    !keptEndings.has(ending) &&
    !MARKDOWN_EXTENSIONS.has(ending) &&
    tops.filter((path) => path.endsWith(ending)).length > 2;
  return [
    ...new Set(
      tops.map((path) =>
        isKind(extensionOf(path)) && path.endsWith(extensionOf(path)) ? `**/*${extensionOf(path)}` : escapeGlob(path),
      ),
    ),
  ].sort();
}

/** The source paths that the published pages include, from their own folder or from the top. */
function includedPaths({ entries, oldUrls, tree }: Survey): Set<string> {
  const pathsIn = (entry: Entry): string[] =>
    entry.document.slots
      .flatMap((slot) => (slot.kind === 'call' && slot.name === 'include' ? textsOf(Object.values(slot.args)) : []))
      .map((typed) => typed.replace(/[:#].*/, ''))
      .flatMap(
        (path) =>
          [
            sourcePathFrom(sourceFolderOf(entry), path),
            sourcePathFrom('', path),
            posix.relative(tree.config.content.label, path),
          ].find((each) => indexOf(entry.tree).atSource(each)) ?? [],
      );
  return new Set(entries.filter((entry) => oldUrls.get(entry) !== null).flatMap(pathsIn));
}

/** Sorts the files of a site by what the old generator did with them. Of the `globs` it keeps those that match. */
export function sortFiles(survey: Survey, globs: readonly string[]): Files {
  const { tree, old, project, entries, oldUrls } = survey;
  const { records, config, leftOut } = tree;
  const prefix = config.content.label === '.' ? '' : `${config.content.label}/`;
  const held = new Set(leftOut.map(({ path }) => path.slice(prefix.length)));
  const included = includedPaths(survey);
  const shown = lazy(
    () =>
      new Set(
        entries.flatMap((entry) => [...targetsOfText(entry), ...targetsOfKeys(entry)]).map(({ file }) => file?.path),
      ),
  );
  const encrypted = entries.filter((entry) => survey.isEncrypted(entry)).map(labelOfEntry);
  const files: Files = { ignore: [], urls: {}, unread: new Map(), included: [], encrypted };
  const [hidden, kept]: [string[], string[]] = [[], []];
  const sort = (path: string, isHidden: boolean): void => {
    if (held.has(path)) return;
    // What is ignored cannot be included either.
    if (isHidden && included.has(path)) files.included.push(prefix + path);
    (isHidden && !included.has(path) ? hidden : kept).push(path);
  };

  for (const entry of entries) if (entry.page) sort(entry.sourcePath ?? '', oldUrls.get(entry) === null);
  for (const entry of tree.trees.flatMap(({ withHidden }) => withHidden?.pages ?? [])) {
    const path = entry.sourcePath ?? '';
    const urls = entry.page && held.has(path) ? old.urlsOf(survey.pageOf(entry)) : undefined;
    if (urls && entry.page?.isUnreadable) files.unread.set(survey.pageOf(entry), urls);
    if (urls !== undefined) (urls ? kept : hidden).push(path);
  }
  for (const { path } of new Set(tree.trees.flatMap((each) => each.records.attachments))) {
    const isText = /\.(?:xml|html?|txt|njk|liquid|webc|ejs|pug|rst|adoc|org)$/.test(path);
    const { data, isUnreadable } = splitFrontMatter(isText ? project.text(survey.pathOf(path)) : '', []);
    const file = { path: survey.pathOf(path), data, title: textOf(data.title) ?? '', date: null };
    const became = old.fileOf?.(file);
    const urls = became === 'page' ? old.urlsOf(file) : null;
    if (urls && !isUnreadable) files.unread.set(file, urls);
    // Its folder is where the page will be written anew.
    if (urls?.some((url) => /\/$|\.html$/.test(url))) kept.push(`${withoutExtension(path)}.md`);
    if (typeof became === 'object' && !held.has(path) && became.url !== `/${path}`) files.urls[path] = became.url;
    sort(path, became === 'unlinked' ? !shown().has(path) : typeof became === 'string');
  }
  for (const { file } of records.dataFiles)
    if (old.fileOf?.({ path: survey.pathOf(file.path), data: {}, title: '', date: null }) !== 'hidden')
      kept.push(file.path);

  const ignored = records.skipped
    .filter(({ code }) => code === 'ignored')
    .map(({ path }) => path.slice(prefix.length).replace(/\/$/, ''));
  files.ignore = [
    ...globs.filter((glob) => glob.includes('!(') || ignored.some(globMatcher([glob]))),
    ...globsFor(hidden, kept),
  ];
  return files;
}
