import { isExternal, withoutOrigin } from '../../base/url-paths.ts';
import type { Document, Slot } from '../../markdown/document.ts';
import { mapUrls } from '../../markdown/html/html-urls.ts';
import { type Data, isData } from '../../source/fields.ts';
import type { Entry } from '../core/entry.ts';
import type { Lookups, Target } from './lookups.ts';
import { IMAGE_FILE } from './media.ts';
import { type ReferenceKind, resolve, withoutWikilinkBrackets } from './resolver.ts';

/** Finds the URLs of the Markdown links in a string of data. */
export const MARKDOWN_LINK_URL = /(?<=\]\()[^\s()]+/g;

/** Every string in a value, at any depth. */
export function stringsIn(value: unknown): string[] {
  if (Array.isArray(value) || isData(value)) return Object.values(value).flatMap(stringsIn);
  return typeof value === 'string' ? [value] : [];
}

/** The URLs in a link, an image or an attribute. */
export function urlsIn(slot: Slot): string[] {
  if (slot.kind === 'call' || slot.kind === 'fence' || slot.kind === 'tag') return [];
  const urls: string[] = [];
  mapUrls(slot.kind === 'attribute' ? slot.name : '', slot.target, (url) => {
    urls.push(url);
    return url;
  });
  return urls;
}

function candidatesOf(kind: ReferenceKind, url: string, page: Entry, lookups: Lookups): readonly Target[] {
  const typed = withoutOrigin(url, page.tree.config.origin);
  const { candidates, path } = resolve(kind, typed, page, lookups);
  if (candidates.length > 0 || page.page || isExternal(typed)) return candidates;
  // In an ignored folder every relative path is left out, which keeps `resolve` from searching by name.
  return [lookups.byPathEnding(page, path) ?? []].flat();
}

/** The URLs in a document that are not slots: full URLs of the site, `data-` attributes, and arguments in scripts. */
export function urlsOutsideSlots({ html }: Document, origin: string | null): string[] {
  if (![origin, '<script', ' data-'].some((mark) => mark !== null && html.includes(mark))) return [];
  return [...html.toString().matchAll(/[=(] *["']([^"'<>\s]{1,500})["']/g)].map(([, url = '']) => url);
}

/** Every possible target of the links, images and wikilinks among some slots of a page, except the page itself. */
export function targetsOfLinks(slots: readonly Slot[], page: Entry, lookups: Lookups): Target[] {
  return slots
    .flatMap((slot) =>
      slot.kind === 'wikilink'
        ? resolve(slot.isEmbed ? 'embed' : 'wikilink', slot.target, page, lookups).candidates
        : urlsIn(slot).flatMap((url) => candidatesOf('link', url, page, lookups)),
    )
    .filter(({ entry }) => entry !== page);
}

/** The targets of file names in front matter and in the arguments of calls. An include does not publish its file. */
export function targetsOfKeys(data: Data, slots: readonly Slot[], page: Entry, lookups: Lookups): Target[] {
  const calls = slots.filter((slot) => slot.kind === 'call');
  return stringsIn([data, calls.map(({ name, args }) => name.toLowerCase() !== 'include' && args)])
    .flatMap((text) => (text.includes('](') ? (text.match(MARKDOWN_LINK_URL) ?? []) : withoutWikilinkBrackets(text)))
    .filter((text) => /\.\w+(?:[?#]\S*)?$/.test(text.slice(-40)))
    .flatMap((text) => candidatesOf(IMAGE_FILE.test(text) ? 'image' : 'link', text, page, lookups));
}
