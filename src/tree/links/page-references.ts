import type { Slot } from '../../markdown/document.ts';
import { mapUrls } from '../../markdown/html/html-urls.ts';
import { isData } from '../../source/fields.ts';
import type { Entry } from '../core/entry.ts';
import { lookupsOf, type Target } from './lookups.ts';
import { IMAGE_FILE } from './media.ts';
import { resolve, withoutWikilinkBrackets } from './resolver.ts';

/** Every string in a value, at any depth. */
export function stringsIn(value: unknown): string[] {
  if (Array.isArray(value) || isData(value)) return Object.values(value).flatMap(stringsIn);
  return typeof value === 'string' ? [value] : [];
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

/** Every possible target of the links, images and wikilinks in a page's body, except the page itself. */
export function targetsOfText(page: Entry, lookups = lookupsOf(page.tree)): Target[] {
  return page.document.slots
    .flatMap((slot) =>
      slot.kind === 'wikilink'
        ? resolve(slot.isEmbed ? 'embed' : 'wikilink', slot.target, page, lookups).candidates
        : urlsIn(slot).flatMap((url) => resolve('link', url, page, lookups).candidates),
    )
    .filter(({ entry }) => entry !== page);
}

/** The targets of file names in a page's front matter and call arguments. An include does not publish its file. */
export function targetsOfKeys(page: Entry, lookups = lookupsOf(page.tree)): Target[] {
  const calls = page.document.slots.filter((slot) => slot.kind === 'call');
  const values = [page.data.values, calls.map(({ name, args }) => name.toLowerCase() !== 'include' && args)];
  return stringsIn(values)
    .map(withoutWikilinkBrackets)
    .filter((text) => /\.\w+$/.test(text.slice(-12)))
    .flatMap((text) => resolve(IMAGE_FILE.test(text) ? 'image' : 'link', text, page, lookups).candidates);
}
