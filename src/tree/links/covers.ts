import { fileNameOf } from '../../base/locations.ts';
import { msg } from '../../base/messages.ts';
import type { Problems } from '../../base/problems.ts';
import { decodePath, splitUrl } from '../../base/url-paths.ts';
import { isData, textOf } from '../../source/fields.ts';
import type { SourceFile } from '../../source/files/read.ts';
import { Entry, NONE } from '../core/entry.ts';
import { factsOfFile } from '../core/facts.ts';
import type { Tree } from '../core/tree.ts';
import { IMAGE_FILE, UNSUPPORTED_IMAGE, UNSUPPORTED_IMAGE_MESSAGE } from './media.ts';
import { suggestionFor } from './messages.ts';
import { resolve, withoutWikilinkBrackets } from './resolver.ts';

export const COVER_KEYS: readonly string[] = ['cover', 'image', 'images', 'featured_image', 'thumbnail'];

/** An asset entry for an image outside the content: in `static/` or `assets/`, added by a script, or external. */
function detachedImage(tree: Tree, url: string, file: SourceFile | null): Entry {
  return tree.cached(`image ${url}`, () => {
    const entry = new Entry(tree, 'asset', null);
    entry.setFacts(factsOfFile(fileNameOf(decodePath(splitUrl(url).path))));
    Object.assign(entry, { file, parent: tree.root, depth: 1, address: { path: url, url, oldPaths: NONE } });
    Object.freeze(entry);
    return entry;
  });
}

/** The image that a path or URL refers to, seen from a page. */
export function findImage(from: Entry, typed: string): Entry | null {
  const { target } = resolve('image', typed, from);
  if (target?.file && IMAGE_FILE.test(target.file.path))
    return target.entry ?? detachedImage(from.tree, target.url, target.file);
  const url = withoutWikilinkBrackets(typed.trim());
  return /^(?:https?:)?\/\/|^data:image\//i.test(url) ? detachedImage(from.tree, url, null) : null;
}

/** A key may hold a list of images, or a map with the image and its caption. */
function imagePathIn(value: unknown): string | null {
  if (Array.isArray(value)) return imagePathIn(value[0]);
  const text = textOf(isData(value) ? (value.image ?? value.src ?? value.path ?? value.url) : value);
  return text !== null && /[./]\w/.test(text) ? text : null;
}

/** The image in the first of a page's cover keys that resolves. A missing image is a hint. */
export function coverOf(entry: Entry, problems: Problems): Entry | null {
  if (entry.target) return coverOf(entry.target, problems);
  const { values } = entry.data;
  for (const key of COVER_KEYS) {
    if (values[key] === false) return null;
    const typed = values[key] === undefined ? null : imagePathIn(values[key]);
    const image = typed === null ? null : findImage(entry, typed);
    if (image) return image;
    if (typed !== null && UNSUPPORTED_IMAGE.test(typed) && !/\.pdf$/i.test(typed))
      problems.hint('unsupported-image', entry.placeOfKey(key), `${key} "${typed}" ${UNSUPPORTED_IMAGE_MESSAGE}`);
    // These keys have other uses, such as a Docker `image` or a book's `cover`.
    if (typed === null || !IMAGE_FILE.test(typed.replace(/\]\]$/, ''))) continue;
    const message = msg`${key} "${typed}" matches no image.${suggestionFor(typed, entry)}`;
    problems.hint('missing-cover', entry.placeOfKey(key), message);
  }
  return null;
}
