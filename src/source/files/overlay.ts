import { type Dirent, readdirSync } from 'node:fs';
import { basename, dirname, join, relative, sep } from 'node:path';
import { isWithin } from '../../base/locations.ts';
import { isFolder, type SourceFile, statsOf } from './read.ts';

/** A move of a file or folder, by location. */
export interface FileMove {
  from: string;
  to: string;
}

/** A name in a folder. `storedAt` is where it is on disk, if that is in another place. */
export type ListedName = Pick<Dirent, 'name' | 'isFile' | 'isDirectory' | 'isSymbolicLink'> & { storedAt?: string };

function listedName(name: string, isDirectory: boolean, storedAt?: string): ListedName {
  return { name, storedAt, isFile: () => !isDirectory, isDirectory: () => isDirectory, isSymbolicLink: () => false };
}

/**
 * Changes that only exist in memory, and that gen reads instead of the disk: an editor's unsaved text, or a move that
 * is being verified. A moved file keeps the `location` at which it is stored.
 */
export class Overlay {
  /** By the location on disk. A file need not exist there yet. */
  readonly contents: Map<string, Buffer>;
  readonly #moves: readonly FileMove[];

  constructor(contents: Iterable<[string, Buffer]> = [], moves: readonly FileMove[] = []) {
    this.contents = new Map(contents);
    this.#moves = moves;
  }

  /** Where the file that appears at a location is on disk. Null if it has moved away. */
  storedAt(location: string): string | null {
    const move = this.#moves.find(({ to }) => isWithin(to, location));
    if (move) return join(move.from, relative(move.to, location));
    return this.#moves.some(({ from }) => isWithin(from, location)) ? null : location;
  }

  /** Where a file that is stored at a location appears. */
  shownAt(location: string): string {
    const move = this.#moves.find(({ from }) => isWithin(from, location));
    return move ? join(move.to, relative(move.from, location)) : location;
  }

  /** Whether a folder has a file in memory, or something has moved into it. */
  fills(folder: string): boolean {
    return [...this.contents.keys(), ...this.#moves.map(({ to }) => to)].some((each) =>
      isWithin(folder, dirname(each)),
    );
  }

  /** A file with its content in memory, if it has any. */
  apply(file: SourceFile): SourceFile {
    const bytes = this.contents.get(file.location);
    return bytes ? { ...file, bytes } : file;
  }

  /** The names in a folder, which may only exist in memory. */
  namesIn(folder: string): ListedName[] {
    const shown = this.shownAt(folder);
    const arriving = this.#moves.filter(({ to }) => isWithin(shown, dirname(to)));
    const inMemory = [...this.contents.keys()].filter((location) => location.startsWith(folder + sep));
    const isOnlyInMemory = arriving.length + inMemory.length > 0 && !statsOf(folder);
    const onDisk = isOnlyInMemory ? [] : readdirSync(folder, { withFileTypes: true });
    const names = new Map<string, ListedName>(onDisk.map((each) => [each.name, each]));
    for (const location of inMemory) {
      const [name = '', inner] = location.slice(folder.length + 1).split(sep);
      if (!names.has(name)) names.set(name, listedName(name, inner !== undefined));
    }
    for (const { from } of this.#moves) if (dirname(from) === folder) names.delete(basename(from));
    for (const { from, to } of arriving) {
      const [name = '', inner] = relative(shown, to).split(sep);
      if (inner === undefined) names.set(name, listedName(name, isFolder(from), from));
      else if (!names.has(name)) names.set(name, listedName(name, true));
    }
    return [...names.values()];
  }
}
