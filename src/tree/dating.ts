import { explainDateFault, parseDate } from '../source/dates.ts';
import { textOf } from '../source/fields.ts';
import { datesIn } from '../source/names.ts';
import { formatDay, isRealDay, PageDate } from '../source/page-date.ts';
import type { Place } from '../source/problems.ts';
import type { Entry } from './entry.ts';

const UPDATED_KEYS = ['updated', 'lastmod', 'last_modified_at', 'modified'];

function dateFromText(entry: Entry, text: string, place: () => Place): PageDate | null {
  const date = parseDate(text, entry.tree.config.timezone);
  if (typeof date !== 'string') return date;
  entry.tree.problems.warn(place(), explainDateFault(text, date));
  return null;
}

function dateFromKey(entry: Entry, key: string): PageDate | null {
  const value = entry.ownValues[key];
  if (value === undefined || value === null || value === '') return null;
  return dateFromText(entry, textOf(value) ?? JSON.stringify(value), () => entry.placeOfKey(key));
}

function dateFromPath(entry: Entry, path: string): PageDate | null {
  for (const { day, start, end } of datesIn(path).reverse()) {
    if (isRealDay(day)) return new PageDate(day, null, entry.tree.config.timezone);
    entry.tree.problems.warn(entry.place, explainDateFault(path.slice(start, end), 'impossible'));
  }
  return null;
}

/** Sets `date` and `updated`, and tells whether the page's date line gave or repeats its date. */
export function readDates(entry: Entry): boolean {
  const line = entry.document.lead.date;
  const fromLine = line && dateFromText(entry, line.text, () => entry.page?.placeOfLine(line.line) ?? entry.place);
  const explicitUrl = entry.urlKey === null ? null : textOf(entry.ownValues[entry.urlKey]);
  entry.date =
    dateFromKey(entry, 'date') ??
    fromLine ??
    dateFromPath(entry, entry.stem ?? '') ??
    (explicitUrl === null ? null : dateFromPath(entry, explicitUrl));
  for (const key of UPDATED_KEYS) entry.updated ??= dateFromKey(entry, key);
  return fromLine !== null && entry.date !== null && formatDay(fromLine) === formatDay(entry.date);
}

/** Gives each directory that has no date the oldest one below it, and returns the oldest at or below this entry. */
export function dateDirectories(entry: Entry): PageDate | null {
  let oldest = entry.date;
  for (const child of entry.children) {
    const date = dateDirectories(child);
    if (date && (!oldest || date.timestamp < oldest.timestamp)) oldest = date;
  }
  entry.date ??= oldest;
  return oldest;
}
