import { posix } from 'node:path';
import { lazy } from '../../base/collections.ts';
import { extensionOf, folderOf, withoutExtension } from '../../base/locations.ts';
import { Problems } from '../../base/problems.ts';
import { textOf, textsOf } from '../../source/fields.ts';
import { splitFrontMatter } from '../../source/front-matter/split.ts';
import { MARKDOWN_EXTENSIONS } from '../../source/names.ts';
import { type Entry, labelOfEntry } from '../../tree/core/entry.ts';
import { coverOf } from '../../tree/links/covers.ts';
import { sourceFolderOf, sourcePathFrom } from '../../tree/links/entry-index.ts';
import { indexOf, lookupsOf, type Target, targetOf } from '../../tree/links/lookups.ts';
import { targetsOfKeys, targetsOfLinks } from '../../tree/links/page-references.ts';
import { escapeGlob } from '../initial-meta.ts';
import type { OldPage } from '../old-site.ts';
import { globMatcher, prefixesOf } from '../paths.ts';
import type { Survey } from '../survey.ts';

/** How to handle the files that gen would publish differently from the old generator. */
export interface FilePlan {
  ignore: string[];
  /** The URLs of copied files, by source path. */
  urls: Record<string, string>;
  /** Pages in a format that gen cannot read, such as templates, with their old URLs. */
  unread: Map<OldPage, string[]>;
  /** The stems of the pages that were only included. */
  snippets: string[];
  /** The labels of other files that were only included, and are now published by themselves too. */
  included: string[];
  /** The labels of the pages that are ignored for their password. */
  encrypted: string[];
  /** The labels of the pages that are ignored because the old site did not publish them. */
  hiddenPages: string[];
  /** The files and folders in the static folders that it did not publish, by their labels. */
  hiddenStatic: string[];
}

/** The fewest files and folders that hold all `hidden` paths and no `kept` path. */
function topmostOf(hidden: readonly string[], kept: readonly string[]): string[] {
  const used = new Set(['']);
  for (const path of kept)
    for (let folder = folderOf(path); !used.has(folder); folder = folderOf(folder)) used.add(folder);
  const topmostUnused = (path: string): string => prefixesOf(path.split('/')).find((each) => !used.has(each)) ?? path;
  return [...new Set(hidden.map(topmostUnused))];
}

/** The fewest globs that match all `hidden` paths and no `kept` path. */
function globsFor(hidden: readonly string[], kept: readonly string[]): string[] {
  const keptExtensions = new Set(kept.map(extensionOf));
  const tops = topmostOf(hidden, kept);
  const canIgnoreExtension = (extension: string): boolean =>
    extension !== '' &&
    !keptExtensions.has(extension) &&
    !MARKDOWN_EXTENSIONS.has(extension) &&
    tops.filter((path) => path.endsWith(extension)).length > 2;
  const globOf = (path: string): string => {
    const extension = extensionOf(path);
    return canIgnoreExtension(extension) && path.endsWith(extension) ? `**/*${extension}` : escapeGlob(path);
  };
  return [...new Set(tops.map(globOf))].sort();
}

/** The source paths that published pages include, relative to the page or to the content folder. */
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

/** What the old site did not publish of the static folders. `linked` has the labels that published pages link to. */
function hiddenStaticFiles({ tree, old, project }: Survey, linked: () => ReadonlySet<string>): string[] {
  const folders = tree.config.staticFolders.map(({ label }) => `${label}/`);
  const [hidden, kept]: [string[], string[]] = [[], [...folders]];
  for (const [url, { label }] of tree.records.publicFiles) {
    if (!folders.some((folder) => label.startsWith(folder))) continue;
    const role = old.staticFileOf?.(posix.relative(project.labelOf('.'), label), url);
    if (role === 'hidden' || (role === 'unlinked' && !linked().has(label))) hidden.push(label);
    else kept.push(label);
  }
  return topmostOf(hidden, kept).sort();
}

