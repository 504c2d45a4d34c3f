import { fileNameOf } from '../base/locations.ts';
import { monthNumber } from './dates.ts';
import { type Day, isRealDay } from './page-date.ts';

export const MARKDOWN_EXTENSIONS: ReadonlySet<string> = new Set(['.md', '.markdown', '.mdown', '.mkd', '.mdx']);

const USUAL_IN_REPOSITORY =
  /^(?:readme|changelog|changes|history|news|releases?|releasing|release[-_]?notes|contributing|contributors|authors|maintainers|governance|code[-_]of[-_]conduct|security|support|licen[cs]e|copying|notice|todo|roadmap|install|upgrading|hacking|development|architecture|credits|agents|claude|gemini|\w*(?:issue|pull_request)_template)(?:[-_.][\w.-]*)?\.\w+$/i;

/** Whether a file is one that most repositories have, such as `README.md` or `CHANGELOG.md`. */
export function isRepositoryBoilerplate(path: string): boolean {
  return USUAL_IN_REPOSITORY.test(fileNameOf(path));
}

/** A date-like part of a path. It may not be a valid day, such as February 30. */
interface PathDate {
  day: Day;
  start: number;
  end: number;
}

const DATE_IN_PATH = /(?<![\p{L}\d])([12]\d{3})[-/_](\d\d?|[a-z]{3,9})[-/_](\d\d?)(?![\p{L}\d])/giu;

/** The dates in a path: `2017-02-25-x`, `2017-feb-5-x`, `2017/feb-25`, `2017/02/25/x`. */
export function datesIn(path: string): PathDate[] {
  const dates: PathDate[] = [];
  if (!/\d{4}[-/_]/.test(path)) return dates;
  DATE_IN_PATH.lastIndex = 0;
  for (let match = DATE_IN_PATH.exec(path); match; match = DATE_IN_PATH.exec(path)) {
    const day = { year: Number(match[1]), month: monthNumber(match[2] as string), day: Number(match[3]) };
    const isDateLike = day.month >= 1 && day.month <= 12 && day.day >= 1 && day.day <= 31;
    if (isDateLike) dates.push({ day, start: match.index, end: match.index + match[0].length });
  }
  return dates;
}

interface ParsedName {
  name: string;
  isOnlyDate: boolean;
}

/**
 * The last segment of a path that has no extension. If it starts with a date, the date and any `.pre` or language
 * suffix are removed: `2016-nov-13-tree.pre` becomes `tree`. A name that is only a date stays: `2017/feb-25`.
 */
export function nameAtEndOf(path: string, language: string | null = null): ParsedName {
  const nameStart = path.lastIndexOf('/') + 1;
  const whole = path.slice(nameStart);
  const date = datesIn(path).findLast(({ start }) => start <= nameStart);
  if (!date || date.end <= nameStart || !isRealDay(date.day)) return { name: whole, isOnlyDate: false };
  const parts = path.slice(date.end).split('.');
  const isMark = (part = ''): boolean =>
    part.toLowerCase() === 'pre' || part.replace('_', '-').toLowerCase() === language?.toLowerCase();
  while (parts.length > 1 && isMark(parts.at(-1))) parts.pop();
  const rest = parts.join('.').replace(/^[\s._-]+/, '');
  return rest === '' ? { name: path.slice(nameStart, date.end), isOnlyDate: true } : { name: rest, isOnlyDate: false };
}

/** The name as the first release computed it, for redirects: it cut a dated name at the first dot before a letter. */
export function formerNameAtEndOf(path: string): ParsedName {
  const nameStart = path.lastIndexOf('/') + 1;
  const name = nameAtEndOf(path);
  if (name.name === path.slice(nameStart)) return name;
  return nameAtEndOf(path.slice(0, nameStart) + path.slice(nameStart).replace(/\.\p{L}.*/su, ''));
}

function dashed(text: string, outside: RegExp): string {
  return text.replace(outside, '-').split('-').filter(Boolean).join('-');
}

/** Lower case, with dashes for spaces and punctuation. Keeps the letters of every alphabet, and inner dots. */
export function slugify(text: string): string {
  if (text.length < 200 && /^[a-z\d]+(?:-[a-z\d]+)*$/.test(text)) return text;
  const lower = text.toLowerCase().normalize('NFC').replaceAll('\ufe0f', '');
  const words = dashed(lower, /[^\p{L}\p{N}\p{M}.]|(?<![\p{L}\p{N}\p{M}])\.|\.(?![\p{L}\p{N}])/gu);
  // A name that is only emoji keeps them, or its slug would be empty.
  return words || dashed(lower, /\P{So}/gu);
}

/** Makes a title from a file name: dashes become spaces, and an all-lower-case name is capitalized. */
export function titleFromName(name: string): string {
  const spaced = name.replace(/[\s_-]+/g, ' ').trim() || name;
  return spaced === spaced.toLowerCase() ? spaced.replace(/(?<=^| )\p{Ll}/gu, (first) => first.toUpperCase()) : spaced;
}

/** Normalizes a string for comparison, ignoring case and Unicode normalization form. */
export function fold(text: string): string {
  return text.toLowerCase().normalize('NFC');
}

const NUMBER = /0*(\d+)/g;

/** A locale-independent key for natural sorting: `2-b` before `10-a`. */
export function naturalKey(text: string): string {
  const lower = text.toLowerCase();
  const plain = /[^\0-\x7f]/.test(lower) ? lower.normalize('NFD').replace(/[\u0300-\u036f]/g, '') : lower;
  // A loop takes a third of the time of `replace` with a function.
  let [key, position] = ['', 0];
  for (let match = NUMBER.exec(plain); match; match = NUMBER.exec(plain)) {
    const digits = match[1] as string;
    key += `${plain.slice(position, match.index)}0${String.fromCharCode(digits.length)}${digits}`;
    position = NUMBER.lastIndex;
  }
  return key + plain.slice(position);
}

/** Matches the name of a script. */
export const SCRIPT_NAME = /\.gen\.m?[jt]s$/i;
