import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { loadLibrary } from '../base/libraries.ts';
import { labelOf } from '../base/locations.ts';
import { PACKAGE_FOLDER } from '../base/package.ts';
import { at, failure, Problems, type SiteError } from '../base/problems.ts';
import { didYouMean } from '../base/suggest.ts';
import { explainDateError, parseDate } from '../source/dates.ts';
import { commaListOf, tagListOf } from '../source/fields.ts';
import { writeNew } from '../source/files/new-files.ts';
import { isFolder, statsOf } from '../source/files/read.ts';
import { splitLanguage } from '../source/languages.ts';
import { datesIn, slugify } from '../source/names.ts';
import { type Config, readConfig } from '../source/options/config.ts';
import { configOfLanguage } from '../source/options/language-config.ts';
import { findSiteRoot } from '../source/options/site-above.ts';
import { ownThemeLabelOf } from '../source/options/site-folders.ts';
import { luxon, PageDate } from '../source/page-date.ts';
import { CREATE_TEMPLATE } from '../theme/theme-files.ts';
import { edit } from './create/editor.ts';
import { folderFor, placeInLanguage, suggestPostsFolder } from './create/folder.ts';
import { type NewPost, plainTextOf } from './create/post.ts';
import { checkInSite } from './create/site-check.ts';
import { type Flags, languageFrom, type Run, UsageError } from './flags.ts';
import { printProblems } from './report.ts';
import { print } from './terminal.ts';

const MAX_SLUG_LENGTH = 55;

function dateOf(typed: string | undefined, zone: string | null): PageDate {
  if (typed === undefined && zone !== null) return new PageDate(luxon().DateTime.now().setZone(zone), null, zone);
  if (typed === undefined) {
    const now = new Date();
    return new PageDate({ year: now.getFullYear(), month: now.getMonth() + 1, day: now.getDate() }, null, null);
  }
  const date = parseDate(typed, zone);
  if (typeof date === 'string') throw new UsageError(`--date: ${explainDateError(typed, date)}`);
  return date;
}

/** A dot before a letter becomes a dash, so that the end of `Node.js` is not read as a language or extension. */
function slugOf(title: string): string {
  const slug = slugify(title).replace(/\.(?=\p{L})/gu, '-');
  const short = Buffer.byteLength(slug) > 200 ? [...slug].slice(0, MAX_SLUG_LENGTH).join('') : slug;
  return short.replace(/[-.]$/, '') || 'post';
}

function fieldsOf(flags: Flags, date: PageDate, slug: string): NewPost['fields'] {
  const [tags, parents] = [tagListOf(flags.tags), commaListOf(flags.parents)];
  return {
    // The last date in a path is the post's, so a date in the title has to be overridden in front matter.
    ...((date.hasTime || datesIn(slug).length > 0) && (flags.page ? { page: true } : { date: date.toJSON() })),
    ...(tags.length > 0 && { tags }),
    ...(parents.length > 0 && { parents }),
    ...(flags.draft && { draft: true }),
  };
}

/** The kinds that the site's themes have a template for. */
function kindsOf({ themes }: Config): string[] {
  const namesIn = (folder: string): string[] => (isFolder(folder) ? readdirSync(folder) : []);
  return themes.flatMap(({ location }) => {
    const folder = join(location, 'templates');
    const paths = [...namesIn(folder), ...namesIn(join(folder, 'create')).map((name) => `create/${name}`)];
    return paths.flatMap((path) => CREATE_TEMPLATE.exec(path.normalize('NFC'))?.slice(1).join() ?? []);
  });
}

function kindOf({ kind, page }: Flags, config: Config): string {
  if (kind === undefined) return page ? 'page' : '';
  const kinds = kindsOf(config).filter(Boolean);
  if (kinds.includes(kind)) return kind;
  const known = kinds.length > 0 ? `The theme has ${kinds.join(', ')}. ` : '';
  const remedy = `${known}Create ${ownThemeLabelOf(config.themes)}/templates/create/${kind}.md.hbs to add this kind.`;
  throw new UsageError(`there is no kind "${kind}".${didYouMean(kind, kinds, remedy)}`);
}

