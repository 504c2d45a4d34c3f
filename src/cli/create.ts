import { join, resolve } from 'node:path';
import { isWithin, labelOf, realLocation } from '../base/locations.ts';
import { at, failure, Problems } from '../base/problems.ts';
import { readConfig } from '../source/config.ts';
import { explainDateFault, parseDate } from '../source/dates.ts';
import { commaListOf } from '../source/fields.ts';
import { datesIn, slugify } from '../source/names.ts';
import { luxon, PageDate } from '../source/page-date.ts';
import { type Flags, type Run, UsageError } from './flags.ts';
import { writeNew, yamlText } from './new-files.ts';
import { print } from './terminal.ts';

const MAX_SLUG_LENGTH = 55;

function dateOf(typed: string | undefined, zone: string | null): PageDate {
  if (typed === undefined) {
    const now = new Date();
    const today =
      zone === null
        ? { year: now.getFullYear(), month: now.getMonth() + 1, day: now.getDate() }
        : luxon().DateTime.now().setZone(zone);
    return new PageDate(today, null, zone);
  }
  const date = parseDate(typed, zone);
  if (typeof date === 'string') throw new UsageError(`--date: ${explainDateFault(typed, date)}`);
  return date;
}

/** A dated name ends at a dot before a letter, so `Node.js` must become `node-js` to stay whole. */
function slugOf(title: string): string {
  const slug = slugify(title).replace(/\.(?=\p{L})/gu, '-');
  return (
    [...slug]
      .slice(0, Buffer.byteLength(slug) > 200 ? MAX_SLUG_LENGTH : undefined)
      .join('')
      .replace(/[-.]$/, '') || 'post'
  );
}

function frontMatterOf(flags: Flags, date: PageDate, slug: string): string {
  const list = (key: string, typed: string | undefined): string | false => {
    const items = commaListOf(typed);
    return items.length > 0 && `${key}: [${items.map(yamlText).join(', ')}]`;
  };
  const lines = [
    // A date in the title would be the last in the path, and so the post's.
    (date.hasTime || datesIn(slug).length > 0) && `date: ${date.toJSON()}`,
    list('tags', flags.tags),
    list('parents', flags.parents),
    flags.draft && 'draft: true',
  ].filter(Boolean);
  return lines.length === 0 ? '' : `---\n${lines.join('\n')}\n---\n\n`;
}

/** `gen create` */
export const run: Run = async (typed = '', flags) => {
  const title = typed.replace(/[\s\0-\x1f]+/g, ' ').trim();
  if (title === '') throw new UsageError('a title is missing, as in: gen create "Hello, world".');
  const problems = new Problems();
  const { content, timezone, site } = readConfig('.', {}, problems);
  problems.assertNone();
  const date = dateOf(flags.date, timezone);
  const folder = resolve(content.location, flags.dir ?? '.');
  if (!isWithin(content.location, realLocation(folder))) {
    throw new UsageError(`--dir must be a folder below ${content.label}/.`);
  }

  const location = join(folder, `${date}-${slugOf(title)}.md`);
  const label = labelOf(site, join(site, content.label, labelOf(content.location, location)));
  // `Vec<T>` would be read as HTML, and a last ` #` as the end of the heading.
  const heading = title.includes('`') ? title : title.replace(/<(?=\S)|(?<= )#+$/g, '\\$&');
  if (!writeNew(location, `${frontMatterOf(flags, date, slugOf(title))}# ${heading}\n\n`)) {
    throw failure(at(label), 'exists already. Choose another title or date.');
  }
  print(label);
  return 0;
};
