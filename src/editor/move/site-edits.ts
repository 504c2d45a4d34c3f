import { basename, dirname, join, resolve } from 'node:path';
import { getOrInsert } from '../../base/collections.ts';
import { realLocation } from '../../base/locations.ts';
import { Problems } from '../../base/problems.ts';
import { loadSnapshot, type Snapshot } from '../../publish/snapshot.ts';
import { decodeText } from '../../source/files/decode.ts';
import type { Disk } from '../../source/files/disk.ts';
import { type FileMove, Overlay } from '../../source/files/overlay.ts';
import { type LoadOptions, readConfig } from '../../source/options/config.ts';
import { inOrder, type Replacement, replaceInBytes } from '../replacements.ts';

/** A move of a file or folder, by its path from the site folder. */
export interface LabelMove {
  from: string;
  to: string;
}

/** A site as it is now. `disk` has what was read of it, and any unsaved text. */
export interface SiteOnDisk {
  site: string;
  options: LoadOptions;
  disk: Disk;
}

/** A file whose text a move changes. Its label and location are those before the move. */
export interface EditedFile {
  label: string;
  location: string;
  /** Null if the move creates it. */
  bytes: Buffer | null;
  text: string;
  replacements: readonly Replacement[];
  edited: Buffer;
}

/** A site with its drafts and future posts, and as it is published. A reference must hold in both. */
export type BothViews = Record<'all' | 'published', Snapshot>;

export const VIEWS = ['all', 'published'] as const;

/** The location of a label. If that is a symbolic link, it is the link itself. */
export function locationOfLabel(site: string, label: string): string {
  const location = resolve(site, label);
  return join(realLocation(dirname(location)), basename(location));
}

export async function loadBothViews({ site, options, disk }: SiteOnDisk): Promise<BothViews> {
  const load = (drafts: boolean): Promise<Snapshot> => {
    const [problems, view] = [new Problems(), { drafts, future: drafts, cache: false, overlay: disk.overlay }];
    return loadSnapshot(readConfig(site, { ...options, ...view }, problems), problems, disk);
  };
  return { all: await load(true), published: await load(false) };
}

/** Collects the edits of a move in memory, and loads the site as it would be with them. */
export class SiteEdits {
  readonly moves: readonly FileMove[];
  readonly #source: SiteOnDisk;
  readonly #files = new Map<string, EditedFile>();
  #after: Promise<BothViews> | null = null;

  constructor(source: SiteOnDisk, moves: readonly LabelMove[]) {
    this.#source = source;
    this.moves = moves.map(({ from, to }) => ({
      from: locationOfLabel(source.site, from),
      to: locationOfLabel(source.site, to),
    }));
  }

  get files(): EditedFile[] {
    return [...this.#files.values()].filter(({ replacements }) => replacements.length > 0);
  }

  /** A file as it is before the move. */
  open(label: string): EditedFile {
    const location = realLocation(resolve(this.#source.site, label));
    return getOrInsert(this.#files, location, () => {
      const bytes = this.#source.disk.read(location);
      const edited = bytes ?? Buffer.alloc(0);
      return { label, location, bytes, text: decodeText(edited), replacements: [], edited };
    });
  }

  replace(label: string, replacements: readonly Replacement[]): void {
    if (replacements.length === 0) return;
    const file = this.open(label);
    file.replacements = inOrder([...file.replacements, ...replacements]);
    file.edited = replaceInBytes(file.bytes ?? Buffer.alloc(0), file.replacements);
    this.#after = null;
  }

  /** The site after the move, with the edits so far. */
  after(): Promise<BothViews> {
    if (this.#after) return this.#after;
    const { disk } = this.#source;
    const edited = this.files.map(({ location, edited }): [string, Buffer] => [location, edited]);
    const overlay = new Overlay([...(disk.overlay?.contents ?? []), ...edited], this.moves);
    const changed = new Set([...this.moves.map(({ from }) => from), ...edited.map(([location]) => location)]);
    this.#after = loadBothViews({ ...this.#source, disk: disk.fork(overlay, changed) });
    return this.#after;
  }
}
