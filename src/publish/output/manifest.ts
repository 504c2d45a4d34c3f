import { join } from 'node:path';
import { hashOf } from '../../base/hash.ts';
import { labelOf } from '../../base/locations.ts';
import { at, failure, type Problems } from '../../base/problems.ts';
import { CACHE_FOLDER, writeCacheFile } from '../../source/files/cache-folder.ts';
import { MANIFEST_NAME, WORK_FOLDER_PREFIX } from '../../source/files/listing.ts';
import { readIfPossible, statsOf } from '../../source/files/read.ts';
import type { Config } from '../../source/options/config.ts';

const VERSION = 1;

export function manifestText(files: Iterable<string>): string {
  return `${JSON.stringify({ version: VERSION, files: [...files].sort() }, null, 1)}\n`;
}

/** Whether a manifest entry is a safe path inside the output folder. */
function isSafeEntry(file: unknown): file is string {
  if (typeof file !== 'string' || file === MANIFEST_NAME || file.startsWith(WORK_FOLDER_PREFIX)) return false;
  return !/(?:^|\/)\.{0,2}(?:\/|$)|\0/.test(file) && !(process.platform === 'win32' && /[\\:]/.test(file));
}

function parse(text: string | null): { version: number; files: unknown } | null {
  try {
    const manifest = JSON.parse(text ?? '');
    const isValid = manifest.version > VERSION || (manifest.version === VERSION && Array.isArray(manifest.files));
    return isValid ? manifest : null;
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

/** Keeps a copy of the manifest in the cache, in case it is damaged or reverted to an older version. */
export function backUpManifest(config: Config, text: string, hasWritten: boolean): void {
  const name = backupName(config);
  if (config.cache && (hasWritten || textAt(join(config.site, CACHE_FOLDER, name)) !== text)) {
    writeCacheFile(config.site, name, text);
  }
}

/** The file names on the intact lines of a damaged manifest. */
function salvage(text: string): unknown[] {
  return [...text.matchAll(/^ {2}"([^"\\\n]+)",?$/gm)].map((match) => match[1]);
}

/**
 * The files of the last build that are missing from the manifest, as after a `git checkout` of an older one. A file
 * that was modified since that build is skipped, as it may no longer be gen's.
 */
function missingFromManifest(text: string | null, known: ReadonlySet<string>, config: Config): string[] {
  const backup = join(config.site, CACHE_FOLDER, backupName(config));
  const copy = config.cache ? textAt(backup) : null;
  const files = copy === text ? null : parse(copy)?.files;
  if (!Array.isArray(files)) return [];
  const builtAt = statsOf(backup)?.mtimeMs ?? 0;
  const isUnchanged = (file: string): boolean =>
    (statsOf(join(config.out.location, file))?.mtimeMs ?? Number.POSITIVE_INFINITY) <= builtAt;
  return files.filter(isSafeEntry).filter((file) => !known.has(file) && isUnchanged(file));
}

/** Returns the files that gen wrote to the output folder, and the manifest's text. */
export function readManifest(config: Config, problems: Problems): { files: Set<string>; text: string | null } {
  const location = join(config.out.location, MANIFEST_NAME);
  const place = at(`${config.out.label}/${MANIFEST_NAME}`);
  if (!statsOf(location)) return { files: new Set(), text: null };
  const text = textAt(location);
  let manifest = parse(text);
  if (manifest && manifest.version > VERSION) {
    throw failure(
      'output-folder',
      place,
      'was written by a newer version of gen. Update gen, or empty the output folder.',
    );
  }
  if (!manifest) {
    manifest = parse(textAt(join(config.site, CACHE_FOLDER, backupName(config))));
    const message = 'was damaged, so files from earlier builds may remain. Empty the output folder to remove them.';
    if (manifest) problems.hint('damaged-manifest', place, 'was damaged, and has been restored from the cache.');
    else problems.warn('damaged-manifest', place, message);
  }
  const entries = Array.isArray(manifest?.files) ? manifest.files : salvage(text ?? '');
  const files = new Set(entries.filter(isSafeEntry));
  for (const file of missingFromManifest(text, files, config)) files.add(file);
  return { files, text };
}