/** Classifies a site's files by what the old generator did with them. Only the `globs` that match are kept. */
export function planFiles(survey: Survey, globs: readonly string[]): FilePlan {
  const { tree, old, project, entries, oldUrls } = survey;
  const { records, config, leftOut } = tree;
  const prefix = config.content.label === '.' ? '' : `${config.content.label}/`;
  const unpublished = new Set(leftOut.map(({ path }) => path.slice(prefix.length)));
  const included = includedPaths(survey);
  const targetsOf = (entry: Entry): Target[] => [
    ...targetsOfLinks(entry.document.slots, entry, lookupsOf(entry.tree)),
    ...targetsOfKeys(entry.data.values, entry.document.slots, entry, lookupsOf(entry.tree)),
  ];
  const published = entries.filter((entry) => oldUrls.get(entry) !== null);
  const coverOfEntry = (entry: Entry): Target[] => [coverOf(entry, new Problems()) ?? []].flat().map(targetOf);
  const linked = lazy(
    () =>
      new Set(
        published
          .flatMap((entry) => [...targetsOf(entry), ...coverOfEntry(entry)])
          .flatMap(({ file }) => file?.label ?? []),
      ),
  );
  const encrypted = entries.filter((entry) => survey.isEncrypted(entry)).map(labelOfEntry);
  const files: FilePlan = {
    ignore: [],
    urls: {},
    unread: new Map(),
    snippets: [],
    included: [],
    encrypted,
    hiddenPages: [],
    hiddenStatic: hiddenStaticFiles(survey, linked),
  };
  const [hidden, kept]: [string[], string[]] = [[], []];
  const classify = (path: string, isHidden: boolean): void => {
    if (unpublished.has(path)) return;
    // An ignored file could not be included, so it is kept.
    if (isHidden && included.has(path)) files.included.push(prefix + path);
    (isHidden && !included.has(path) ? hidden : kept).push(path);
  };

  for (const entry of entries.filter(({ page }) => page)) {
    const [path, isHidden] = [entry.sourcePath ?? '', oldUrls.get(entry) === null];
    const isSnippet = isHidden && included.has(path) && entry.children.length === 0;
    if (isSnippet) files.snippets.push(entry.stem ?? '');
    classify(path, isHidden && !isSnippet);
  }
  files.hiddenPages = hidden.map((path) => prefix + path);
  for (const [path, url] of old.codePages ?? []) files.unread.set({ path, data: {}, title: '', date: null }, [url]);
  for (const entry of tree.trees.flatMap(({ withHidden }) => withHidden?.pages ?? [])) {
    const path = entry.sourcePath ?? '';
    const urls = entry.page && unpublished.has(path) ? old.urlsOf(survey.pageOf(entry)) : undefined;
    const isTemplate = entry.page?.isUnreadable && /\.html?$/.test(path);
    if (urls && entry.page?.isUnreadable) files.unread.set(survey.pageOf(entry), urls);
    if (urls && isTemplate) kept.push(`${withoutExtension(path)}.md`);
    if (urls !== undefined) (urls && !isTemplate ? kept : hidden).push(path);
  }
  for (const { path } of new Set(tree.trees.flatMap((each) => each.records.attachments))) {
    const isText = /\.(?:xml|html?|txt|njk|liquid|webc|ejs|pug|rst|adoc|org)$/.test(path);
    const { data, isUnreadable } = splitFrontMatter(isText ? project.text(survey.pathOf(path)) : '', []);
    const file = { path: survey.pathOf(path), data, title: textOf(data.title) ?? '', date: null };
    const oldRole = old.fileOf?.(file);
    const urls = oldRole === 'page' ? old.urlsOf(file) : null;
    if (urls && !isUnreadable) files.unread.set(file, urls);
    // Keep its folder, where the user will rewrite the page in Markdown.
    if (urls?.some((url) => /\/$|\.html$/.test(url))) kept.push(`${withoutExtension(path)}.md`);
    if (typeof oldRole === 'object' && !unpublished.has(path) && oldRole.url !== `/${path}`)
      files.urls[path] = oldRole.url;
    const isUnlinked = oldRole === 'unlinked' && !linked().has(prefix + path);
    if (isUnlinked && /\.html?$/.test(path) && !unpublished.has(path)) files.hiddenPages.push(prefix + path);
    classify(path, oldRole === 'unlinked' ? isUnlinked : typeof oldRole === 'string');
  }
  for (const { file } of records.dataFiles)
    if (old.fileOf?.({ path: survey.pathOf(file.path), data: {}, title: '', date: null }) !== 'hidden')
      kept.push(file.path);

  const ignored = records.skipped
    .filter(({ code }) => code === 'ignored')
    .map(({ path }) => path.slice(prefix.length).replace(/\/$/, ''));
  const matching = globs.filter((glob) => glob.includes('!(') || ignored.some(globMatcher([glob])));
  return { ...files, ignore: [...new Set([...matching, ...globsFor(hidden, kept)])] };
}
