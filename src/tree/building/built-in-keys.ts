import { KNOWN_KEYS } from '../../source/fields.ts';
import { COVER_KEYS } from '../links/covers.ts';

// The keys that gen and its built-in theme read. A key that is close to one of them is reported as a typo.

/** In front matter and `_data.yaml`. */
export const PAGE_KEYS: ReadonlySet<string> = new Set([
  ...KNOWN_KEYS,
  ...COVER_KEYS,
  ...['linkTitle', 'sidebar_label', 'sidebar_position', 'nav_order', 'headTitle', 'translationKey', 'cascade'],
  ...['menu', 'menus', 'nav', 'nav_exclude', 'unlisted', 'noindex', 'sitemap', 'search', 'series', 'math'],
  ...['publishDate', 'expiryDate', 'private', 'headless', 'pagesFrom'],
]);

/** In an entry of `menu` or `links`. */
export const MENU_KEYS: ReadonlySet<string> = new Set(['title', 'name', 'url', 'children', 'weight']);
