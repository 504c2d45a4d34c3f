import { posix } from 'node:path';
import { fileNameOf, folderOf, withoutExtension } from '../../base/locations.ts';
import { decodePath, encodePath } from '../../base/url-paths.ts';
import { fold } from '../../source/names.ts';
import { sourceFolderOf, versionIn } from '../../tree/links/entry-index.ts';
import { type Destination, labelInContent, type ReferenceOrigin } from './destinations.ts';
import type { ReferenceForm } from './written.ts';

// The ways to write a reference to a destination. A style is a base and an ending, such as "relative stem".

/** Where a path starts. A `name` has no folders. */
type PathBase = 'relative' | 'content' | 'site' | 'url' | 'relativeUrl' | 'name';

/** One reference, with where it is and what it leads to. */
export interface Referral extends ReferenceOrigin {
  destination: Destination;
}

/** What comes before a path, such as a host, `{filename}`, `@/` or `./`. */
const PREFIX = /^(?:https?:\/\/[^/]+)?(?:[{|]\w+[}|])?(?:(?:@site|[@~.])?\/)?/;
/** The forms that name a page, and need not give its path. */
export const NAME_FORMS: readonly ReferenceForm[] = ['wikilink', 'embed', 'parent'];
const URL_FORMS: readonly ReferenceForm[] = ['link', 'navLink', 'value', 'nav', 'redirect', 'menu', 'ref'];

/** The bases that a form tries, the most likely first. */
function basesOf(form: ReferenceForm, prefix: string): PathBase[] {
  const hasUrls = !/^(?:include|order|urlKey|path)$/.test(form);
  if (/(?<!\.)\/$/.test(prefix)) return hasUrls ? ['url', 'content', 'site'] : ['content', 'site'];
  if (NAME_FORMS.includes(form)) return prefix === '' ? ['name', 'content', 'relative'] : ['relative'];
  if (/^(?:order|urlKey|path|nav)$/.test(form)) return ['content', 'site'];
  if (form === 'redirect' || form === 'menu') return ['content', 'url', 'name'];
  return ['relative', ...(hasUrls ? (['relativeUrl'] as const) : []), 'content', 'site', 'name'];
}

/** The source paths of a destination from the site folder, by ending. A translation also has those of its original. */
function sourcesOf({ label, entry }: Destination): Record<string, string> {
  if (label === null) return {};
  if (!entry || entry.file) return { file: label };
  const folder = labelInContent(entry.tree, entry.stem ?? '');
  if (!entry.page || entry.page.isStub) return { folder };
  const endingsOf = (name: string, path: string): Record<string, string> => {
    const file = labelInContent(entry.tree, path);
    const stem = withoutExtension(file);
    return { [`${name}file`]: file, [`${name}stem`]: stem, [`${name}html`]: `${stem}.html` };
  };
  const original = versionIn(entry.tree.first, entry).sourcePath ?? '';
  return {
    folder,
    ...endingsOf('', entry.sourcePath ?? ''),
    ...(entry.hasFolder && { index: `${folder}/index.html` }),
    ...endingsOf('plain ', entry.page.path),
    ...endingsOf('original ', original),
  };
}

function urlsOf({ from, destination: { url } }: Referral, isRelative: boolean): Record<string, string> {
  if (url === null) return {};
  const { basePath, prefix } = from.tree.config;
  const whole = decodePath(url);
  if (isRelative) {
    const page = posix.relative(decodePath(from.address.url).replace(/[^/]*$/, ''), whole) || '.';
    return { page: whole.endsWith('/') ? `${page}/` : page };
  }
  const path = decodePath(url.slice(basePath.length));
  const plain = `/${path}`.startsWith(`${prefix}/`) ? path.slice(prefix.length) : path;
  return { path, whole: whole.slice(1), plain, index: path.replace(/\/$/, '/index.html') };
}

function pathsFrom(base: PathBase, form: ReferenceForm, referral: Referral): Record<string, string> {
  const { from, label, destination } = referral;
  if (base === 'url' || base === 'relativeUrl') return urlsOf(referral, base === 'relativeUrl');
  const { content } = from.tree.config;
  const isFromFile = form === 'include' || form === 'navLink';
  const own = isFromFile ? folderOf(label.normalize('NFC')) : labelInContent(from.tree, sourceFolderOf(from));
  const start = { relative: own, content: content.label.normalize('NFC'), site: '.', name: '' }[base];
  const paths = Object.entries(sourcesOf(destination)).map(([ending, source]) => [
    ending,
    base === 'name' ? fileNameOf(source) : posix.relative(start, source) || '.',
  ]);
  const facts = base === 'name' && !destination.entry?.file ? destination.entry?.facts : undefined;
  return {
    ...(facts?.hasOwnTitle && { title: facts.title }),
    ...Object.fromEntries(paths.filter(([, path]) => base !== 'content' || !path?.startsWith('../'))),
    ...(facts && { name: facts.name, slug: facts.slug, 'title from name': facts.title }),
  };
}

