import { fileNameOf } from '../../base/locations.ts';
import type { Place } from '../../base/problems.ts';
import { explainDateError, parseDate } from '../../source/dates.ts';
import { isData, textOf } from '../../source/fields.ts';
import { datesIn } from '../../source/names.ts';
import { formatDay, isRealDay, PageDate } from '../../source/page-date.ts';
import type { Entry } from '../core/entry.ts';

const UPDATED_KEYS = ['updated', 'lastmod', 'last_modified_at', 'modified'];

function dateFromText(entry: Entry, text: string, place: () => Place): PageDate | null {
  const date = parseDate(text, entry.tree.config.timezone);
  if (typeof date !== 'string') return date;
  entry.tree.problems.warn('invalid-date', place(), explainDateError(text, date));
  return null;
}

function dateFromKey(entry: Entry, key: string): PageDate | null {
  const { [key]: own, date } = entry.data.ownValues;
  if (own === undefined && typeof date !== 'object') return null;
  // `date` may be a map that has both `created` and `updated`.
  const isNested = isData(date) && 'created' in date && (key === 'date' || own === undefined);
  const value = isNested ? date[key === 'date' ? 'created' : key] : own;
  if (value === undefined || value === null || value === '') return null;
  return dateFromText(entry, textOf(value) ?? JSON.stringify(value), () => entry.placeOfKey(key));
}

function dateFromPath(entry: Entry, path: string): PageDate | null {
  for (const { day, start, end } of datesIn(path).reverse()) {
    if (isRealDay(day)) return new PageDate(day, null, entry.tree.config.timezone);
    entry.tree.problems.warn('invalid-date', entry.place, explainDateError(path.slice(start, end), 'impossible'));
  }
  return null;
}

function dateFromName(entry: Entry): PageDate | null {
  return dateFromPath(entry, fileNameOf(entry.page?.path ?? ''));
}

function dateFromGit({ page, tree }: Entry): PageDate | null {
  const time = page ? tree.records.commitDates.get(page.sourcePath ?? page.path) : undefined;
  const date = time === undefined ? null : parseDate(time, tree.config.timezone);
  return typeof date === 'string' ? null : date;
}

type PageDates = { date: PageDate | null; updated: PageDate | null; isDateLineUsed: boolean };

/** A page's dates, and whether the date line at the top of its body matches its date. */
export function readDates(entry: Entry, urlKey: string | null): PageDates {
  const line = entry.document.lead.date;
  const fromLine = line && dateFromText(entry, line.text, () => entry.page?.placeOfLine(line.line) ?? entry.place);
  const explicitUrl = urlKey === null ? null : textOf(entry.data.ownValues[urlKey]);
  const date =
    dateFromKey(entry, 'date') ??
    fromLine ??
    dateFromPath(entry, entry.stem ?? '') ??
    // The option `urls` can make `trip/2020-01-05-index.md` the page of its folder.
    (entry.type === 'file' && entry.hasFolder ? dateFromName(entry) : null) ??
    (explicitUrl === null ? null : dateFromPath(entry, explicitUrl));
  let updated: PageDate | null = null;
  for (const key of UPDATED_KEYS) updated ??= dateFromKey(entry, key);
  updated ??= dateFromGit(entry);
  const isDateLineUsed = fromLine !== null && date !== null && formatDay(fromLine) === formatDay(date);
  return { date, updated, isDateLineUsed };
}

/** Sets `oldestDate` on an entry and on all below it, and returns the entry's. */
export function dateDirectories(entry: Entry): PageDate | null {
  let oldest = entry.facts.date;
  for (const child of entry.children) {
    const date = dateDirectories(child);
    if (date && (!oldest || date.timestamp < oldest.timestamp)) oldest = date;
  }
  entry.oldestDate = oldest;
  return oldest;
}
