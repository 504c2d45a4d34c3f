import { basename, join } from 'node:path';
import type { AsyncSubscription, SubscribeCallback } from '@parcel/watcher';
import { lazy } from '../../base/collections.ts';
import { loadOptional } from '../../base/libraries.ts';
import { isWithin, labelOf } from '../../base/locations.ts';
import { CACHE_FOLDER } from '../../source/files/cache-folder.ts';
import { isJunkFile } from '../../source/files/listing.ts';
import { isFolder } from '../../source/files/read.ts';

/** The changes on disk since the last load. */
export class DiskChanges {
  /** Files whose content may have changed. */
  readonly edited = new Set<string>();
  /** Files and folders that were created, deleted or replaced. */
  readonly replaced = new Set<string>();
  /** Whether the watcher may have missed something. */
  needsRescan = false;
  /** Whether it will go on missing changes until it subscribes again. */
  needsResubscribing = false;

  get isEmpty(): boolean {
    return this.edited.size + this.replaced.size === 0 && !this.needsRescan;
  }
}

/** The watcher's native binding is an optional package, which some platforms lack. */
const nativeWatcher = lazy(() => loadOptional<typeof import('@parcel/watcher')>('@parcel/watcher').library);

/** Whether file system events are available. Without them, changes are found by polling. */
export function hasEvents(): boolean {
  return nativeWatcher() !== null;
}

const UNWATCHED = ['node_modules', '.git', CACHE_FOLDER];

/** Watches folders recursively, and collects their changes. */
export class Watcher {
  #changes = new DiskChanges();
  #subscriptions: (AsyncSubscription | undefined)[] = [];
  #watched = '';
  readonly #onChange: () => void;
  readonly #matters: (location: string) => boolean;

  constructor(onChange: () => void, matters: (location: string) => boolean) {
    this.#matters = matters;
    this.#onChange = onChange;
  }

  /** Adds changes that were found some other way. */
  add({ edited, replaced, needsRescan, needsResubscribing }: DiskChanges): void {
    for (const location of edited) this.#changes.edited.add(location);
    for (const location of replaced) this.#changes.replaced.add(location);
    this.#changes.needsRescan ||= needsRescan;
    this.#changes.needsResubscribing ||= needsResubscribing;
    if (!this.#changes.isEmpty) this.#onChange();
  }

  /** Returns the collected changes, and starts a new collection. */
  take(): DiskChanges {
    const changes = this.#changes;
    this.#changes = new DiskChanges();
    return changes;
  }

  #subscribe(folder: string, skipped: readonly string[]): Promise<AsyncSubscription> | undefined {
    // The library treats a path with brackets or stars as a glob, so it only gets plain relative paths.
    const plain = skipped.map((location) => labelOf(folder, location)).filter((path) => /^[\w/-]+$/.test(path));
    const onEvents: SubscribeCallback = (error, events) => {
      const changes = this.#changes;
      changes.needsResubscribing ||= Boolean(error);
      for (const { type, path } of events ?? []) {
        if (isJunkFile(basename(path)) || skipped.some((other) => isWithin(other, path)) || !this.#matters(path))
          continue;
        (type === 'update' ? changes.edited : changes.replaced).add(path);
        const isFolderThere = type !== 'delete' && isFolder(path);
        // On Linux, the existing contents of a new or moved folder are not watched until the next subscription.
        // Other systems watch whole trees, and on Windows subscribing again can crash the library.
        changes.needsResubscribing ||= path === folder || (process.platform === 'linux' && isFolderThere);
        changes.needsRescan ||= type === 'create' && isFolderThere;
      }
      changes.needsRescan ||= changes.needsResubscribing;
      if (!changes.isEmpty) this.#onChange();
    };
    return nativeWatcher()?.subscribe(folder, onEvents, { ignore: [...UNWATCHED, ...plain] });
  }

  /** Watches these folders from now on. Returns whether it resubscribed, during which events are lost. */
  async watch(folders: readonly string[], skipped: readonly string[], isForced: boolean): Promise<boolean> {
    const isCovered = (folder: string, outer: string): boolean =>
      outer !== folder && isWithin(outer, folder) && !UNWATCHED.some((name) => isWithin(join(outer, name), folder));
    const roots = [...new Set(folders)].filter(
      (folder) => isFolder(folder) && !folders.some((outer) => isCovered(folder, outer)),
    );
    const wanted = JSON.stringify([roots, skipped]);
    if (wanted === this.#watched && !isForced) return false;
    await this.stop();
    for (const root of roots) this.#subscriptions.push(await this.#subscribe(root, skipped));
    this.#watched = wanted;
    return true;
  }

  async stop(): Promise<void> {
    this.#watched = '';
    await Promise.allSettled(this.#subscriptions.splice(0).map((subscription) => subscription?.unsubscribe()));
  }
}
