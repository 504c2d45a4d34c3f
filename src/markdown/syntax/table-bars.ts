import type { Construct, Edit, RawSource } from '../construct.ts';
import { matchesOutsideCode } from '../hidden-text.ts';

const DELIMITER_ROW = /\n[ \t>]*(?:\| *:?-+:? *)+\|? *(?=\n|$)|\n[ \t>]*:?-+:? *(?:\| *:?-+:? *)+\|? *(?=\n|$)/g;
/** A code span, or a formula whose dollar signs touch it. */
const SPAN =
  /(`+)(?!`).*?(?<!`)\1(?!`)|(?<![\w$\\])(\$\$?)(?![\s$|])(?:[^$\\]|\\.)+?(?<!\s)\2(?![\w$])|(?<![\w$\\])\$\|[^$\s][^$]*(?<!\s)\$(?![\w$])/g;
const BAR = /(?<!\\)\|/g;
const LONGEST_ROW = 5000;

interface OverfullRow {
  row: string;
  start: number;
  /** The offset of its table's delimiter row. */
  table: number;
  columns: number;
}

function cellsOf(row: string): string[] {
  return row.replace(/^[\s>]*\|?|(?<!\\)\|\s*$/g, '').split(BAR);
}

function lineEndFrom(text: string, start: number): number {
  const end = text.indexOf('\n', start);
  return end < 0 ? text.length : end;
}

/** The rows of the tables in a text that have more cells than their table has columns. */
function overfullRowsIn(text: string): OverfullRow[] {
  const found: OverfullRow[] = [];
  let position = 0;
  for (const { 0: delimiters, index } of text.matchAll(DELIMITER_ROW)) {
    const first = text.lastIndexOf('\n', index - 1) + 1;
    if (first < position) continue;
    const columns = cellsOf(delimiters).length;
    position = first;
    for (let end = index; end > position; end = lineEndFrom(text, position)) {
      const row = text.slice(position, end);
      if (!row.includes('|')) break;
      // Without math or code, the author did mean that many cells.
      if (row.length < LONGEST_ROW && /[$`]/.test(row) && cellsOf(row).length > columns)
        found.push({ row, start: position, table: index, columns });
      position = end + 1;
    }
  }
  return found;
}

function escapeBars(source: RawSource): Edit[] {
  const rows = overfullRowsIn(source.text);
  if (rows.length === 0) return [];
  const outsideCode = new Set(matchesOutsideCode(source, DELIMITER_ROW).map(({ index }) => index));
  return rows.flatMap(({ row, start, table, columns }): Edit[] => {
    if (!outsideCode.has(table)) return [];
    const escaped = row.replace(SPAN, (span) => span.replace(BAR, '\\|'));
    const cells = cellsOf(escaped);
    const lost = start < table ? undefined : cells.slice(columns).find((cell) => cell.trim() !== '');
    const message = `this row has more cells than the table's header, so "${lost?.trim().slice(0, 40)}" is left out. Write \\| for a literal | in a cell.`;
    if (lost !== undefined) source.note('unread-syntax', 'hint', start, message);
    return escaped !== row && cells.length >= columns ? [[start, start + row.length, escaped]] : [];
  });
}

/** In a table row with too many cells, the bars inside math and code belong to those, as in `$P(A|B)$`. */
export const tableBars: Construct = {
  mayBeIn: ({ text }) => text.includes('|') && /\| *:?-/.test(text),
  replace: escapeBars,
  startsAt: {},
};
