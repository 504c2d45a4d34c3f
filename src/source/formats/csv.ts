import { join } from 'node:path';
import { lazyLibrary } from '../../base/libraries.ts';
import { extensionOf } from '../../base/locations.ts';
import { VENDOR_FOLDER } from '../../base/package.ts';
import type { Note } from '../../base/problems.ts';
import { countOf } from '../../base/wording.ts';
import { type Data, setValue } from '../fields.ts';
import { decodeText, lineCounter } from '../files/decode.ts';

const papaparse = lazyLibrary<typeof import('papaparse')>(join(VENDOR_FOLDER, 'papaparse', 'index.cjs'));

const DELIMITERS = ['\t', ';', ','];
const SAMPLE_ROWS = 200;
/** Excel reads and writes this first line to name the delimiter. */
const DELIMITER_LINE = /^"?sep=(.)"?\n/i;

/** Whether a path is that of a CSV or TSV file. */
export function isTable(path: string): boolean {
  return /\.[ct]sv$/i.test(path);
}

/** The rows of a table, keyed by its header, and the line on which each starts. */
export interface Table {
  rows: Data[];
  lines: number[];
}

interface CsvRow {
  cells: string[];
  line: number;
  hasBadQuotes: boolean;
  followsBlankRow: boolean;
}

function filledIndexes({ cells }: CsvRow): number[] {
  return cells.flatMap((cell, index) => (cell.trim() === '' ? [] : index));
}

/** The rows that are not blank. */
function splitRows(text: string, delimiter: string, { quoteChar = '"', preview = 0 } = {}): CsvRow[] {
  const [rows, lineOf] = [[] as CsvRow[], lineCounter(text, 1)];
  let [start, followsBlankRow] = [0, false];
  papaparse().parse<string[]>(text, {
    ...{ delimiter, quoteChar, preview, newline: '\n' },
    step: ({ data: cells, errors, meta }) => {
      const row = { cells, line: lineOf(start), hasBadQuotes: errors.length > 0, followsBlankRow };
      followsBlankRow = cells.every((cell) => cell.trim() === '');
      if (!followsBlankRow) rows.push(row);
      start = meta.cursor;
    },
  });
  return rows;
}

/** The delimiter that gives the most rows the same number of cells. The library's own guess fails on a title row. */
function delimiterOf(text: string): string {
  const scores = DELIMITERS.map((delimiter) => {
    const rows = splitRows(text, delimiter, { preview: SAMPLE_ROWS });
    const counts = new Map<number, number>();
    for (const { cells } of rows) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
    const [[width, count] = [0, 0]] = [...counts].sort((left, right) => right[1] - left[1] || right[0] - left[0]);
    const splitsFirstRow = (rows[0]?.cells.length ?? 0) > 1;
    return { delimiter, count: width > 1 ? count : splitsFirstRow ? 0.5 : 0 };
  });
  const [best] = scores.filter(({ count }) => count > 0).sort((a, b) => b.count - a.count);
  return best?.delimiter ?? ',';
}

/** Whether a row is more likely a sentence with commas than several values. */
function isSentence({ cells }: CsvRow): boolean {
  return cells.length > 1 && cells.slice(1).every((cell) => /^ \S/.test(cell));
}

/** The index of the header. Above it may be titles of one cell each, or notes such as `Exported,2024` and a blank row. */
function headerIndexOf(all: readonly CsvRow[]): number {
  const rows = all.slice(0, SAMPLE_ROWS);
  const filled = rows.map((row) => (isSentence(row) ? [0] : filledIndexes(row)));
  const firstColumn = Math.min(...rows.map((row) => filledIndexes(row)[0] ?? 0));
  const width = Math.max(...filled.map(({ length }) => length));
  const afterBlank = rows.findIndex(({ followsBlankRow }, index) => index > 0 && followsBlankRow);
  const hasNotes =
    width > 2 && filled[afterBlank]?.length === width && filled.slice(0, afterBlank).every(({ length }) => length <= 2);
  const isTitle = ([index = 0, other]: number[]): boolean => other === undefined && index <= firstColumn;
  const header = hasNotes ? afterBlank : filled.findIndex((indexes) => !isTitle(indexes));
  // If the rows below it look like titles too, the table has one column, and this row is a stray one.
  const below = filled.slice(header + 1);
  return header > 0 && below.length > 0 && below.filter(isTitle).length * 2 <= below.length ? header : 0;
}

