import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { getOrInsert } from '../../base/collections.ts';
import { fileNameOf, folderOf, isWithin, labelOf, realLocation } from '../../base/locations.ts';
import { scanFolder } from '../../source/files/scan.ts';
import { type LoadOptions, META_FILES } from '../../source/options/config.ts';
import { configIfValid, hasMeta, YAML_META_FILES } from '../../source/options/site-above.ts';
import { EditedSite, type SiteListener } from './edited-site.ts';

/** A file of a site. */
export interface WorkspaceFile {
  site: EditedSite;
  label: string;
}

function hasSettings(folder: string): boolean {
  return hasMeta(folder, META_FILES);
}

/** A theme may have a `meta.yaml`, and the content a `site.json`, without being a site. */
function isPartOf(site: string, folder: string): boolean {
  const config = configIfValid(site);
  const parts = config ? [...(hasMeta(folder) ? [] : [config.content]), ...config.themes] : [];
  return parts.some(({ location }) => location === realLocation(folder));
}

/** Whether a site is in a subfolder, as in a repository of code. The folder itself is then no site. */
function hasSiteBelow(folder: string): boolean {
  const location = realLocation(folder);
  const { files } = scanFolder({ location, label: '.' }, { allowedFolders: [location], depth: 3 });
  return files.some(
    ({ path }) => YAML_META_FILES.includes(fileNameOf(path)) && !isPartOf(folder, join(folder, folderOf(path))),
  );
}

function ancestorsOf(location: string): string[] {
  const folder = dirname(location);
  return folder === location ? [] : [folder, ...ancestorsOf(folder)];
}

/** The location of a URI. Null for a document that is not a file, such as an untitled one. */
export function locationOfUri(uri: string): string | null {
  try {
    return fileURLToPath(uri);
  } catch {
    return null;
  }
}

/** The sites that an editor has files of. Each is loaded when it is first needed. */
export class Workspace {
  /** The folders that the editor has open. One of them is the site of a file that has no `meta.yaml` above it. */
  folders: readonly string[] = [];
  readonly #sites = new Map<string, EditedSite>();
  /** By URI, so that a document stays in its site while it is open. */
  readonly #files = new Map<string, WorkspaceFile | null>();
  readonly #create: (folder: string) => EditedSite;

  constructor(optionsOf: (folder: string) => LoadOptions, listener: SiteListener) {
    this.#create = (folder) => new EditedSite(folder, optionsOf(folder), listener);
  }

  #siteAt(folder: string): EditedSite {
    return getOrInsert(this.#sites, folder, () => this.#create(folder));
  }

  /** Loads the folders that are plainly sites, so that their problems show before any file is opened. */
  loadSites(): void {
    for (const folder of this.folders.filter(hasSettings)) this.#siteAt(folder);
  }

  #find(uri: string): WorkspaceFile | null {
    const location = locationOfUri(uri);
    if (location === null) return null;
    const roots = ancestorsOf(location).filter((folder) => hasSettings(folder) || this.folders.includes(folder));
    const nearest = roots.find(hasSettings) ?? roots[0];
    if (nearest === undefined || (!this.#sites.has(nearest) && !hasSettings(nearest) && hasSiteBelow(nearest)))
      return null;
    const folder =
      roots.findLast((outer) => outer !== nearest && isWithin(outer, nearest) && isPartOf(outer, nearest)) ?? nearest;
    return { site: this.#siteAt(folder), label: labelOf(folder, location) };
  }

  fileAt(uri: string): WorkspaceFile | null {
    return getOrInsert(this.#files, uri, () => this.#find(uri));
  }

  forget(uri: string): void {
    this.#files.delete(uri);
  }

  async stop(): Promise<void> {
    await Promise.all([...this.#sites.values()].map((site) => site.stop()));
  }
}
