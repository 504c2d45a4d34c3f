import { join } from 'node:path';
import { hashOf } from '../../base/hash.ts';
import { labelOf } from '../../base/locations.ts';
import { at, failure, type Problems } from '../../base/problems.ts';
import { CACHE_FOLDER, writeCacheFile } from '../../source/files/cache-folder.ts';
import { MANIFEST_NAME, WORK_FOLDER_PREFIX } from '../../source/files/listing.ts';
import { readIfPossible, statsOf } from '../../source/files/read.ts';
import type { Config } from '../../source/options/config.ts';

const VERSION = 1;

/** The text of the manifest that records some files. */
export function manifestText(files: Iterable<string>): string {
  return `${JSON.stringify({ version: VERSION, files: [...files].sort() }, null, 1)}\n`;
}

/** Whether an entry names a file inside the output folder. */
function isInside(file: unknown): file is string {
  if (typeof file !== 'string' || file === MANIFEST_NAME || file.startsWith(WORK_FOLDER_PREFIX)) return false;
  return !/(?:^|\/)\.{0,2}(?:\/|$)|\0/.test(file) && !(process.platform === 'win32' && /[\\:]/.test(file));
}

function parse(text: string | null): { version: number; files: unknown } | null {
  try {
    const manifest = JSON.parse(text ?? '');
    return manifest.version > VERSION || (manifest.version === VERSION && Array.isArray(manifest.files))
      ? manifest
      : null;
  } catch {
    return null;
  }
}

function textAt(location: string): string | null {
  return readIfPossible(location)?.toString() ?? null;
}

function backupName({ site, out }: Config): string {
  return `manifest-${hashOf(labelOf(site, out.location), 12)}.json`;
}

/** Keeps a copy of the manifest in the cache, for the day that it is damaged or put back to an older one. */
export function backUpManifest(config: Config, text: string, hasWritten: boolean): void {
  const name = backupName(config);
  if (config.cache && (hasWritten || textAt(join(config.site, CACHE_FOLDER, name)) !== text)) {
    writeCacheFile(config.site, name, text);
  }
}

/** The whole lines of a damaged manifest that still name a file. */
function salvage(text: string): unknown[] {
  return [...text.matchAll(/^ {2}"([^"\\\n]+)",?$/gm)].map((match) => match[1]);
}

/**
 * The files of the last build that a manifest lacks, as after `git checkout` has put an older one back.
 * One that has changed since that build may be someone else's by now.
 */
function forgottenBy(text: string | null, known: ReadonlySet<string>, config: Config): string[] {
  const backup = join(config.site, CACHE_FOLDER, backupName(config));
  const copy = config.cache ? textAt(backup) : null;
  const files = copy === text ? null : parse(copy)?.files;
  if (!Array.isArray(files)) return [];
  const builtAt = statsOf(backup)?.mtimeMs ?? 0;
  const isUnchanged = (file: string): boolean =>
    (statsOf(join(config.out.location, file))?.mtimeMs ?? Number.POSITIVE_INFINITY) <= builtAt;
  return files.filter(isInside).filter((file) => !known.has(file) && isUnchanged(file));
}

/** The files that gen wrote to the output folder, and the manifest's text. */
export function readManifest(config: Config, problems: Problems): { files: Set<string>; text: string | null } {
  const location = join(config.out.location, MANIFEST_NAME);
  const place = at(`${config.out.label}/${MANIFEST_NAME}`);
  if (!statsOf(location)) return { files: new Set(), text: null };
  const text = textAt(location);
  let manifest = parse(text);
  if (manifest && manifest.version > VERSION) {
    throw failure('output-folder', place, 'was written by a newer gen. Update gen, or empty the folder.');
  }
  if (!manifest) {
    manifest = parse(textAt(join(config.site, CACHE_FOLDER, backupName(config))));
    if (manifest) problems.hint('damaged-manifest', place, 'was damaged, and is restored from the cache.');
    else
      problems.warn(
        'damaged-manifest',
        place,
        'was damaged, so files of earlier builds may stay behind. Empty the folder to be sure.',
      );
  }
  const entries = Array.isArray(manifest?.files) ? manifest.files : salvage(text ?? '');
  const files = new Set(entries.filter(isInside));
  for (const file of forgottenBy(text, files, config)) files.add(file);
  return { files, text };
}