/** Each spelling of a reference, without its prefix, by style. */
function stylesOf(form: ReferenceForm, prefix: string, referral: Referral): Map<string, string> {
  const ofBase = (base: PathBase): [string, string][] =>
    Object.entries(pathsFrom(base, form, referral)).map(([ending, path]) => [`${base} ${ending}`, path]);
  return new Map(basesOf(form, prefix).flatMap(ofBase));
}

function withPrefix(prefix: string, path: string): string {
  return (path.startsWith('.') && /^\.\.?(?:\/|$)/.test(path) ? prefix.replace(/\.\/$/, '') : prefix) + path;
}

/** The usual ways to write a new reference, best first. `typed` shows whether a URL or a path is wanted. */
export function usualSpellings(form: ReferenceForm, typed: string, referral: Referral): string[] {
  const wantsFile = /\.\w+$/.test(typed) || !NAME_FORMS.includes(form);
  const rank = (style: string): number => (style.endsWith(wantsFile ? ' folder' : ' file') ? 1 : 0);
  return [...new Set([PREFIX.exec(typed)?.[0] ?? '', '', './', '/'])].flatMap((prefix) => {
    const styles = [...stylesOf(form, prefix, referral)].filter(([style]) => / (?:file|folder|path)$/.test(style));
    const usable = styles.filter(([style]) => NAME_FORMS.includes(form) || !style.startsWith('name'));
    return usable.sort(([left], [right]) => rank(left) - rank(right)).map(([, path]) => withPrefix(prefix, path));
  });
}

/** The ways to write a reference after a move, best first: in the style that it has, as it is, and in the usual ways. */
export function respellings(form: ReferenceForm, path: string, before: Referral, after: Referral): string[] {
  const typed = (URL_FORMS.includes(form) ? decodePath(path) : path.normalize('NFC')).replaceAll('\\', '/');
  const prefix = PREFIX.exec(typed)?.[0] ?? '';
  const bare = (spelling: string): string => spelling.replace(/\/$/, '');
  const core = bare(typed.slice(prefix.length));
  const [old, current] = [stylesOf(form, prefix, before), stylesOf(form, prefix, after)];
  const matching = (isSame: (spelling: string) => boolean): string[] =>
    [...old].flatMap(([style, spelling]) => {
      const moved = current.get(style);
      if (moved === undefined || !isSame(bare(spelling))) return [];
      if (moved === spelling) return typed;
      const isFolder = moved.endsWith('/') || style.endsWith(' folder');
      return withPrefix(prefix, bare(moved) + (isFolder && moved !== '' && typed.endsWith('/') ? '/' : ''));
    });
  const inStyle = [...matching((each) => each === core), ...matching((each) => fold(each) === fold(core))];
  const all = [...inStyle, ...(inStyle.length === 0 ? [typed] : []), ...usualSpellings(form, typed, after), typed];
  return [...new Set(all)].map((spelling) => (spelling === typed ? path : spelling));
}

/**
 * A path as it must be written in a form, with the characters escaped that would end it. `example` is how the old one
 * was written, after the character `before`: a space stays a space if it was one, or is between angle brackets.
 */
export function escapePath(form: ReferenceForm, path: string, example = '', before = ''): string {
  if (!URL_FORMS.includes(form)) return path;
  const [prefix = ''] = PREFIX.exec(path) ?? [];
  const rest = path.slice(prefix.length);
  if (/%[89a-f][\da-f]/i.test(example)) return prefix + encodePath(rest);
  const isLink = form === 'link' || form === 'navLink';
  const unsafe = isLink || example.includes('%') ? /[%#?\s()<>[\]"'`\\|]|&(?=\w+;)/g : /%(?=[\da-f]{2})|[#?]/gi;
  const isAllowed = (mark: string): boolean =>
    mark === "'" ? before !== mark : /[\s()]/.test(mark) && (example.includes(mark) || before === '<');
  return prefix + rest.replace(unsafe, (mark) => (isAllowed(mark) ? mark : encodePath(mark)));
}
