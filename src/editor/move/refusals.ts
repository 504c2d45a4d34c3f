import { lstatSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isWithin, realLocation } from '../../base/locations.ts';
import { at, type Place, type Problem } from '../../base/problems.ts';
import { isFolder, statsOf } from '../../source/files/read.ts';
import type { Config } from '../../source/options/config.ts';
import { CONTENT_NAMES } from '../../source/options/site-folders.ts';
import type { Tree } from '../../tree/core/tree.ts';
import { destinationsOf } from '../references/destinations.ts';
import { type LabelMove, locationOfLabel } from './site-edits.ts';
import { isAtOrBelow } from './successors.ts';

// What makes a move impossible, whatever refers to it.

/** A reason not to carry out a move. */
export function refusalAt(place: Place, message: string): Problem {
  return { code: 'move-refused', severity: 'error', ...place, message };
}

function identityAt(location: string): string | null {
  try {
    const { dev, ino } = lstatSync(location, { bigint: true });
    return `${dev} ${ino}`;
  } catch {
    return null;
  }
}

/** Whether something else is at a location. On some disks a name in another letter case is the same file. */
export function isTaken(to: string, from: string): boolean {
  const isOtherCase = to !== from && to.normalize().toLowerCase() === from.normalize().toLowerCase();
  return identityAt(to) !== null && !(isOtherCase && identityAt(to) === identityAt(from));
}

function existingAncestorOf(location: string): string {
  return statsOf(location) ? location : existingAncestorOf(dirname(location));
}

function refusalOf({ from, to }: LabelMove, config: Config, all: readonly LabelMove[]): Problem | null {
  const { site, content, themes, out, staticFolders, allowedFolders, metaLabel, givenOptions } = config;
  const [source, target] = [locationOfLabel(site, from), locationOfLabel(site, to)];
  const refuse = (label: string, message: string): Problem => refusalAt(at(label), message);
  if (identityAt(source) === null) return refuse(from, 'no such file or folder. Check the path.');
  if (isTaken(target, source))
    return refuse(to, 'already exists, and a move never overwrites a file. Choose another name.');
  if (!isFolder(existingAncestorOf(dirname(target))))
    return refuse(to, 'part of this path is a file, not a folder. Choose another folder.');
  if (all.some((other) => isAtOrBelow(to, other.from)))
    return refuse(to, 'is inside a path that is being moved. Choose another destination.');
  const roots = [content, ...themes, ...staticFolders].map(({ location }) => location);
  if (from === metaLabel || [site, ...roots].some((root) => isWithin(realLocation(source), root)))
    return refuse(
      from,
      'gen cannot move meta.yaml, or the site, content, theme or static folder itself. Move it yourself, and update the option that refers to it.',
    );
  for (const [label, location] of [
    [from, source],
    [to, target],
  ] as const) {
    if (!allowedFolders.some((folder) => isWithin(folder, location)))
      return refuse(label, 'is outside the site. Specify a path inside the site.');
    if ([out, ...themes].some((folder) => folder.location !== site && isWithin(folder.location, location)))
      return refuse(
        label,
        'is in the theme or the output folder. Specify a path in the content folder, in static/ or in assets/.',
      );
  }
  const rankOf = (name: string): number => [...CONTENT_NAMES, '.'].indexOf(name.toLowerCase());
  const top = to.includes('/') || isFolder(source) ? to.replace(/\/.*/s, '') : '';
  if (givenOptions.has('content') || rankOf(top) < 0 || rankOf(top) >= rankOf(content.label)) return null;
  return refuse(to, `would make ${top}/ the content folder. Set the option "content" to "${content.label}" first.`);
}

/** Why some moves cannot be made on disk. */
export function refusalsOf(moves: readonly LabelMove[], config: Config): Problem[] {
  return moves.flatMap((move) => refusalOf(move, config, moves) ?? []);
}

/** The symbolic links that a move would separate from their targets. */
export function brokenSymlinks(moves: readonly LabelMove[], tree: Tree): Problem[] {
  const { site } = tree.config;
  const sources = moves.map(({ from }) => locationOfLabel(site, from));
  return [...destinationsOf(tree)].flatMap(([label]) => {
    const location = realLocation(join(site, label)).normalize('NFC');
    const isTargetMoved = sources.some((source) => isWithin(source.normalize('NFC'), location));
    if (isTargetMoved === moves.some(({ from }) => isAtOrBelow(label, from))) return [];
    return refusalAt(
      at(label),
      'is reached through a symbolic link, which this move would break. Replace the link with a copy.',
    );
  });
}
