import { isUtf8 } from 'node:buffer';
import { basename, dirname, join, resolve } from 'node:path';
import { getOrInsert } from '../base/collections.ts';
import { isWithin, labelOf, realLocation } from '../base/locations.ts';
import type { Disk } from '../source/files/disk.ts';
import { GitIgnore } from '../source/files/gitignore.ts';
import { privateNameReason } from '../source/files/private-names.ts';
import { isFolder, readIfPossible } from '../source/files/read.ts';
import { MAX_PAGE_BYTES } from '../source/limits.ts';
import type { Config } from '../source/options/config.ts';
import type { IncludeRecord } from '../tree/core/records.ts';
import type { IncludeReader } from '../tree/texts/included-files.ts';

function isGitIgnored(location: string, site: string): boolean {
  const git = new GitIgnore(dirname(location), site);
  git.add('', join(dirname(location), '.gitignore'));
  return git.ignores(basename(location));
}

function refusalReason(location: string, config: Config): string | null {
  const { site, content, out } = config;
  const isContent = isWithin(content.location, location);
  if (!isContent && !isWithin(site, location)) return 'it lies outside the site';
  const path = labelOf(isContent ? content.location : site, location);
  if (/(?:^|\/)(?:\.|node_modules\/)/.test(path)) return 'it is a dot-file, or lies in a hidden folder';
  if (isWithin(out.location, location)) return 'it lies in the output folder';
  // The scan has already applied `.gitignore` to the content folder.
  const respectsGitignore = !isContent && (config.gitignore || !config.givenOptions.has('gitignore'));
  return privateNameReason(path) ?? (respectsGitignore && isGitIgnored(location, site) ? 'git ignores it' : null);
}

/** Reads the files that pages include. For a symbolic link, both the link and its target must be allowed. */
export function includeReader(config: Config, disk: Disk): IncludeReader {
  const { site, content } = config;
  const cache = new Map<string, IncludeRecord | null>();
  const read: IncludeReader = (label) => {
    const typed = resolve(site, label);
    if (!isWithin(site, typed) && !isWithin(content.location, typed)) return null;
    if (label.includes('\0') || !disk.has(typed) || isFolder(typed)) return null;
    const location = realLocation(typed);
    const refusal = refusalReason(typed, config) ?? refusalReason(location, config);
    if (refusal !== null) return { refusal };
    const cached = disk.readings<Buffer | null>('included');
    const bytes = getOrInsert(cached, location, () => readIfPossible(location, MAX_PAGE_BYTES));
    if (!bytes || !isUtf8(bytes) || bytes.includes(0)) return { refusal: 'it is no text, or too large' };
    if (bytes.includes('PRIVATE KEY-----')) return { refusal: 'it holds a private key' };
    return { label: labelOf(site, location).normalize('NFC'), bytes };
  };
  return (label) => getOrInsert(cache, label, () => read(label));
}
