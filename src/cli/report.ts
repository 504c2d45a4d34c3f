import { resolve } from 'node:path';
import { addTo, compareText } from '../base/collections.ts';
import { labelOf } from '../base/locations.ts';
import { PRIVACY_CODES } from '../base/problem-codes.ts';
import { formatProblem, type Problem, SEVERITIES, type Severity } from '../base/problems.ts';
import { countOf } from '../base/wording.ts';
import type { Counts } from '../publish/build.ts';
import type { Site } from '../publish/site.ts';
import type { Flags } from './flags.ts';
import { printColoured } from './terminal.ts';

const COLOURS: Record<Severity, number> = { hint: 2, warning: 33, error: 31 };
const MAX_PER_CODE = 5;

function byPlace(left: Problem, right: Problem): number {
  return compareText(left.path ?? '', right.path ?? '') || (left.line ?? 0) - (right.line ?? 0);
}

/** Users read the end first, so errors come last, after privacy problems. Rare codes follow common ones. */
function byImportance(left: readonly Problem[], right: readonly Problem[]): number {
  const weightOf = ([first]: readonly Problem[]): number =>
    first?.severity === 'error'
      ? 4
      : Number(first?.severity === 'warning') + (PRIVACY_CODES.some((code) => code === first?.code) ? 2 : 0);
  return weightOf(left) - weightOf(right) || right.length - left.length;
}

/** Prints problems as `path:line: message`, at most a few per code. `detailOf` returns lines to show below one. */
export function printProblems(
  problems: readonly Problem[],
  { quiet, verbose, pedantic }: Flags,
  detailOf?: (problem: Problem) => string,
): void {
  const groups = new Map<string, Problem[]>();
  for (const problem of problems.toSorted(byPlace)) {
    if (!quiet || pedantic || problem.severity !== 'hint')
      addTo(groups, `${problem.severity} ${problem.code}`, problem);
  }
  const lines: { text: string; colour?: number }[] = [];
  for (const group of [...groups.values()].sort(byImportance)) {
    const shown = verbose || group.length <= MAX_PER_CODE + 1 ? group : group.slice(0, MAX_PER_CODE);
    for (const problem of shown) {
      const code = verbose ? ` [${problem.code}]` : '';
      lines.push({ text: formatProblem(problem) + code, colour: COLOURS[problem.severity] });
      const detail = detailOf?.(problem);
      if (detail) lines.push(...detail.split('\n').map((text) => ({ text })));
    }
    const rest = group.slice(shown.length);
    const files = countOf(new Set(rest.map(({ path }) => path)).size, 'file');
    if (rest.length > 0)
      lines.push({ text: `  and ${countOf(rest.length, 'more place')} like these in ${files} (--verbose lists all)` });
  }
  if (lines.length > 0) printColoured(lines);
}

/** `2 errors`, `1 warning` and `3 hints`. Zero counts are omitted. */
export function problemCounts(problems: readonly Problem[]): string[] {
  return SEVERITIES.toReversed().flatMap((severity) => {
    const count = problems.filter((problem) => problem.severity === severity).length;
    return count === 0 ? [] : countOf(count, severity);
  });
}

/** `18 pages and 3 other files from docs/` */
export function describePublished({ pages, files }: Counts, site: Site | null, folder: string): string {
  const counts = `${countOf(pages, 'page')} and ${countOf(files, 'other file')}`;
  return site ? `${counts} from ${shownFolder(resolve(folder, site.content))}` : counts;
}

/** `skipped 1 draft and 2 future posts` and `held back 3 files`. Zero counts are omitted. */
export function leftOutCounts({ skipped: { drafts, future }, leftOut }: Site): string[] {
  const counts = [drafts > 0 && countOf(drafts, 'draft'), future > 0 && countOf(future, 'future post')];
  const skipped = counts.filter(Boolean).join(' and ');
  const held = leftOut.filter(({ kind }) => kind === 'held').length;
  return [skipped && `skipped ${skipped}`, held > 0 ? `held back ${countOf(held, 'file')}` : ''].filter(Boolean);
}

/** A folder relative to the working directory, or absolute if it is far away. */
export function shownFolder(location: string): string {
  const label = labelOf(process.cwd(), location);
  return `${/^(?:\.\.\/){3}|^\.\.\/.*\/.*\//.test(label) ? location : label}/`;
}

/** The lines that `--verbose` prints for the partials that no template calls. */
export function describeUnused(partials: readonly string[]): string[] {
  return partials.map((path) => `${path}: no template calls this partial.`);
}
