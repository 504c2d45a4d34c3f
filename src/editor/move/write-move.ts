import { accessSync, chmodSync, constants, mkdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { labelOf } from '../../base/locations.ts';
import { at, failure, SiteError } from '../../base/problems.ts';
import { STOP_SIGNALS } from '../../base/signals.ts';
import { explain } from '../../base/system-errors.ts';
import type { FileMove } from '../../source/files/overlay.ts';
import { readIfPossible } from '../../source/files/read.ts';
import { isTaken } from './refusals.ts';
import type { EditedFile, SiteEdits } from './site-edits.ts';

/** Changes files in steps that can each be undone. */
class Transaction {
  /** The location that the current step changes, for the message if it fails. */
  location = '';
  readonly #undos: (() => void)[] = [];
  /** The old versions of the edited files. */
  #backups: string[] = [];
  #count = 0;

  #rename(from: string, to: string): void {
    renameSync(from, to);
    this.#undos.push(() => renameSync(to, from));
  }

  /** Its name starts with a dot, so that it is never published if gen is killed. */
  #beside(location: string): string {
    return join(dirname(location), `.gen-mv-${process.pid}-${this.#count++}`);
  }

  /** Writes a file's new content beside it, and returns the step that puts that in its place. */
  prepare({ label, location, bytes, edited }: EditedFile): () => void {
    this.location = location;
    const current = readIfPossible(location);
    if (bytes ? !current?.equals(bytes) : current)
      throw failure('file-changed', at(label), 'this file changed while gen was running. Run gen again.');
    if (bytes) accessSync(location, constants.W_OK);
    const fresh = this.#beside(location);
    this.#undos.push(() => rmSync(fresh, { force: true }));
    writeFileSync(fresh, edited, { flag: 'wx' });
    if (bytes) chmodSync(fresh, statSync(location).mode);
    return () => {
      this.location = location;
      if (bytes) {
        const backup = this.#beside(location);
        this.#rename(location, backup);
        this.#backups.push(backup);
      }
      this.#rename(fresh, location);
    };
  }

  move({ from, to }: FileMove, site: string): void {
    this.location = to;
    if (isTaken(to, from))
      throw failure(
        'file-changed',
        at(labelOf(site, to)),
        'this path was created while gen was running. Choose another name.',
      );
    const created = mkdirSync(dirname(to), { recursive: true });
    if (created !== undefined) this.#undos.push(() => rmSync(created, { recursive: true }));
    this.#rename(from, to);
    this.#backups = this.#backups.map((backup) =>
      backup.startsWith(join(from, '/')) ? to + backup.slice(from.length) : backup,
    );
  }

  commit(): void {
    for (const backup of this.#backups) rmSync(backup, { force: true });
  }

  rollBack(): void {
    for (const undo of this.#undos.toReversed()) undo();
  }
}

/** Writes the edits and moves the files. If a step fails, it undoes the others and throws a `SiteError`. */
export function writeMove({ files, moves }: SiteEdits, site: string): void {
  const transaction = new Transaction();
  // With a listener, Ctrl+C cannot end the process between two steps.
  const ignore = (): void => {};
  for (const signal of STOP_SIGNALS) process.on(signal, ignore);
  try {
    try {
      for (const replace of files.map((file) => transaction.prepare(file))) replace();
      for (const move of moves) transaction.move(move, site);
    } catch (thrown) {
      transaction.rollBack();
      if (thrown instanceof SiteError) throw thrown;
      const message = `cannot be written: ${explain(thrown)} Nothing was changed.`;
      throw failure('write-failed', at(labelOf(site, transaction.location)), message);
    }
    transaction.commit();
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, ignore);
  }
}
