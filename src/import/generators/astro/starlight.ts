import { posix } from 'node:path';
import { isExternal } from '../../../base/url-paths.ts';
import { languageCodeOf } from '../../../source/languages.ts';
import type { MenuLink, OldLanguage } from '../../old-site.ts';
import { isInside, joinUrl, subpath } from '../../paths.ts';
import type { Settings } from '../../settings.ts';

/** One of Starlight's locales. That of the root has no folder. */
export interface StarlightLocale {
  folder: string;
  /** Its language tag, which keys the translated labels. */
  lang: string;
}

/** The locales, with the default one first. */
export function localesOf(starlight: Settings): StarlightLocale[] {
  const main = starlight.text('defaultLocale') ?? 'root';
  return starlight
    .entries('locales')
    .sort(([left], [right]) => Number(right === main) - Number(left === main))
    .map(([key, own]) => ({ folder: key === 'root' ? '' : key, lang: own.text('lang') ?? key }));
}

/** gen names a language by its folder. */
export function codeOf({ folder, lang }: StarlightLocale): string {
  return languageCodeOf(folder) ?? lang;
}

export function describeLocale(starlight: Settings, locale: StarlightLocale | undefined): OldLanguage {
  return {
    title:
      starlight.text('title') ??
      starlight
        .key('title')
        .key(locale?.lang ?? 'en')
        .text(),
  };
}

/** The sidebar in one locale. `docs` is the folder of the pages. */
export function sidebarOf(list: Settings, docs: string, locale: StarlightLocale | undefined): MenuLink[] {
  const prefix = locale?.folder ?? '';
  return list.items().map((item) => {
    const title =
      item
        .key('translations')
        .key(locale?.lang ?? '')
        .text() ?? item.text('label');
    const [slug, link, folder] = [item.text('', 'slug'), item.text('link'), item.text('autogenerate.directory')];
    if (folder !== undefined)
      return { title, target: posix.join(docs, prefix, folder, title === undefined ? '*' : '') };
    if (link !== undefined) return { title, target: isExternal(link) ? link : joinUrl(prefix, link) };
    const target = slug === undefined ? undefined : joinUrl(prefix, slug.replace(/^index$/, ''), '/');
    return { title, target, children: sidebarOf(item.key('items'), docs, locale) };
  });
}

/** Starlight shows a page that has no translation under each locale. Returns each such URL with that of the page. */
export function fallbacksOf([main, ...others]: readonly StarlightLocale[], ids: readonly string[]): [string, string][] {
  const known = new Set(ids.map((id) => joinUrl(id, '/')));
  const isTranslation = (id: string): boolean => others.some(({ folder }) => isInside(folder, id));
  return ids.flatMap((id) => {
    const inner = isTranslation(id) ? null : subpath(main?.folder || '.', id);
    const urls = inner === null ? [] : others.map(({ folder }) => joinUrl(folder, inner, '/'));
    return urls.filter((url) => !known.has(url)).map((url): [string, string] => [url, joinUrl(id, '/')]);
  });
}
