import { nestMenu } from '../../nest-menu.ts';
import type { MenuLink } from '../../old-site.ts';
import { fromRoot, stemOf } from '../../paths.ts';
import type { Project } from '../../project.ts';
import { Settings } from '../../settings.ts';

export const HUGO_CONFIG = /^hugo\.(?:toml|ya?ml|json)$/;
export const ANY_CONFIG = /^(?:hugo|config)\.(?:toml|ya?ml|json)$/;

/** One language of a site, with its merged settings and URL prefix. */
export interface HugoLanguage {
  key: string;
  settings: Settings;
  prefix: string;
}

/** Merges the root config with the config folder, where `menus.de.toml` holds `languages.de.menus`. */
export function readSettings(project: Project): Settings {
  let settings = project.read(project.find(HUGO_CONFIG) ?? project.find(ANY_CONFIG));
  for (const folder of ['config/_default', 'config/production']) {
    for (const name of project.list(folder).filter((each) => /^[^_].*\.(?:toml|ya?ml|json)$/.test(each))) {
      const [key = '', language] = stemOf(name).split('.');
      const file = project.read(`${folder}/${name}`);
      const keyed = ANY_CONFIG.test(name) || file.has(key) ? file.value : { [key]: file.value };
      settings = settings.with(new Settings(language ? { languages: { [language]: keyed } } : keyed));
    }
  }
  return settings;
}

/** The enabled languages, with the default one first. */
export function languagesOf(site: Settings): HugoLanguage[] {
  const keys = site
    .entries('languages')
    .flatMap(([key, own]) => (own.flag('disabled') || site.texts('disableLanguages').includes(key) ? [] : key));
  const main = (site.text('defaultContentLanguage') ?? (keys.includes('en') ? 'en' : keys[0]) ?? 'en').toLowerCase();
  return [...new Set([main, ...keys.map((key) => key.toLowerCase())])].map((key) => ({
    key,
    settings: site.with(site.key('languages').key(key)),
    prefix: key !== main || site.flag('defaultContentLanguageInSubdir') ? key : '',
  }));
}

export function taxonomiesOf(settings: Settings): string[] {
  if (!settings.has('taxonomies')) return ['tags', 'categories'];
  return settings.entries('taxonomies').flatMap(([, plural]) => plural.text() ?? []);
}

/** The main menu, nested by each entry's `parent`. */
export function menuOf(settings: Settings): MenuLink[] {
  const weightOf = (item: Settings): number => Number(item.text('weight')) || Number.MAX_SAFE_INTEGER;
  const items = [...settings.items('menu.main'), ...settings.items('menus.main')];
  items.sort((left, right) => weightOf(left) - weightOf(right));
  return nestMenu(
    items.map((item) => ({
      id: item.text('identifier', 'name'),
      parent: item.text('parent'),
      title: item.text('name', 'title'),
      target: fromRoot(item.text('url', 'pageRef')?.replace(/^#$/, '') || undefined),
      weight: Number(item.text('weight')) || undefined,
    })),
  );
}

/** Themes turn search on with a parameter, or build its index as an output of the home page. */
export function hasSearch(settings: Settings): boolean {
  const isOn = ([key, value]: [string, Settings]): boolean =>
    /^(?:enable|offline|book|show)?search(?:enabled?)?$/i.test(key) &&
    (value.flag() ?? value.flag('enable') ?? value.flag('enabled') ?? value.keys().length > 0);
  const hasIndex = settings.texts('outputs.home').some((name) => /^json$|search/i.test(name));
  return hasIndex || settings.entries('params').some(isOn);
}
