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
const SHOWN_OF_KIND = 5;

function byPlace(left: Problem, right: Problem): number {
  return compareText(left.path ?? '', right.path ?? '') || (left.line ?? 0) - (right.line ?? 0);
}

/** The eye lands at the end: there stand errors, before them what bears on privacy, and rare kinds after common ones. */
function byWeight(left: readonly Problem[], right: readonly Problem[]): number {
  const weightOf = ([first]: readonly Problem[]): number =>
    first?.severity === 'error'
      ? 4
      : Number(first?.severity === 'warning') + (PRIVACY_CODES.some((code) => code === first?.code) ? 2 : 0);
  return weightOf(left) - weightOf(right) || right.length - left.length;
}

/** Prints problems as `path:line: message`, and of each kind only the first few. `detailOf` may give lines to show below one. */
export function printProblems(
  problems: readonly Problem[],
  { quiet, verbose, pedantic }: Flags,
  detailOf?: (problem: Problem) => string,
): void {
  const kinds = new Map<string, Problem[]>();
  for (const problem of problems.toSorted(byPlace)) {
    if (!quiet || pedantic || problem.severity !== 'hint') addTo(kinds, `${problem.severity} ${problem.code}`, problem);
  }
  const lines: { text: string; colour?: number }[] = [];
  for (const group of [...kinds.values()].sort(byWeight)) {
    const shown = verbose || group.length <= SHOWN_OF_KIND + 1 ? group : group.slice(0, SHOWN_OF_KIND);
    for (const problem of shown) {
      lines.push({
        text: formatProblem(problem) + (verbose ? ` [${problem.code}]` : ''),
        colour: COLOURS[problem.severity],
      });
      const detail = detailOf?.(problem);
      if (detail) lines.push(...detail.split('\n').map((text) => ({ text })));
    }
    const rest = group.slice(shown.length);
    const files = countOf(new Set(rest.map(({ path }) => path)).size, 'file');
    if (rest.length > 0)
      lines.push({ text: `  and ${countOf(rest.length, 'more place')} like these in ${files}, which --verbose lists` });
  }
  if (lines.length > 0) printColoured(lines);
}

/** `2 errors`, `1 warning` and `3 hints`, of those that there are. */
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

/** `skipped 1 draft and 2 future posts` and `held back 3 files`, of those that there are. */
export function leftOutCounts({ skipped: { drafts, future }, leftOut }: Site): string[] {
  const skipped = [drafts > 0 && countOf(drafts, 'draft'), future > 0 && countOf(future, 'future post')].filter(
    Boolean,
  );
  const held = leftOut.filter(({ kind }) => kind === 'held').length;
  return [
    skipped.length > 0 && `skipped ${skipped.join(' and ')}`,
    held > 0 && `held back ${countOf(held, 'file')}`,
  ].filter((part) => part !== false);
}

/** A folder as the user would type it from where they are. */
export function shownFolder(location: string): string {
  const label = labelOf(process.cwd(), location);
  return `${/^(?:\.\.\/){3}|^\.\.\/.*\/.*\//.test(label) ? location : label}/`;
}