async function textOfPost(config: Config, post: NewPost, problems: Problems): Promise<string> {
  if (!kindsOf(config).includes(post.kind)) return plainTextOf(post);
  const { themedTextOf } = loadLibrary<typeof import('./create/themed-text.ts')>(
    join(PACKAGE_FOLDER, 'lib', 'themed-text.cjs'),
  );
  const themed = await themedTextOf(config, post);
  problems.addAll(themed.problems);
  problems.assertNone();
  return themed.text;
}

/** Warns if a top-level post would get the URL of a page that gen generates. */
function checkSlug(slug: string, { permalinks, graph }: Config, label: string, problems: Problems): void {
  const isTaken = slug === 'tags' || slug === 'archive' || (graph && slug === 'graph');
  if (!isTaken || typeof permalinks !== 'string' || !/^\/?(?::dir\/)?:(?:slug|title)\/?$/.test(permalinks)) return;
  const message = `this post replaces the generated page at /${slug}/. Rename the post, or give it another slug.`;
  problems.warn('replaced-page', at(label), message);
}

/** `gen create` */
export const run: Run = async (typed = '', flags) => {
  const title = typed.replace(/[\s\0-\x1f]+/g, ' ').trim();
  if (title === '') throw new UsageError('the title is missing. Example: gen create "Hello, world".');
  if (flags.page && flags.date !== undefined)
    throw new UsageError('a page has no date. Remove either --page or --date.');
  const configProblems = new Problems();
  const config = readConfig(findSiteRoot('.'), {}, configProblems);
  configProblems.assertNone();
  const { content, site } = config;
  const date = dateOf(flags.date, config.timezone);
  const slug = slugOf(title);
  const code = languageFrom(flags, config);
  const { folder, suffix } = placeInLanguage(
    config,
    code,
    folderFor(config, flags.dir ?? (flags.page ? '.' : undefined), date),
  );
  const name = flags.page ? slug : `${date}-${slug}`;
  const asFile = join(folder, `${name}${suffix}.md`);
  const asFolder = join(folder, name, `index${suffix}.md`);
  const location = flags.folder ? asFolder : asFile;
  const shown = (file: string): string =>
    labelOf(process.cwd(), join(site, content.label, labelOf(content.location, file)));
  const existsError = (file: string): SiteError =>
    failure('already-exists', at(shown(file)), `already exists. Choose another title${flags.page ? '' : ' or date'}.`);
  // The same post may already exist with a language suffix instead of a language folder.
  const plain = join(content.location, splitLanguage(config.languages, labelOf(content.location, asFile)).plain);
  const suffixed = plain.replace(/\.md$/, `.${code}.md`);
  const existing = [asFile, asFolder, ...(config.languages.length > 0 ? [suffixed] : [])].find((file) => statsOf(file));
  if (existing !== undefined) throw existsError(existing);

  const language = config.languages.find((each) => each.code === code);
  const own = language ? configOfLanguage(config, language) : config;
  const problems = new Problems();
  if (!flags.page && flags.dir === undefined && config.newPosts === null) suggestPostsFolder(config, problems);
  const isAtTop =
    folder === content.location || typeof config.permalinks !== 'string' || !config.permalinks.includes(':dir');
  if (isAtTop && !flags.page) checkSlug(slug, config, shown(location), problems);
  const { plain: path } = splitLanguage(config.languages, labelOf(content.location, location));
  const post = { title, kind: kindOf(flags, config), path, fields: fieldsOf(flags, date, slug) };
  const text = await textOfPost(own, post, problems);
  if (!writeNew(location, text)) throw existsError(location);
  const hasParents = /^parents? *[:=]/m.test(text);
  await checkInSite(
    own,
    { path: labelOf(content.location, location), hasParents, isPage: Boolean(flags.page), place: at(shown(location)) },
    problems,
  );
  printProblems(problems.list, flags);
  print(shown(location));
  if (flags.edit) edit(location);
  return 0;
};
