import { lazyLibrary } from '../base/libraries.ts';

/** Loaded lazily, since only rare date formats, time zones and format patterns need it. */
export const luxon = lazyLibrary<typeof import('luxon')>('luxon');

export const MONTH_NAMES: readonly string[] =
  'January February March April May June July August September October November December'.split(' ');

/** A day in the calendar. */
export interface Day {
  year: number;
  month: number;
  day: number;
}

/** The offset is in minutes east of UTC, or null if none was written. */
export interface TimeOfDay {
  hour: number;
  minute: number;
  second: number;
  offset: number | null;
}

const MINUTE = 60_000;

export function pad(value: number, length = 2): string {
  return String(value).padStart(length, '0');
}

/** Prints a day as `2024-03-05`. */
export function formatDay({ year, month, day }: Day): string {
  return `${pad(year, 4)}-${pad(month)}-${pad(day)}`;
}

/** The day that an instant falls on in UTC. */
export function utcDayOf(time: number): Day {
  const date = new Date(time);
  return { year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() };
}

/** Whether this day exists in the calendar. */
export function isRealDay({ year, month, day }: Day): boolean {
  if (year < 100 || month < 1 || month > 12 || day < 1) return false;
  return day <= 28 || utcDayOf(Date.UTC(year, month - 1, day)).day === day;
}

/** A date as its author wrote it: the day never shifts, and a time keeps its offset. It prints as `2024-03-05`. */
export class PageDate implements Day {
  readonly year: number;
  /** From 1 to 12. */
  readonly month: number;
  readonly day: number;
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
  /** Minutes east of UTC. */
  readonly offset: number;
  /** Whether a time of day was written. */
  readonly hasTime: boolean;
  /** Milliseconds since 1970 in UTC. */
  readonly timestamp: number;

  constructor({ year, month, day }: Day, time: TimeOfDay | null, zone: string | null) {
    const hour = time?.hour ?? 0;
    const minute = time?.minute ?? 0;
    const second = time?.second ?? 0;
    this.year = year;
    this.month = month;
    this.day = day;
    this.hour = hour;
    this.minute = minute;
    this.second = Math.floor(second);
    this.offset =
      time?.offset ??
      (zone === null
        ? 0
        : Math.round(luxon().DateTime.fromObject({ year, month, day, hour, minute }, { zone }).offset));
    this.hasTime = time !== null;
    this.timestamp = Date.UTC(year, month - 1, day, hour, minute) + Math.round(second * 1000) - this.offset * MINUTE;
    Object.freeze(this);
  }

  /** The date, time and offset in RFC 3339 format: `2024-03-05T10:00:00+02:00`. */
  get iso(): string {
    const distance = Math.abs(this.offset);
    const offset = `${this.offset < 0 ? '-' : '+'}${pad(Math.floor(distance / 60))}:${pad(distance % 60)}`;
    const time = `${pad(this.hour)}:${pad(this.minute)}:${pad(this.second)}`;
    return `${formatDay(this)}T${time}${this.offset === 0 ? 'Z' : offset}`;
  }

  toString(): string {
    return formatDay(this);
  }

  toJSON(): string {
    return this.hasTime ? this.iso : formatDay(this);
  }
}

/** When a post is published. With no time or zone, that is the start of its day in the earliest zone, UTC+14. */
export function startOf(date: PageDate, zone: string | null): number {
  return date.hasTime || zone !== null ? date.timestamp : date.timestamp - 14 * 60 * MINUTE;
}
