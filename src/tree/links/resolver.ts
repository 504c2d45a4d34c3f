import { posix } from 'node:path';
import { getOrInsert } from '../../base/collections.ts';
import { folderOf } from '../../base/locations.ts';
import {
  decodePath,
  inLanguage,
  isExternal,
  outOfLanguage,
  outputFileOf,
  splitUrl,
  urlOf,
} from '../../base/url-paths.ts';
import type { Slot } from '../../markdown/document.ts';
import { mapUrls } from '../../markdown/html/html-urls.ts';
import { isData } from '../../source/fields.ts';
import { privateNameReason } from '../../source/files/private-names.ts';
import type { SourceFile } from '../../source/files/read.ts';
import type { Entry } from '../core/entry.ts';
import type { Tree } from '../core/tree.ts';
import { referencesOf, sourceFolderOf, sourcePathFrom, treeNamedBy, versionIn } from './entry-index.ts';
import { generatedPathsOf } from './generated-paths.ts';

/** What a local URL leads to. */
export interface Target {
  url: string;
  entry: Entry | null;
  file: SourceFile | null;
}

/** An entry as the target of a link. */
export function targetOf(entry: Entry): Target {
  return { url: entry.address.url, entry, file: entry.file };
}

/** Some tools want to be told that a link names a source file, as in `{filename}/a.md`. */
const SOURCE_MARK = /^[{|](?:filename|static|attach)[}|]/;

const generatedPaths = new WeakMap<Tree, Set<string>>();

/** What is published at a path, as far as the tree knows. */
export function publishedAt(tree: Tree, path: string): Target | undefined {
  const entry = referencesOf(tree).atPath(path);
  if (entry) return targetOf(entry);
  const { publicFiles } = tree.records;
  const file = publicFiles.get(`/${outputFileOf(path)}`) ?? publicFiles.get(`${path}/index.html`) ?? null;
  const firstPage = /^(.*\/)page\/\d+\/?$/.exec(path)?.[1];
  const isKnown =
    file !== null ||
    getOrInsert(generatedPaths, tree, () => generatedPathsOf(tree)).has(`/${outputFileOf(path)}`) ||
    (firstPage !== undefined && referencesOf(tree).atPath(firstPage) !== undefined);
  if (isKnown) return { url: urlOf(tree.config.basePath, publishedPathOf(tree, path)), entry: null, file };
  const { redirects } = tree.first;
  const moved = redirects.get(outputFileOf(path)) ?? redirects.get(outputFileOf(`${path}/`));
  if (moved?.kind === 'page' && moved.entry) return targetOf(moved.entry);
  return moved && { url: urlOf(tree.config.basePath, path), entry: null, file };
}

/** A path as an editor or a repository's web view reads it, which may lead into `static/` or `assets/`. */
function fromSiteFolder(tree: Tree, path: string): Target | undefined {
  const content = `${tree.config.content.label}/`;
  const entry = path.startsWith(content) ? referencesOf(tree).atSource(path.slice(content.length)) : undefined;
  if (entry) return targetOf(entry);
  return /^(?:static|assets)\//.test(path) ? publishedAt(tree, `/${path.replace(/^static\//, '')}`) : undefined;
}

/** What is published at a path in any language. */
export function publishedInSite({ trees }: Tree, path: string): Target | undefined {
  for (const tree of trees) {
    const target = publishedAt(tree, path);
    if (target) return target;
  }
  return undefined;
}

/** Looks in the page's own language, and else in the first, whose page counts by its translation. */
function inOwnOrFirst({ tree }: Entry, find: (tree: Tree) => Target | undefined): Target | undefined {
  const own = find(tree);
  if (own || tree.first === tree) return own;
  const inFirst = find(tree.first);
  return inFirst?.entry ? targetOf(versionIn(tree, inFirst.entry)) : inFirst;
}

/** What the path of a link leads to: a source file, else a URL of the site, else a source written loosely. */
export function findTarget(from: Entry, typedPath: string): Target | undefined {
  const named = from.tree.trees.length > 1 ? treeNamedBy(from, decodePath(typedPath)) : undefined;
  return (named && findIn(named, from, typedPath)) ?? inOwnOrFirst(from, (tree) => findIn(tree, from, typedPath));
}

