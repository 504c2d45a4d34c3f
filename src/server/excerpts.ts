import { resolve } from 'node:path';
import type { Problem } from '../base/problems.ts';
import { decodeText } from '../source/files/decode.ts';
import { readBytes } from '../source/files/read.ts';
import { MAX_PAGE_BYTES } from '../source/limits.ts';
import { BUILT_IN_THEME } from '../theme/theme-files.ts';

const LINES_AROUND = 2;
const MAX_LINE_LENGTH = 160;

/** The lines around a problem, numbered, with a `>` at its own. Empty if it has no line, or its file is gone. */
export function linesAround({ path, line }: Problem, site: string): string {
  if (path === null || line === null) return '';
  const location = resolve(
    site,
    path.replace(BUILT_IN_THEME.label, () => BUILT_IN_THEME.location),
  );
  let lines: string[];
  try {
    lines = decodeText(readBytes({ path, label: path, location }, MAX_PAGE_BYTES))
      .trimEnd()
      .split('\n');
  } catch {
    return '';
  }
  const first = Math.max(1, line - LINES_AROUND);
  const width = String(line + LINES_AROUND).length;
  const numbered = (text: string, index: number): string =>
    `${first + index === line ? '>' : ' '} ${String(first + index).padStart(width)} | ${text.slice(0, MAX_LINE_LENGTH)}`;
  return lines
    .slice(first - 1, line + LINES_AROUND)
    .map(numbered)
    .join('\n');
}
