import { lazy } from '../base/collections.ts';
import { picomatch } from '../base/libraries.ts';
import { folderOf } from '../base/locations.ts';
import { msg } from '../base/messages.ts';
import type { Problems } from '../base/problems.ts';
import { nearestNames, suggest } from '../base/suggest.ts';
import type { Scan } from '../source/files/scan.ts';
import { type Config, placeInMeta } from '../source/options/config.ts';

/** What a backslash escapes in a glob: a pair of brackets, a special character, or anything in `!(…)`. */
const ESCAPES = /!\((?:\\.|[^\\)])*\)|\\\((?:[^\\]|\\[*?!|])*\\\)|\\\[[^\\]*\\\]|\\\{[^\\]*\\\}|\\[)\]}|]/;
const BACKSLASHES = new RegExp(`(${ESCAPES.source})|\\\\+([*?!([{]?)`, 'g');

/** Reads a backslash as a separator. Before a wildcard or a bracket it may be an escape too, so there are two readings. */
function withSeparators(glob: string): string[] {
  const read = (isEscape: boolean): string =>
    glob.replace(
      BACKSLASHES,
      (typed, escaped?: string, special = '') => escaped ?? (special && isEscape ? typed : `/${special}`),
    );
  return [read(true), read(false)];
}

/** The variants of an `ignore` glob to try. It may be relative to the site folder or to the content folder. */
export function globVariants(typed: string, { content }: Config): string[] {
  const forms = withSeparators(typed)
    .map((glob) => glob.replace(/^\.?\/|\/$/g, ''))
    .flatMap((glob) => (glob.startsWith(`${content.label}/`) ? [glob, glob.slice(content.label.length + 1)] : [glob]));
  // File names may be in either Unicode normalization form.
  return [...new Set(forms.filter(Boolean).flatMap((form) => [form.normalize('NFC'), form.normalize('NFD')]))];
}

function suggestGlob(glob: string, paths: readonly string[]): string | undefined {
  const recursive = glob.endsWith('/*') ? [`${glob}*`] : [];
  const candidates = [glob, ...recursive, `**/${glob}`, `${glob}.md`, `**/*${glob}`];
  const exact = candidates.find((candidate) => candidate !== glob && paths.some(matcherOf(candidate, false)));
  if (exact !== undefined) return exact;
  const inOtherCase = candidates.map((candidate) => paths.find(matcherOf(candidate, true))).find(Boolean);
  return (inOtherCase ?? nearestNames(glob, paths)[0])?.replace(/[()[\]{}*?!]/g, '\\$&');
}

function matcherOf(glob: string, nocase: boolean): (path: string) => boolean {
  const matches = picomatch()(glob, { dot: true, nocase });
  return (path) => matches(path);
}

/** Reports `ignore` globs that match nothing, and suggests one that would. */
export function checkIgnore(config: Config, scan: Scan, problems: Problems): void {
  if (config.ignore.length === 0) return;
  const start = config.content.label === '.' ? 0 : config.content.label.length + 1;
  const skipped = [...scan.skipped, ...scan.leftOut.map(({ path }) => path.slice(start))];
  const paths = lazy(() => {
    const all = new Set<string>();
    for (const file of scan.files)
      for (let { path } = file; path !== '' && !all.has(path); path = folderOf(path)) all.add(path);
    return [...all];
  });
  const matches = (glob: string): boolean => {
    const isMatch = matcherOf(glob, false);
    // A skipped folder was never listed, so any glob inside it may match.
    return skipped.some((path) => isMatch(path.replace(/\/$/, '')) || (path.endsWith('/') && glob.startsWith(path)));
  };
  for (const typed of config.ignore) {
    const globs = globVariants(typed, config);
    if (/^!|\/!\(/.test(typed) || globs.some(matches)) continue;
    const better = suggestGlob(globs.at(-1)?.normalize('NFC') ?? typed, paths());
    const remedy =
      better === undefined
        ? ` Make the path relative to ${config.content.label}/, or remove it.`
        : suggest(typed, better);
    const message = msg`"${typed}" in the option "ignore" matches nothing.${remedy}`;
    problems.hint('unmatched-ignore', placeInMeta(config, 'ignore', typed), message);
  }
}
