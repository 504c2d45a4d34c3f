import { posix } from 'node:path';
import { extensionOf, folderOf } from '../../base/locations.ts';
import { isExternal, splitUrl, withoutOrigin } from '../../base/url-paths.ts';
import { pathInNavFile } from '../../load/nav-option.ts';
import { findParent } from '../../tree/building/edges.ts';
import { findListed } from '../../tree/building/listed-order.ts';
import { urlKeysOf } from '../../tree/building/listed-urls.ts';
import { findInNav, NAV_CONTENTS } from '../../tree/building/nav/resolve-nav.ts';
import type { Entry } from '../../tree/core/entry.ts';
import type { Tree } from '../../tree/core/tree.ts';
import { indexOf, lookupsOf, type Target, targetOf } from '../../tree/links/lookups.ts';
import { IMAGE_FILE } from '../../tree/links/media.ts';
import { type ReferenceKind, resolve } from '../../tree/links/resolver.ts';
import { includedLabel } from '../../tree/texts/included-files.ts';
import { isPageName } from '../../tree/texts/includes.ts';
import type { ReferenceForm } from './written.ts';

// Passes each form of reference to the code that resolves it in a build.

/** Where a reference is: the file that holds it, and the page that it is resolved from. */
export interface ReferenceOrigin {
  label: string;
  from: Entry;
  /** What it is meant to lead to, if that is known. A file that no page includes yet has not been read. */
  destination?: Destination;
}

/** What a reference leads to. */
export interface Destination {
  /** Its file or folder, from the site folder and in NFC. Null for what gen generates. */
  label: string | null;
  entry: Entry | null;
  /** Null for a file that is only read, such as an included one. */
  url: string | null;
}

/** A reference that leads somewhere. */
export interface ResolvedReference {
  destination: Destination;
  /** The start of the reference that names the destination. A fragment or a wildcard may follow. */
  path: string;
}

/** A path in the content folder, from the site folder. */
export function labelInContent({ config }: Tree, path: string): string {
  return posix.join(config.content.label, path).normalize('NFC');
}

export function destinationOf({ entry, file, url }: Target): Destination {
  const path = entry?.sourcePath ?? null;
  const label =
    entry && path !== null ? labelInContent(entry.tree, path) : file?.location && file.label.normalize('NFC');
  return { label: label || null, entry, url };
}

export function destinationOfEntry(entry: Entry): Destination {
  return destinationOf(targetOf(entry));
}

export function isSameDestination(left: Destination, right: Destination): boolean {
  if (left.entry !== null && left.entry === right.entry) return true;
  return left.label === right.label && (left.label !== null || left.url === right.url);
}

/** Every page, folder and file of a site's language, by label. A folder's label also leads to its index page. */
export function destinationsOf(tree: Tree): ReadonlyMap<string, Destination> {
  return tree.cached('destinations', () => {
    const byLabel = new Map<string, Destination>();
    const add = (label: string | null, destination: Destination): unknown => label && byLabel.set(label, destination);
    const lookups = lookupsOf(tree);
    for (const path of tree.records.publicFiles.keys()) {
      const target = lookups.publishedIn(tree, path);
      if (target?.file && !target.entry) add(target.file.label.normalize('NFC'), destinationOf(target));
    }
    // The page's own language comes last, and so wins.
    for (const { allPages, files } of [...tree.trees.filter((each) => each !== tree).reverse(), tree]) {
      for (const entry of allPages.concat(files)) {
        const destination = destinationOfEntry(entry);
        if (entry.hasFolder && entry.stem !== null) add(labelInContent(tree, entry.stem), destination);
        add(destination.label, destination);
      }
    }
    return byLabel;
  });
}

function found(target: Target | Entry | undefined, path: string): ResolvedReference | null {
  if (!target || path === '') return null;
  return { destination: 'tree' in target ? destinationOfEntry(target) : destinationOf(target), path };
}

function onlyOne([entry, second]: readonly Entry[]): Entry | undefined {
  return second ? undefined : entry;
}

function byResolver(kind: ReferenceKind, typed: string, from: Entry): ResolvedReference | null {
  const { target, path } = resolve(kind, typed, from);
  return found(target, path);
}

/** In an option, the name of a folder means the folder, and not the page in it. */
function asFolderIfNamed(resolved: ResolvedReference | null): ResolvedReference | null {
  const entry = resolved?.destination.entry;
  if (!resolved || !entry?.hasFolder || entry.stem === null || !resolved.path.replace(/\/$/, '').endsWith(entry.stem))
    return resolved;
  return { ...resolved, destination: { ...resolved.destination, label: labelInContent(entry.tree, entry.stem) } };
}

