import { join, resolve } from 'node:path';
import { lazy } from '../../base/collections.ts';
import { isWithin, realLocation } from '../../base/locations.ts';
import type { Place } from '../../base/problems.ts';
import type { Snapshot } from '../../publish/snapshot.ts';
import { statsOf } from '../../source/files/read.ts';
import type { Config } from '../../source/options/config.ts';
import { ownThemeLabelOf } from '../../source/options/site-folders.ts';
import { BUILT_IN_THEME } from '../../theme/theme-files.ts';
import type { SourcePlace } from './answers.ts';

/** The paths of the files that a page can come from. */
function labelsOf({ tree, theme }: Snapshot): Set<string | null> {
  const ofTrees = tree.trees.flatMap(({ config, records }) => [
    config.metaLabel,
    ...records.pages.map((page) => page.placeOfLine(null).path),
    ...[...records.includes.values()].map((record) => ('label' in record ? record.label : null)),
    ...[...records.folderData.values(), ...records.languageData.values()].map(({ label }) => label),
    ...[...records.attachments, ...records.publicFiles.values()].map(({ label }) =>
      /\.html?$/i.test(label) ? label : null,
    ),
  ]);
  return new Set([...ofTrees, ...theme.templates.map(({ label }) => label)]);
}

/** Decides which files the inspector may open or eject. A path from the browser must be one that gen has read. */
export class SourceFiles {
  readonly #config: Config;
  /** Lazy, since most previewed pages have no problem to describe. */
  readonly #labels: () => ReadonlySet<string | null>;

  constructor(snapshot: Snapshot) {
    this.#config = snapshot.tree.config;
    this.#labels = lazy(() => labelsOf(snapshot));
  }

  #isInSite(location: string): boolean {
    return this.#config.allowedFolders.some((folder) => isWithin(folder, location));
  }

  /** The real location of a source file of the site or of its theme. Null for any other path. */
  locationOf(path: string | null): string | null {
    if (path === null || !this.#labels().has(path)) return null;
    // An installed theme need not be in the site's own `node_modules`.
    const theme = this.#config.themes.find(({ label }) => path.startsWith(`${label}/`));
    const location = realLocation(
      theme ? join(theme.location, path.slice(theme.label.length)) : resolve(this.#config.site, path),
    );
    return this.#isInSite(location) && statsOf(location)?.isFile() ? location : null;
  }

  /** How to copy a template of the built-in theme or of a package into the site's own theme. Null for any other path. */
  ejectionOf(path: string | null): { from: string; to: string; label: string } | null {
    const { themes, site } = this.#config;
    const installed = themes.filter(({ label }) => label.startsWith('node_modules/'));
    const theme = [BUILT_IN_THEME, ...installed].find(({ label }) => path?.startsWith(`${label}/templates/`));
    if (!theme || path === null || !this.#labels().has(path)) return null;
    const inTheme = path.slice(theme.label.length);
    const label = ownThemeLabelOf(themes) + inTheme;
    const to = realLocation(resolve(site, label));
    return this.#isInSite(to) ? { from: join(theme.location, inTheme), to, label } : null;
  }

  describe({ path, line }: Place): SourcePlace {
    return { path, line, canOpen: this.locationOf(path) !== null, canEject: this.ejectionOf(path) !== null };
  }
}
