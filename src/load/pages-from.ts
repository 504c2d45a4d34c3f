import { pathIn } from '../base/locations.ts';
import { type Message, msg } from '../base/messages.ts';
import { at, errorsIn, formatPlace, type Note, type Place, type Problems } from '../base/problems.ts';
import { didYouMean, suggest } from '../base/suggest.ts';
import { canonicalKey, type Data, isData, setValue, textOf, valueAtPath } from '../source/fields.ts';
import type { SourceFile } from '../source/files/read.ts';
import type { TableReader } from '../source/files/table-reader.ts';
import { isTable, readTable } from '../source/formats/csv.ts';
import { parseDataFile } from '../source/formats/data-file.ts';
import { draftKeysIn } from '../source/front-matter/draft-keys.ts';
import { lineOfKey } from '../source/key-lines.ts';
import { splitTableLanguage } from '../source/languages.ts';
import { fold, slugify } from '../source/names.ts';
import type { LanguageSources } from '../tree/building/build-tree.ts';
import { type FolderScope, scopeFinder } from '../tree/core/folder-scope.ts';
import { type DataSource, folderOfOwnPage, type PageRecord, type Records } from '../tree/core/records.ts';
import { isPageName, newPageRecord } from './script-site.ts';

/** A directory that has the key `pagesFrom`. */
interface PagesFrom {
  folder: string;
  /** The front matter or the `_data.yaml` with the key. */
  data: Data;
  place: Place;
  /** The path of that page. */
  madeBy?: string;
}

/** A row of data. One from a list has no line of its own, so messages name it by its `number`. */
interface DataRow {
  values: unknown;
  place: Place;
  number?: number;
}

function labelOfRow({ place, number }: DataRow): string {
  return number === undefined ? formatPlace(place) : `item ${number} of ${formatPlace(place)}`;
}

function directoriesOf({ pages, folderData }: Records): PagesFrom[] {
  const hasKey = ({ data }: { data: Data }): boolean => (data.pagesFrom ?? null) !== null;
  return [
    ...pages.filter(hasKey).map((page) => ({
      folder: folderOfOwnPage(page),
      data: page.data,
      place: page.placeOfKey('pagesFrom'),
      madeBy: page.path,
    })),
    ...[...folderData]
      .filter(([, settings]) => hasKey(settings))
      .map(([folder, { data, label, text }]) => ({ folder, data, place: at(label, lineOfKey(text, 'pagesFrom')) })),
  ];
}

function rowsOfList(list: unknown, place: Place): DataRow[] | null {
  if (!Array.isArray(list)) return null;
  return list.map((values, index) => ({ values, place, number: index + 1 }));
}

/** The rows in a data file, or below a key of it. Null if that is not a list. */
function rowsInFile(
  { file, bytes }: DataSource,
  key: string,
  tables: TableReader,
  problems: Problems,
): DataRow[] | null {
  const [notes, content] = [[] as Note[], bytes ?? tables.read(file)];
  const table = isTable(file.path) && key === '' ? readTable(file.path, content, notes) : null;
  const parsed = table ? null : parseDataFile(file.path, content, notes);
  problems.addNotes(file.label, notes);
  if (!table && errorsIn(notes).length > 0) return [];
  if (!table) return rowsOfList(key === '' ? parsed : isData(parsed) && valueAtPath(parsed, key), at(file.label));
  return table.rows.map((values, index) => ({ values, place: at(file.label, table.lines[index]) }));
}

/** An empty cell is a key that the page does not have, so that it can inherit one. */
function frontMatterOf(values: Data): Data {
  const data: Data = {};
  for (const [key, value] of Object.entries(values)) {
    if (typeof value === 'string' && value.trim() === '') continue;
    setValue(data, /^(?:markdown|cover)$/i.test(key) ? key.toLowerCase() : canonicalKey(key), value);
  }
  return data;
}

/** The keys are listed, as they show if the wrong line was taken for the header. */
function describeNameless({ values }: DataRow): string {
  const keys = Object.keys(isData(values) ? values : {}).map((key) => `"${key}"`);
  const known = keys.length > 0 ? ` Its keys are ${keys.join(', ')}.` : '';
  return `has no "name", "slug" or "title", so it cannot become a page. Add one of these keys.${known}`;
}

