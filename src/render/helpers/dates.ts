import { getOrInsert } from '../../base/collections.ts';
import { parseDate } from '../../source/dates.ts';
import { languageCodeOf } from '../../source/languages.ts';
import { luxon, MONTH_NAMES, PageDate } from '../../source/page-date.ts';
import { TEXT } from '../checker/value-types.ts';
import { asText, type BuiltInHelper, type HelperCall, WrongType } from './helper.ts';

const TOKEN = /^(?:y|yy|yyyy|[MLEcZ]{1,5}|([dHhmsWq])\1?|S|SSS|a|o|ooo|kk|kkkk|[Xx])$/;
const FORMATS = '"long", "short", "iso", "rfc822" or a case-sensitive pattern such as "yyyy-MM-dd HH:mm"';

const locales = new Map<string, string>();

/** The locale for a language. One that Intl does not know gets English, and not the machine's locale. */
export function localeFor(language: string): string {
  return getOrInsert(locales, language, () => {
    try {
      return Intl.DateTimeFormat.supportedLocalesOf(language)[0] ?? 'en';
    } catch {
      return 'en';
    }
  });
}

/** Formats a date in its own offset, as `long`, `short`, or by one of Luxon's patterns. */
export function formatWithLuxon(date: PageDate, format: string, language: string): string {
  const { DateTime, FixedOffsetZone } = luxon();
  const zone = FixedOffsetZone.instance(date.offset);
  const time = DateTime.fromMillis(date.timestamp, { zone, locale: localeFor(language) });
  if (format === 'long' || format === 'short') {
    return time.toLocaleString(format === 'long' ? DateTime.DATE_FULL : DateTime.DATE_MED);
  }
  return time.toFormat(format);
}

/** Like `formatWithLuxon`, with fast paths for the most common formats, as Luxon and Intl are slow to load. */
export function formatDate(date: PageDate, format: string, language: string): string {
  if (format === 'yyyy-MM-dd') return String(date);
  if ((format !== 'long' && format !== 'short') || (language !== 'en' && language !== 'en-US')) {
    return formatWithLuxon(date, format, language);
  }
  return `${MONTH_NAMES[date.month - 1]?.slice(0, format === 'long' ? undefined : 3)} ${date.day}, ${date.year}`;
}

/** Luxon accepts any letters, so this rejects the patterns of other libraries, such as `%Y` and `YYYY`. */
function isPattern(format: string): boolean {
  const bare = format.replace(/'[^']*'/g, '');
  const hasMinutesForMonth = bare.includes('m') && !/h/i.test(bare);
  if (hasMinutesForMonth || bare.includes('%')) return false;
  return (bare.match(/([a-z])\1*/gi) ?? []).every((token) => TOKEN.test(token));
}

function asDate(value: unknown, timezone: string | null = null): PageDate {
  const text = value instanceof Date ? value.toJSON() : value;
  const date = typeof text === 'string' || typeof text === 'number' ? parseDate(String(text), timezone) : text;
  if (!(date instanceof PageDate)) throw new WrongType('a date', value);
  return date;
}

function asFormat(value: unknown): string {
  const format = asText(value) || 'long';
  if (!/^(?:long|short|iso|rfc822)$/.test(format) && !isPattern(format)) throw new WrongType(FORMATS, format);
  return format;
}

/** Null for a missing value. */
function asLanguage(value: unknown): string | null {
  const language = value ? languageCodeOf(asText(value)) : null;
  if (value && language === null) throw new WrongType('a language code, such as "de"', value);
  return language;
}

function run({ state, options }: HelperCall, value: unknown, typedFormat: unknown): string {
  if (value === null || value === undefined || value === '') return '';
  const { config } = state.entry.tree;
  const language = asLanguage(options.hash.language) ?? config.language;
  const [date, format] = [asDate(value, config.timezone), asFormat(typedFormat)];
  if (format === 'iso') return date.iso;
  if (format === 'rfc822') return formatWithLuxon(date, 'EEE, dd MMM yyyy HH:mm:ss ZZZ', 'en-US');
  return formatDate(date, format, language);
}

/** Helpers that take a date. */
export const DATE_HELPERS: BuiltInHelper[] = [
  {
    usage: 'formatDate date ["format"] [language=code]',
    takes: { date: (value) => value === '' || asDate(value), format: asFormat, language: asLanguage },
    returns: TEXT,
    run,
  },
];