function resolveValue(typed: string, from: Entry): ResolvedReference | null {
  const local = withoutOrigin(typed, from.tree.config.origin);
  if (!/^\.{0,2}\/|\.[a-z]\w*(?:[?#]\S*)?$/i.test(local) || isExternal(local)) return null;
  const resolved = byResolver(IMAGE_FILE.test(local) ? 'image' : 'link', local, from);
  return resolved && { ...resolved, path: typed.slice(0, -local.length) + resolved.path };
}

function resolveInclude(typed: string, { label, from, destination }: ReferenceOrigin): ResolvedReference | null {
  const isMeant = (file: string): boolean => file === destination?.label && extensionOf(file) !== '';
  const includes = { has: (file: string): boolean => from.tree.records.includes.has(file) || isMeant(file) };
  const file = includedLabel({ page: from, label, includes }, typed, !isPageName(typed, from))?.normalize('NFC');
  if (file === undefined) return byResolver('embed', typed, from);
  return { destination: destinationsOf(from.tree).get(file) ?? { label: file, entry: null, url: null }, path: typed };
}

function resolveNav(typed: string, tree: Tree, folder = ''): ResolvedReference | null {
  if (isExternal(typed) || typed === '...') return null;
  const path = indexOf(tree).atSource(typed) ? typed : splitUrl(typed).path.replace(NAV_CONTENTS, '');
  return asFolderIfNamed(found(findInNav(tree, pathInNavFile(folder, path), lookupsOf(tree)), path));
}

function resolveMenu(typed: string, { tree }: Entry): ResolvedReference | null {
  const [{ path }, lookups] = [splitUrl(typed), lookupsOf(tree)];
  if (isExternal(typed) || path === '') return null;
  return found(onlyOne(lookups.byName(tree.root, path)) ?? lookups.byPath(tree.root, path), path);
}

function resolveUrlKey(typed: string, { tree }: Entry): ResolvedReference | null {
  const byKey = tree.cached('by key of urls', () => {
    const entries = tree.trees.flatMap(({ allPages, files }) => allPages.concat(files));
    return new Map(entries.flatMap((entry) => urlKeysOf(entry).map((key) => [key, entry])));
  });
  return asFolderIfNamed(found(byKey.get(typed.normalize('NFC').replace(/^\.?\/|\/$/g, '')), typed));
}

/** A glob refers to the folder before its first wildcard, whether or not that is published. */
function resolvePath(typed: string, { tree }: Entry): ResolvedReference | null {
  const path = typed.replace(/(?:^|\/)[^/]*[*?[{(!:].*/s, '');
  const plain = path.replace(/^\.?\/|\/$/g, '');
  if (plain === '') return null;
  const page = extensionOf(plain) === '' ? indexOf(tree).atStem(plain) : undefined;
  if (page && !page.hasFolder) return found(page, path);
  const label = plain.startsWith(`${tree.config.content.label}/`)
    ? plain.normalize('NFC')
    : labelInContent(tree, plain);
  return { destination: { label, entry: null, url: null }, path };
}

/** What a reference leads to. Null if that is nothing, another site, or only an anchor on its own page. */
export function resolveReference(
  form: ReferenceForm,
  typed: string,
  origin: ReferenceOrigin,
): ResolvedReference | null {
  const { from, label } = origin;
  const { tree } = from;
  switch (form) {
    case 'value':
      return resolveValue(typed, from);
    case 'parent':
      return found(onlyOne(findParent(from, typed)), typed);
    case 'include':
      return resolveInclude(typed, origin);
    case 'nav':
      return resolveNav(typed, tree);
    case 'navLink':
      return resolveNav(typed, tree, posix.relative(tree.config.content.label, folderOf(label)));
    case 'menu':
      return resolveMenu(typed, from);
    case 'order':
      return asFolderIfNamed(found(findListed(tree, typed, lookupsOf(tree)), typed));
    case 'urlKey':
      return resolveUrlKey(typed, from);
    case 'path':
      return resolvePath(typed, from);
    case 'redirect':
      // The target of `/old/*: /new/*` is the page at `/new/`.
      return isExternal(typed) ? null : byResolver(form, typed.replace(/(?<=\/)[^/]*\*.*/, ''), from);
    default:
      return byResolver(form, typed, from);
  }
}