function pagesOf(rows: readonly DataRow[], folder: string, records: Records, problems: Problems): PageRecord[] {
  const taken = new Map<string, DataRow>();
  return rows.flatMap((row) => {
    const fail = (message: string): [] => {
      const subject = row.number === undefined ? 'this row' : `item ${row.number}`;
      problems.error('invalid-data', row.place, `${subject} ${message}`);
      return [];
    };
    const data = isData(row.values) ? frontMatterOf(row.values) : {};
    const name = textOf(data.name) ?? slugify(textOf(data.slug) ?? textOf(data.title) ?? '');
    if (name === '') return fail(describeNameless(row));
    const key = fold(name.split('/').map(slugify).join('/') || name);
    const other = taken.get(key);
    if (other)
      return fail(
        `has the same name, "${name}", as ${labelOfRow(other)}. Give one of them a different "name" or "slug".`,
      );
    taken.set(key, row);
    if (!isPageName(name))
      return fail(
        `has the name "${name}", which points outside its folder. Remove any "..", backslashes, and leading or trailing slashes.`,
      );
    return newPageRecord(pathIn(folder, `${name.normalize('NFC')}.md`), data, records, () => row.place);
  });
}

function describeMissing(typed: string, scope: FolderScope): Message {
  const name = typed.replace(/^.*\/|\.(?:[ct]sv|ya?ml|json|toml)$/gi, '');
  const remedy = scope.sourceOf(name)
    ? suggest(typed, name)
    : didYouMean(typed, scope.sourceNames, `Put ${name}.csv or ${name}.yaml in this folder or a parent folder.`);
  return msg`"pagesFrom" refers to "${typed}", but this folder has no data with that name.${remedy}`;
}

/** Reports a translated file of rows that makes no pages, as only the first language's directory has `pagesFrom`. */
export function checkTranslatedRows(first: LanguageSources, other: LanguageSources, problems: Problems): void {
  const translated = new Set(directoriesOf(other.records).map(({ folder }) => folder));
  const { language, languages } = other.config;
  for (const { folder, data } of directoriesOf(first.records).filter((each) => !translated.has(each.folder))) {
    const [name = ''] = String(data.pagesFrom).split('.');
    const { file } = scopeFinder(other)(folder).sourceOf(name) ?? {};
    if (!file || splitTableLanguage(languages, file.path).code !== language) continue;
    const message = `no pages are generated from this file. Add "pagesFrom: ${data.pagesFrom}" to the "${language}" index page of the directory too.`;
    problems.hint('unused-file', at(file.label), message);
  }
}

/** Adds a page for each row of the data that a directory names with `pagesFrom`. */
export function withPagesFromData(language: LanguageSources, tables: TableReader, problems: Problems): Records {
  const { records } = language;
  const directories = directoriesOf(records);
  if (directories.length === 0) return records;
  const [scopeOf, files] = [scopeFinder(language), new Set<SourceFile>()];
  const added = directories.flatMap(({ folder, data, place, madeBy }) => {
    const [typed, scope] = [textOf(data.pagesFrom) ?? JSON.stringify(data.pagesFrom), scopeOf(folder)];
    const [first = '', ...keys] = typed.replace(/^data\./, '').split('.');
    const own = valueAtPath({ ...scope.values, ...data }, [first, ...keys].join('.'));
    const source = own === undefined ? scope.sourceOf(first) : undefined;
    const rows = source ? rowsInFile(source, keys.join('.'), tables, problems) : rowsOfList(own, place);
    if (!rows) {
      const isFileName = keys.length > 0 && source?.file.path.endsWith(typed);
      const notList = `"pagesFrom" needs a list, but data.${typed} is not a list. If the list is under a key, write "${typed}.<key>".`;
      problems.error(
        'invalid-data',
        place,
        (source ?? own) === undefined || isFileName ? describeMissing(typed, scope) : notList,
      );
      return [];
    }
    const pages = pagesOf(rows, folder, records, problems).map((page) => ({ ...page, madeBy }));
    const draft = pages.find((page) => draftKeysIn(page.data).length > 0);
    if (source && !source.bytes && draft) {
      const message = `this row is a draft, but the whole file is published. To keep the file private, set the option "dataFiles: [${source.file.path}]".`;
      problems.warn('public-data', draft.placeOfLine(null), message);
    }
    if (source) files.add(source.file);
    return pages;
  });
  // Each row now names its own files, so that those of a draft are not published.
  const namingTexts = records.namingTexts.filter(({ file }) => !file || !files.has(file));
  return { ...records, pages: [...records.pages, ...added], namingTexts, pageSources: files };
}
