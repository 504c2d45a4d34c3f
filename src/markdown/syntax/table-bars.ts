import type { Construct, Edit, RawSource } from '../construct.ts';
import { matchesOutsideCode } from '../hidden-text.ts';

const DELIMITER_ROW = /\n[ \t>]*(?:\| *:?-+:? *)+\|? *(?=\n|$)|\n[ \t>]*:?-+:? *(?:\| *:?-+:? *)+\|? *(?=\n|$)/g;
/** A code span, or a formula whose dollar signs touch it. */
const SPAN =
  /(`+)(?!`).*?(?<!`)\1(?!`)|(?<![\w$\\])(\$\$?)(?![\s$|])(?:[^$\\]|\\.)+?(?<!\s)\2(?![\w$])|(?<![\w$\\])\$\|[^$\s][^$]*(?<!\s)\$(?![\w$])/g;
const BAR = /(?<!\\)\|/g;
const LONGEST_ROW = 5000;

function cellsOf(row: string): string[] {
  return row.replace(/^[\s>]*\|?|(?<!\\)\|\s*$/g, '').split(BAR);
}

function lineEndFrom(text: string, start: number): number {
  const end = text.indexOf('\n', start);
  return end < 0 ? text.length : end;
}

function escapeBars(source: RawSource): Edit[] {
  const { text } = source;
  const edits: Edit[] = [];
  let position = 0;
  for (const { 0: delimiters, index } of matchesOutsideCode(source, DELIMITER_ROW)) {
    const start = text.lastIndexOf('\n', index - 1) + 1;
    if (start < position) continue;
    const columns = cellsOf(delimiters).length;
    position = start;
    for (let end = index; end > position; end = lineEndFrom(text, position)) {
      const row = text.slice(position, end);
      if (!row.includes('|')) break;
      if (row.length < LONGEST_ROW && cellsOf(row).length > columns) {
        const escaped = row.replace(SPAN, (span) => span.replace(BAR, '\\|'));
        const cells = cellsOf(escaped);
        if (escaped !== row && cells.length >= columns) edits.push([position, end, escaped]);
        // Without math or code, the author did mean that many cells.
        const lost =
          position > start && /[$`]/.test(row) ? cells.slice(columns).find((cell) => cell.trim() !== '') : undefined;
        const message = `this row has more cells than the table's header, so "${lost?.trim().slice(0, 40)}" is left out. Write \\| for a bar in a cell.`;
        if (lost !== undefined) source.note('unread-syntax', 'hint', position, message);
      }
      position = end + 1;
    }
  }
  return edits;
}

/** In a table row with too many cells, the bars inside math and code belong to those, as in `$P(A|B)$`. */
export const tableBars: Construct = {
  mayBeIn: ({ text }) => text.includes('|') && /\| ?:?-|-:? ?\|/.test(text),
  replace: escapeBars,
  startsAt: {},
};