function rowsOf(path: string, decoded: string): CsvRow[] {
  const [, named] = DELIMITER_LINE.exec(decoded) ?? [];
  const text = decoded.replace(DELIMITER_LINE, '\n');
  const delimiter = named ?? (extensionOf(path) === '.tsv' && text.includes('\t') ? '\t' : delimiterOf(text));
  // If every separator has a space after it, as in a file that was typed by hand, that space is part of it.
  const spaced = text.includes(`${delimiter} `) ? splitRows(text, `${delimiter} `) : [];
  const width = spaced[0]?.cells.length ?? 0;
  const fits = ({ cells, hasBadQuotes }: CsvRow): boolean => cells.length === width && !hasBadQuotes;
  if (width > 1 && spaced.every(fits) && !spaced[0]?.cells.join('').includes(delimiter)) return spaced;
  const rows = splitRows(text, delimiter);
  // Many programs write tab-separated files in which a quote is an ordinary character.
  const isUnquoted = delimiter === '\t' && rows.some(({ hasBadQuotes }) => hasBadQuotes);
  return isUnquoted ? splitRows(text, delimiter, { quoteChar: '\0' }) : rows;
}

/** Parses a CSV or TSV file as spreadsheets save it. Every value stays the text that was typed. */
export function readTable(path: string, bytes: Buffer, notes: Note[]): Table {
  const encodingNotes: Note[] = [];
  const all = rowsOf(path, decodeText(bytes, encodingNotes));
  // Excel saves Windows-1252 by default.
  for (const note of encodingNotes) notes.push({ ...note, severity: 'hint' });
  const fail = (line: number, message: string): void =>
    void notes.push({ code: 'invalid-data', severity: 'error', line, message });
  const table: Table = { rows: [], lines: [] };
  const misquoted = all.find(({ hasBadQuotes }) => hasBadQuotes);
  if (misquoted) fail(misquoted.line, 'a value in this row has no closing quote. Write a quote inside a value as "".');
  const [header, ...rows] = all.slice(headerIndexOf(all));
  if (!header || misquoted) return table;

  const names = header.cells.map((name) => name.trim().normalize('NFC'));
  const width = names.findLastIndex(Boolean) + 1;
  const repeated = names.find((name, index) => name !== '' && names.indexOf(name) < index);
  if (repeated !== undefined) fail(header.line, `two columns have the name "${repeated}". Rename one of the columns.`);
  const unnamed = new Set<number>();
  for (const row of rows) {
    const [{ cells, line }, filled] = [row, filledIndexes(row)];
    if (cells.length < width || (filled.at(-1) ?? 0) >= names.length) {
      const remedy =
        cells.length < width
          ? 'Add the missing values, even if they are empty.'
          : 'Put quotes around a value that contains the separator.';
      fail(
        line,
        `this row has ${countOf(cells.length, 'value')}, but the header in line ${header.line} has ${names.length}. ${remedy}`,
      );
      continue;
    }
    const values: Data = {};
    for (const [index, name] of names.entries()) if (name !== '') setValue(values, name, cells[index]);
    for (const index of filled) if (names[index] === '') unnamed.add(index);
    table.rows.push(values);
    table.lines.push(line);
  }
  for (const index of unnamed) {
    const message = `column ${index + 1} has no name in the header, so its values are left out. Give the column a name, and keep the header to one row.`;
    // Programs often write the row numbers as a first column without a name.
    notes.push({ code: 'invalid-value', severity: index === 0 ? 'hint' : 'warning', line: header.line, message });
  }
  return table;
}
