import type { Data } from '../../source/fields.ts';
import type { NavEntry } from '../../source/options/options.ts';
import type { Survey } from '../survey.ts';
import { hideStorage } from './folders.ts';
import type { LinkConverter } from './links.ts';
import { fitOrder } from './order.ts';

/** The option `nav` of one language. Where a part of the sidebar is code, the other pages follow at its end. */
export function navOf(
  { old, pages, project }: Survey,
  converter: LinkConverter,
  language: string | null,
): NavEntry[] | string {
  // An importer may have read the sidebar before, so what this reading does not understand is collected apart.
  const earlier = new Map(project.notUnderstood);
  project.notUnderstood.clear();
  const links = old.nav?.(pages, language) ?? [];
  const hasCode = project.notUnderstood.size > 0;
  for (const [file, keys] of earlier)
    project.notUnderstood.set(file, new Set([...keys, ...(project.notUnderstood.get(file) ?? [])]));
  if (typeof links === 'string') return converter.navFile(links);
  const nav = converter.nav(links);
  return nav.length > 0 && hasCode ? [...nav, '...'] : nav;
}

/** The options that give the first language the navigation of the old site. */
export function fitNavigation(
  survey: Survey,
  converter: LinkConverter,
): { nav: NavEntry[] | string; order: string[]; cascade: Data[] } {
  const { old, pages } = survey;
  const nav = navOf(survey, converter, null);
  const order = nav.length === 0 ? fitOrder(survey, old.order?.(pages) ?? []) : [];
  if (!old.hasStorageFolders || typeof nav === 'string') return { nav, order, cascade: [] };
  const storage = hideStorage(survey);
  const entries = [...nav.filter((entry) => entry !== '...'), ...storage.nav];
  // Such a site lists new pages by itself, or has a sidebar in only one of its sections.
  return { nav: entries.length > 0 ? [...entries, '...'] : [], order, cascade: storage.cascade };
}
