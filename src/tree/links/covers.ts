import { getOrInsert } from '../../base/collections.ts';
import { fileNameOf, withoutExtension } from '../../base/locations.ts';
import { decodePath, isExternal, splitUrl } from '../../base/url-paths.ts';
import { isData, textOf } from '../../source/fields.ts';
import type { SourceFile } from '../../source/files/read.ts';
import type { ImageSize } from '../../source/images/image-size.ts';
import { slugify } from '../../source/names.ts';
import { Entry, NONE } from '../core/entry.ts';
import { NO_FACTS } from '../core/facts.ts';
import type { Tree } from '../core/tree.ts';
import { IMAGE_FILE } from './media.ts';
import { suggestionFor } from './reference-messages.ts';
import { findLoosely, findPublicFile, findTarget } from './resolver.ts';

const COVER_KEYS = ['cover', 'image', 'images', 'featured_image', 'thumbnail'];

const standIns = new WeakMap<Tree, Map<string, Entry>>();

/** An asset node for a picture that is no content: one of `static/` or `assets/`, or one on another host. */
function standInFor(tree: Tree, url: string, file: SourceFile | null): Entry {
  return getOrInsert(
    getOrInsert(standIns, tree, () => new Map()),
    url,
    () => {
      const entry = new Entry(tree, 'asset', null);
      const title = fileNameOf(decodePath(splitUrl(url).path));
      const name = withoutExtension(title);
      entry.file = file;
      entry.parent = tree.root;
      entry.depth = 1;
      entry.facts = { ...NO_FACTS, name, slug: slugify(name), title };
      entry.address = { path: url, url, oldPaths: NONE };
      return entry;
    },
  );
}

/** The picture that a path or URL names, found as a link on a page would be, and else from the top of the site. */
export function findPicture(from: Entry, typed: string): Entry | null {
  const url = typed.trim().replace(/^!?\[\[|(?:\|[^|]*)?\]\]$/g, '');
  const { tree } = from;
  const { origin } = tree.config;
  const local = origin !== null && url.startsWith(`${origin}/`) ? url.slice(origin.length) : url;
  const { path } = splitUrl(local);
  const target =
    isExternal(local) || path === ''
      ? undefined
      : (findTarget(from, path) ??
        findTarget(from, local) ??
        findTarget(from, `/${path}`) ??
        findLoosely(from, path) ??
        findPublicFile(from, path));
  if (target?.file && IMAGE_FILE.test(target.file.path))
    return target.entry ?? standInFor(tree, target.url, target.file);
  return /^(?:https?:)?\/\/|^data:image\//i.test(url) ? standInFor(tree, url, null) : null;
}

/** A key may hold a list of pictures, or a map with the picture and its caption. */
function pictureNameIn(value: unknown): string | null {
  if (Array.isArray(value)) return pictureNameIn(value[0]);
  const text = textOf(isData(value) ? (value.image ?? value.src ?? value.path ?? value.url) : value);
  return text !== null && /[./]\w/.test(text) ? text : null;
}

/** The picture that the first of a page's keys for a cover names. One that names nothing is a hint. */
export function coverOf(entry: Entry): Entry | null {
  const { values } = entry.data;
  for (const key of COVER_KEYS) {
    if (values[key] === false) return null;
    const typed = values[key] === undefined ? null : pictureNameIn(values[key]);
    const picture = typed === null ? null : findPicture(entry, typed);
    if (picture) return picture;
    // Such a key may as well name a container's image or a book's binding.
    if (typed === null || !IMAGE_FILE.test(typed.replace(/\]\]$/, ''))) continue;
    entry.tree.problems.hint(
      'missing-cover',
      entry.placeOfKey(key),
      `${key} "${typed}" matches no picture.${suggestionFor(typed, entry)}`,
    );
  }
  return null;
}

/** The size of an entry that is a picture. */
export function pictureSizeOf({ file, tree }: Entry): ImageSize | null {
  const size = file && IMAGE_FILE.test(file.path) ? tree.records.imageSize(file) : null;
  return size && { width: Math.round(size.width), height: Math.round(size.height) };
}
