import { type Day, isRealDay, luxon, MONTH_NAMES, PageDate, type TimeOfDay } from './page-date.ts';

/** Why a string could not be parsed as a date. */
type DateError = 'ambiguous' | 'impossible' | 'unknown';

const WEEKDAY = /^(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\.?,? +/i;
const YEAR_FIRST = /^(?<year>\d{4})([-/.])(?<month>\d\d?|[a-z]{3,9})\2(?<day>\d\d?)(?!\d)/i;
const MONTH_FIRST = /^(?<month>[a-z]{3,9})\.? +(?<day>\d\d?)(?:st|nd|rd|th)?,? +(?<year>\d{4})(?!\d)/i;
const DAY_FIRST = /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?[ -]+(?:of )?(?<month>[a-z]{3,9})[.,]*[ -]+(?<year>\d{4})(?!\d)/i;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4})(?!\d)/;
const TIME =
  /^(?:T|,? +(?:at +)?)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? *([ap]\.?m\.?)? *(?:(z|utc|gmt)?(?:([+-])(\d\d?):?(\d\d)?)?)(?: [A-Z]{3,4})?$/i;

const MONTHS = new Map(
  MONTH_NAMES.flatMap((name, index) => [name, name.slice(0, 3)].map((key) => [key.toLowerCase(), index + 1] as const)),
).set('sept', 9);

/** The number of a month that is written in digits or in English, or NaN. */
export function monthNumber(text: string): number {
  return MONTHS.get(text.toLowerCase()) ?? Number(text);
}

function readDay(text: string): { day: Day; rest: string } | 'ambiguous' | null {
  const match = YEAR_FIRST.exec(text) ?? MONTH_FIRST.exec(text) ?? DAY_FIRST.exec(text);
  if (match?.groups) {
    const month = monthNumber(match.groups.month ?? '');
    const day = { year: Number(match.groups.year), month, day: Number(match.groups.day) };
    return Number.isNaN(month) ? null : { day, rest: text.slice(match[0].length) };
  }
  const yearLast = YEAR_LAST.exec(text);
  if (!yearLast) return null;
  const smaller = Math.min(Number(yearLast[1]), Number(yearLast[3]));
  const larger = Math.max(Number(yearLast[1]), Number(yearLast[3]));
  if (larger <= 12 && smaller !== larger) return 'ambiguous';
  return { day: { year: Number(yearLast[4]), month: smaller, day: larger }, rest: text.slice(yearLast[0].length) };
}

function readTime(text: string): TimeOfDay | null {
  const match = TIME.exec(text);
  if (!match) return null;
  const [, hours, minutes, seconds = '0', half, utc, sign, offsetHours, offsetMinutes = '0'] = match;
  // A zone abbreviation is only accepted next to an offset: `CST` alone could be any of three zones.
  if (!sign && !utc && / [a-z]{3,4}$/i.test(text)) return null;
  const hour = half ? (Number(hours) % 12) + (/^p/i.test(half) ? 12 : 0) : Number(hours);
  const offset = sign ? Number(`${sign}1`) * (Number(offsetHours) * 60 + Number(offsetMinutes)) || 0 : utc ? 0 : null;
  const time = { hour, minute: Number(minutes), second: Number(seconds.replace(',', '.')), offset };
  const isReal = hour < 24 && time.minute < 60 && time.second < 60 && Math.abs(offset ?? 0) <= 18 * 60;
  return isReal ? time : null;
}

/** Week dates, ordinal dates and the forms without separators. */
function readRareIso(text: string, zone: string | null): PageDate | DateError {
  if (!/^\d{4}(?:$|-?W?\d\d)/.test(text)) return 'unknown';
  const iso = text.replace(' ', 'T');
  const parsed = luxon().DateTime.fromISO(iso, { setZone: true, zone: zone ?? 'utc', locale: 'en' });
  if (!parsed.isValid) return parsed.invalidReason === 'unit out of range' ? 'impossible' : 'unknown';
  if (!isRealDay(parsed)) return 'impossible';
  const { hour, minute, second, offset } = parsed;
  return new PageDate(parsed, /T/i.test(iso) ? { hour, minute, second, offset } : null, zone);
}

/** Rewrites `2024年3月5日 10时30分`, `2024년 3월 5일` and `2024. 3. 5.` in the form `2024-3-5 10:30`. */
function fromEastAsian(typed: string): string {
  return typed
    .normalize('NFKC')
    .replace(
      /^ *(\d{4}) *[年년.] *(\d\d?) *[月월.] *(\d\d?) *[日号號일.]? *(?:\(.{1,3}\)|(?:星期|周).|.曜日|.요일)? */,
      '$1-$2-$3 ',
    )
    .replace(/(\d\d?) *[时時点시] *(?:(\d\d?) *[分분] *)?(?:(\d\d?) *[秒초])?/, (_, hour, minute = '0', second = '0') =>
      [hour, minute.padStart(2, '0'), second.padStart(2, '0')].join(':'),
    )
    .replace(
      /(上午|午前|오전|下午|午後|오후) *([\d:]+)/,
      (_, half, time) => `${time} ${/上|前|전/.test(half) ? 'am' : 'pm'}`,
    );
}

/** Parses an ISO 8601, English, Chinese, Japanese or Korean date. A time with no offset is in `zone`, or UTC. */
export function parseDate(typed: string, zone: string | null = null): PageDate | DateError {
  if (typed.length > 80) return 'unknown';
  if (/^\d{4}-\d\d-\d\d$/.test(typed)) {
    const day = { year: Number(typed.slice(0, 4)), month: Number(typed.slice(5, 7)), day: Number(typed.slice(8)) };
    return isRealDay(day) ? new PageDate(day, null, zone) : 'impossible';
  }
  const text = (/[^\0-\x7f]|\d\. \d/.test(typed) ? fromEastAsian(typed) : typed).trim().replace(WEEKDAY, '');
  const read = readDay(text);
  if (read === 'ambiguous') return read;
  if (!read) return readRareIso(text, zone);
  if (!isRealDay(read.day)) return 'impossible';
  if (read.rest === '') return new PageDate(read.day, null, zone);
  const time = readTime(read.rest);
  return time ? new PageDate(read.day, time, zone) : readRareIso(text, zone);
}

/** The message for a date that could not be parsed. */
export function explainDateError(typed: string, error: DateError): string {
  if (error === 'impossible') return `date "${typed}" does not exist. Correct the date or time.`;
  const cause = error === 'ambiguous' ? 'is ambiguous: either number may be the month' : 'cannot be read';
  return `date "${typed}" ${cause}. Write it as 2024-03-05 or 2024-03-05T10:00+02:00.`;
}
