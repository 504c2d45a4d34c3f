import { resolve } from 'node:path';
import { getOrInsert } from '../base/collections.ts';
import { isWithin, labelOf, realLocation } from '../base/locations.ts';
import type { Note } from '../base/problems.ts';
import { decodeIfText } from '../source/files/decode.ts';
import type { Disk } from '../source/files/disk.ts';
import { GIT_IGNORES, isGitIgnored, refusalByLocation } from '../source/files/disk-gate.ts';
import { refusalByText } from '../source/files/gate.ts';
import { isFolder } from '../source/files/read.ts';
import type { Config } from '../source/options/config.ts';
import type { IncludeRecord } from '../tree/core/records.ts';
import type { IncludeReader } from '../tree/texts/included-files.ts';

function refusalReason(location: string, config: Config, disk: Disk): string | null {
  const { site, content, out, drafts } = config;
  const area = { site, content: content.location, out: out.location, others: [], areDraftsShown: drafts };
  const refusal = refusalByLocation('include', location, area);
  // The scan has already applied `.gitignore` to the content folder.
  if (refusal !== null || isWithin(content.location, location)) return refusal;
  if (!config.gitignore && config.givenOptions.has('gitignore')) return null;
  const consulted: string[] = [];
  const isIgnored = isGitIgnored(location, site, consulted);
  disk.followRules(consulted);
  return isIgnored ? GIT_IGNORES : null;
}

/** Reads the files that pages include. For a symbolic link, both the link and its target must be allowed. */
export function includeReader(config: Config, disk: Disk): IncludeReader {
  const { site, content } = config;
  const cache = new Map<string, IncludeRecord | null>();
  const read: IncludeReader = (label) => {
    const typed = resolve(site, label);
    if (!isWithin(site, typed) && !isWithin(content.location, typed)) return null;
    const stored = disk.overlay ? disk.overlay.storedAt(typed) : typed;
    if (label.includes('\0') || stored === null || !disk.has(stored) || isFolder(stored)) return null;
    const real = realLocation(stored);
    const location = disk.overlay?.shownAt(real) ?? real;
    const refusal = refusalReason(typed, config, disk) ?? refusalReason(location, config, disk);
    if (refusal !== null) return { refusal };
    const cached = disk.readings<Buffer | null>('included');
    const bytes = getOrInsert(cached, real, () => disk.read(real));
    const notes: Note[] = [];
    const text = bytes && decodeIfText(bytes, notes);
    if (text === null) return { refusal: 'it is not a text file, or is too large' };
    const secret = refusalByText(text);
    return secret === null ? { label: labelOf(site, location).normalize('NFC'), text, notes } : { refusal: secret };
  };
  return (label) => getOrInsert(cache, label, () => read(label));
}
