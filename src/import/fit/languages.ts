import type { Data } from '../../source/fields.ts';
import { languageCodeOf } from '../../source/languages.ts';
import type { NavEntry } from '../../source/options/options.ts';
import type { MetaDraft } from '../initial-meta.ts';
import type { MenuLink, OldSite } from '../old-site.ts';

/** Adds the settings that each language overrides. */
export function describeLanguages(
  { meta, options }: MetaDraft,
  old: OldSite,
  linksIn: (code: string, menu: MenuLink[]) => { menu?: Data[]; nav?: NavEntry[] | string },
): void {
  for (const [key, { title, description, menu = [], taxonomies }] of Object.entries(old.languages ?? {})) {
    const code = languageCodeOf(key);
    if (code === null || code === meta.language) continue;
    const declared = taxonomies?.filter((name) => name !== 'tags' && /^\p{L}[\p{L}\p{N}_-]*$/u.test(name));
    const isOther = declared && `${declared}` !== `${options.taxonomies.filter((name) => name !== 'tags')}`;
    const { menu: links, nav = [] } = linksIn(code, menu);
    const gen = { ...(isOther && { taxonomies: declared }), ...(nav.length > 0 && { nav }) };
    const own = { title, description, menu: links, gen: Object.keys(gen).length > 0 ? gen : undefined };
    options.languages[code] = Object.fromEntries(
      Object.entries(own).filter(([name, value]) => value && value !== meta[name] && `${value}` !== ''),
    );
  }
}
