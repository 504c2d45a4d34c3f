import type { MenuLink } from './old-site.ts';

/** A menu entry that names its parent. */
export interface FlatMenuLink extends MenuLink {
  id: string | undefined;
  parent: string | undefined;
}

/** Nests each entry under the one whose `id` is its `parent`. An entry is never below itself, so a cycle ends. */
export function nestMenu(entries: readonly FlatMenuLink[], parentId?: string): MenuLink[] {
  return entries.flatMap((entry) => {
    const { id, parent, ...link } = entry;
    if (parent !== parentId) return [];
    const others = entries.filter((other) => other !== entry);
    return { ...link, children: id === undefined ? [] : nestMenu(others, id) };
  });
}
