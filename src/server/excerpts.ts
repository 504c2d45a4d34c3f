import { resolve } from 'node:path';
import type { Problem } from '../base/problems.ts';
import { decodeText } from '../source/files/decode.ts';
import { readIfPossible } from '../source/files/read.ts';
import { MAX_PAGE_BYTES } from '../source/limits.ts';
import { BUILT_IN_THEME } from '../theme/theme-files.ts';

const LINES_AROUND = 2;
const MAX_LINE_LENGTH = 160;

/** The numbered source lines around a problem, with a `>` at its line. Empty if there is no line or file. */
export function linesAround({ path, line }: Problem, site: string): string {
  if (path === null || line === null) return '';
  const onDisk = path.replace(BUILT_IN_THEME.label, () => BUILT_IN_THEME.location);
  const bytes = readIfPossible(resolve(site, onDisk), MAX_PAGE_BYTES);
  if (!bytes) return '';
  const lines = decodeText(bytes).trimEnd().split('\n');
  const first = Math.max(1, line - LINES_AROUND);
  const width = String(line + LINES_AROUND).length;
  const shown = lines.slice(first - 1, line + LINES_AROUND).map((text, index) => {
    const marker = first + index === line ? '>' : ' ';
    return `${marker} ${String(first + index).padStart(width)} | ${text.slice(0, MAX_LINE_LENGTH)}`;
  });
  return shown.join('\n');
}
