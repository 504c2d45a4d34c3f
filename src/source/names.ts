import { fileNameOf } from '../base/locations.ts';
import { monthNumber } from './dates.ts';
import { type Day, isRealDay } from './page-date.ts';

/** The extensions of Markdown pages. */
export const MARKDOWN_EXTENSIONS: ReadonlySet<string> = new Set(['.md', '.markdown', '.mdown', '.mkd', '.mdx']);

const USUAL_IN_REPOSITORY =
  /^(?:readme|changelog|changes|history|news|releases?|releasing|release[-_]?notes|contributing|contributors|authors|maintainers|governance|code[-_]of[-_]conduct|security|support|licen[cs]e|copying|notice|todo|roadmap|install|upgrading|hacking|development|architecture|credits|agents|claude|gemini|\w*(?:issue|pull_request)_template)(?:[-_.][\w.-]*)?\.\w+$/i;

/** Whether a file is one that most repositories have, such as `README.md` or `CHANGELOG.md`. */
export function isUsualInRepository(path: string): boolean {
  return USUAL_IN_REPOSITORY.test(fileNameOf(path));
}

/** Something in a path that is written as a date. The calendar may not have that day. */
export interface PathDate {
  day: Day;
  start: number;
  end: number;
}

const DATE_IN_PATH = /(?<![\p{L}\d])([12]\d{3})[-/_](\d\d?|[a-z]{3,9})[-/_](\d\d?)(?![\p{L}\d])/giu;

/** The dates in a path: `2017-02-25-x`, `2017-feb-5-x`, `2017/feb-25`, `2017/02/25/x`. */
export function datesIn(path: string): PathDate[] {
  const dates: PathDate[] = [];
  DATE_IN_PATH.lastIndex = 0;
  for (let match = DATE_IN_PATH.exec(path); match; match = DATE_IN_PATH.exec(path)) {
    const day = { year: Number(match[1]), month: monthNumber(match[2] as string), day: Number(match[3]) };
    const isDateLike = day.month >= 1 && day.month <= 12 && day.day >= 1 && day.day <= 31;
    if (isDateLike) dates.push({ day, start: match.index, end: match.index + match[0].length });
  }
  return dates;
}

/** The name of a file or folder, and whether it is a date and nothing else. */
export interface Name {
  name: string;
  isOnlyDate: boolean;
}

/**
 * The name at the end of a path that has no extension, without the date that it starts with, and then also without
 * `.pre` or the site's language at its end. `2016-nov-13-tree.pre` is `tree`, and `2017/feb-25` stays `feb-25`.
 */
export function nameAtEndOf(path: string, language: string | null = null): Name {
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

/** What the first release made of a dated name, which it cut at the first dot before a letter. */
export function formerNameAtEndOf(path: string): Name {
  const nameStart = path.lastIndexOf('/') + 1;
  const name = nameAtEndOf(path);
  if (name.name === path.slice(nameStart)) return name;
  return nameAtEndOf(path.slice(0, nameStart) + path.slice(nameStart).replace(/\.\p{L}.*/su, ''));
}

function dashed(text: string, outside: RegExp): string {
  return text.replace(outside, '-').split('-').filter(Boolean).join('-');
}

/** Lower case, with dashes for spaces and punctuation. Letters of every script and inner dots stay. */
export function slugify(text: string): string {
  if (text.length < 200 && /^[a-z\d]+(?:-[a-z\d]+)*$/.test(text)) return text;
  const lower = text.toLowerCase().normalize('NFC').replaceAll('\ufe0f', '');
  const words = dashed(lower, /[^\p{L}\p{N}\p{M}.]|(?<![\p{L}\p{N}\p{M}])\.|\.(?![\p{L}\p{N}])/gu);
  // A name of emoji alone has nothing else to be known by.
  return words || dashed(lower, /\P{So}/gu);
}

/** A title from a name: dashes become spaces, and a name in lower case gets capitals. */
export function titleFromName(name: string): string {
  const spaced = name.replace(/[\s_-]+/g, ' ').trim() || name;
  return spaced === spaced.toLowerCase() ? spaced.replace(/(?<=^| )\p{Ll}/gu, (first) => first.toUpperCase()) : spaced;
}

/** A text as it is compared when letter case and the form of accents do not count. */
export function fold(text: string): string {
  return text.toLowerCase().normalize('NFC');
}

/** A key by which texts sort naturally, `2-b` before `10-a`, in every locale alike. */
export function naturalKey(text: string): string {
  const lower = text.toLowerCase();
  const plain = /[^\0-\x7f]/.test(lower) ? lower.normalize('NFD').replace(/[\u0300-\u036f]/g, '') : lower;
  return plain.replace(/0*(\d+)/g, (_, digits: string) => `0${String.fromCharCode(digits.length)}${digits}`);
}

/** Matches the name of a script. */
export const SCRIPT_NAME = /\.gen\.m?[jt]s$/i;
