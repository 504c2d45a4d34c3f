import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { realLocation } from '../../base/locations.ts';
import type { Problem } from '../../base/problems.ts';
import type { Snapshot } from '../../publish/snapshot.ts';
import { LiveSite } from '../../server/preview/live-site.ts';
import { decodeText } from '../../source/files/decode.ts';
import { Overlay } from '../../source/files/overlay.ts';
import type { LoadOptions } from '../../source/options/config.ts';
import { lookupsOf } from '../../tree/links/lookups.ts';
import type { SiteOnDisk } from '../move/site-edits.ts';
import { SiteFile } from './site-file.ts';

/** The wait after a keystroke, in which the editor may ask for completions. */
const KEYSTROKE_DELAY = 25;
/** A large site is only loaded again once typing pauses for this long, since a load delays every answer. */
const PAUSE = 500;
/** Up to this many pages, nobody notices the time that a load takes. */
const MAX_SMALL_SITE = 200;

/** Receives the events of an edited site. */
export interface SiteListener {
  onLoad(site: EditedSite): void;
  /** A file of a large site has been edited, and the site will only be loaded later. */
  onEdit(site: EditedSite, file: SiteFile): void;
}

/** A site as the editor has it: the files on disk, with the unsaved text of those that are open. */
export class EditedSite {
  readonly folder: string;
  /** The documents that are open, by label. */
  readonly open = new Map<string, SiteFile>();
  /** The last snapshot that could be loaded. */
  snapshot: Snapshot | null = null;
  /** Why the site cannot be loaded as it is now. Null if `snapshot` is current. */
  failure: readonly Problem[] | null = null;
  readonly #options: LoadOptions;
  readonly #overlay = new Overlay();
  readonly #live: LiveSite;
  readonly #listener: SiteListener;
  /** The labels of the documents that the live site has not seen the last change of. */
  readonly #changed = new Set<string>();
  #timer: NodeJS.Timeout | undefined;
  #lastLoad: object | undefined;

  constructor(folder: string, options: LoadOptions, listener: SiteListener) {
    this.folder = folder;
    this.#listener = listener;
    // Opening a folder in an editor should leave no trace in it, so there is no cache.
    this.#options = { ...options, drafts: true, future: true, cache: false, overlay: this.#overlay };
    this.#live = new LiveSite(folder, this.#options, { onProblems: () => {}, onReload: () => void this.#takeLoad() });
    void this.#takeLoad();
  }

  async #takeLoad(): Promise<void> {
    const load = await this.#live.current();
    if (load === this.#lastLoad) return;
    this.#lastLoad = load;
    this.snapshot = load.snapshot ?? this.snapshot;
    this.failure = load.snapshot ? null : load.errors;
    this.#listener.onLoad(this);
    // The index of names is built on first use, which should not be while someone waits for a completion.
    const tree = load.snapshot?.tree;
    if (tree && this.#isLarge) setTimeout(() => lookupsOf(tree).byName(tree.root, 'any name'), KEYSTROKE_DELAY);
  }

  #locationOf(label: string): string {
    return realLocation(resolve(this.folder, label));
  }

  /** Waits for every change so far, and returns the last snapshot that could be loaded. */
  async current(): Promise<Snapshot | null> {
    clearTimeout(this.#timer);
    for (const label of this.#changed) {
      const [location, file] = [this.#locationOf(label), this.open.get(label)];
      if (file) this.#overlay.contents.set(location, Buffer.from(file.text));
      else this.#overlay.contents.delete(location);
      this.#live.reloadUnsaved(location);
    }
    this.#changed.clear();
    await this.#takeLoad();
    return this.snapshot;
  }

  get #isLarge(): boolean {
    return (this.snapshot?.tree.trees.reduce((sum, { pages }) => sum + pages.length, 0) ?? 0) > MAX_SMALL_SITE;
  }

  /** A snapshot without a wait that anyone would notice. That of a large site may lack the last keystrokes. */
  async forCompletion(): Promise<Snapshot | null> {
    return this.#isLarge ? this.snapshot : this.current();
  }

  #afterKeystroke(): void {
    if (!this.#isLarge) return void this.current();
    this.#timer = setTimeout(() => void this.current(), PAUSE);
    for (const file of this.open.values()) if (this.#changed.has(file.label)) this.#listener.onEdit(this, file);
  }

  /** The snapshot of the current text, without hurrying its reload. Editors ask for quick fixes after every keystroke. */
  async afterReload(): Promise<Snapshot | null> {
    while (this.#changed.size > 0) await sleep(KEYSTROKE_DELAY);
    return this.current();
  }

  /** Takes the text of a document, or with null that it was closed. */
  change(label: string, uri: string, text: string | null): void {
    if (text === null) this.open.delete(label);
    else this.open.set(label, new SiteFile(label, uri, decodeText(Buffer.from(text))));
    // The problems of an open file have exact ranges, so they are sent again even if the site is the same.
    this.#lastLoad = undefined;
    this.#changed.add(label);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#afterKeystroke(), KEYSTROKE_DELAY);
  }

  uriOf(label: string): string {
    return this.open.get(label)?.uri ?? pathToFileURL(resolve(this.folder, label)).href;
  }

  /** An open document, or else the file on disk. One that cannot be read is empty. */
  file(label: string): SiteFile {
    const bytes = (): Buffer => this.#live.disk.read(this.#locationOf(label)) ?? Buffer.alloc(0);
    return this.open.get(label) ?? new SiteFile(label, this.uriOf(label), decodeText(bytes()));
  }

  /** The site as it is now, for planning a move. Later keystrokes do not change it. */
  frozen(): SiteOnDisk {
    const disk = this.#live.disk.fork(new Overlay(this.#overlay.contents), new Set());
    return { site: realLocation(this.folder), options: this.#options, disk };
  }

  stop(): Promise<void> {
    clearTimeout(this.#timer);
    this.#changed.clear();
    return this.#live.stop();
  }
}