function findIn(tree: Tree, from: Entry, typedPath: string): Target | undefined {
  const { config } = tree;
  const references = referencesOf(tree);
  const path = decodePath(typedPath).replaceAll('\\', '/').replace(SOURCE_MARK, '');
  const folder = sourceFolderOf(from);
  const source = sourcePathFrom(folder, path);
  // A file may really be called `a%20b.png`.
  const exact =
    references.atSource(source) ??
    (path === typedPath ? undefined : references.atSource(sourcePathFrom(folder, typedPath)));
  if (exact) return targetOf(exact);

  const isAbsolute = /^@?\//.test(path);
  const urlPath = isAbsolute ? path.replace(/^@/, '') : posix.join(from.address.path.replace(/[^/]*$/, ''), path);
  const base = decodePath(config.basePath);
  const publishedHere = (each: string): Target | undefined => {
    const plain = outOfLanguage(from.tree.config.prefix, each);
    return (
      (config.prefix === '' ? undefined : publishedAt(tree, inLanguage(config.prefix, plain))) ??
      publishedAt(tree, plain)
    );
  };
  const published =
    publishedHere(urlPath) ??
    (base !== '/' && `${urlPath}/`.startsWith(base) ? publishedHere(urlPath.slice(base.length - 1) || '/') : undefined);
  if (published) return published;

  const [loose, rival] = references.nearSource(source.replace(/\.html?$/i, ''));
  if (loose && !rival) return targetOf(loose);
  const dir = /(?:^|\/)(?:index|readme)\.html?$/i.test(source) ? references.atStem(folderOf(source)) : undefined;
  if (dir) return targetOf(dir);
  return (
    fromSiteFolder(tree, isAbsolute ? source : posix.join(config.content.label, source)) ??
    // A page that an option has put at `/a/b/` may have been written for `/a/b`.
    (isAbsolute || tree.listedUrls.size === 0 ? undefined : publishedHere(posix.join(from.address.path, '..', path)))
  );
}

/** The page that a link would lead to if drafts and future posts were published. */
export function findHidden(from: Entry, typedPath: string): Entry | undefined {
  for (const { withHidden } of new Set([from.tree, from.tree.first])) {
    const entry =
      withHidden && findIn(withHidden, referencesOf(withHidden).atStem(from.stem ?? '') ?? from, typedPath)?.entry;
    if (entry?.page) return entry;
  }
  return undefined;
}

/** A path as notebooks write it: from the top of the content, or as much of its end as only one file has. */
export function findLoosely(from: Entry, typedPath: string): Target | undefined {
  return inOwnOrFirst(from, (tree) => findLooselyIn(tree, typedPath));
}

function findLooselyIn(tree: Tree, typedPath: string): Target | undefined {
  const path = decodePath(typedPath).replaceAll('\\', '/');
  if (/^(?:\.{0,2}\/|@\/)/.test(path)) return undefined;
  const references = referencesOf(tree);
  const atTop = references.nearSource(sourcePathFrom('', path));
  const [match, rival] = atTop.length > 0 ? atTop : references.endingIn(path);
  // A guess sets no secret free, and `index.md` is too common a name to mean another folder's.
  const isUnsure = (entry: Entry): boolean =>
    entry.file
      ? privateNameReason(entry.file.path) !== null
      : atTop.length === 0 && /^(?:_?index|readme)\.\w+$/i.test(path);
  return match && !rival && !isUnsure(match) ? targetOf(match) : undefined;
}

/** The path that a file of `static/` is published at, whose accents may have another form than the typed ones. */
export function publishedPathOf({ records }: Tree, path: string): string {
  const file = records.publicFiles.get(path);
  return file && `/${file.path}`.normalize('NFC') === path ? `/${file.path}` : path;
}

/** A file of `assets/` or `static/` that a wikilink names, as in a notebook that keeps its pictures there. */
export function findPublicFile(from: Entry, name: string): Target | undefined {
  return [`/assets/${name}`, `/${name}`].map((path) => publishedAt(from.tree, path)).find((target) => target?.file);
}

function textsIn(value: unknown): string[] {
  if (Array.isArray(value) || isData(value)) return Object.values(value).flatMap(textsIn);
  const text = typeof value === 'string' ? value.replace(/^!?\[\[|(?:\|[^|]*)?\]\]$/g, '') : '';
  return /\.\w+$/.test(text.slice(-12)) ? [text] : [];
}

function urlsIn(slot: Slot): string[] {
  if (slot.kind === 'call' || slot.kind === 'fence' || slot.kind === 'tag') return [];
  const urls: string[] = [];
  mapUrls(slot.kind === 'attribute' ? slot.name : '', slot.target, (url) => {
    urls.push(url);
    return url;
  });
  return urls;
}

function targetsOfUrls(page: Entry, urls: readonly string[]): Target[] {
  return urls.flatMap((url) => {
    const { path } = splitUrl(url);
    if (isExternal(url) || path === '') return [];
    return (
      findTarget(page, path) ??
      findTarget(page, url) ??
      (findHidden(page, path) ? undefined : findLoosely(page, path)) ??
      []
    );
  });
}

/** All that the links, pictures and wikilinks in a page's text lead to. */
export function targetsOfText(page: Entry): Target[] {
  return page.document.slots.flatMap((slot) => {
    if (slot.kind !== 'wikilink') return targetsOfUrls(page, urlsIn(slot));
    const name = slot.target.replace(/#.*/s, '');
    const matches = referencesOf(page.tree).resolve(name, page);
    return matches.length > 0 ? matches.map(targetOf) : (findPublicFile(page, name) ?? []);
  });
}

/** All that the file names in a page's front matter and in the arguments of its calls lead to. An include sets no file free. */
export function targetsOfKeys(page: Entry): Target[] {
  return targetsOfUrls(
    page,
    textsIn([
      page.data.values,
      page.document.slots.map((slot) => slot.kind === 'call' && slot.name.toLowerCase() !== 'include' && slot.args),
    ]),
  );
}
