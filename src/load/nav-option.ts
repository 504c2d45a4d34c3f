import { posix } from 'node:path';
import { lazy } from '../base/collections.ts';
import { folderOf } from '../base/locations.ts';
import { type Message, msg } from '../base/messages.ts';
import { at, NOWHERE, type Place, type Problems } from '../base/problems.ts';
import { didYouMean } from '../base/suggest.ts';
import { isExternal } from '../base/url-paths.ts';
import { type ListedLink, parseLinkList } from '../markdown/link-list.ts';
import { type Data, isData, textOf } from '../source/fields.ts';
import { lineFinder, type ValuePath } from '../source/formats/yaml.ts';
import { type Config, placeInMeta } from '../source/options/config.ts';
import { configOfLanguage } from '../source/options/language-config.ts';
import { type NavItem, OWN_PAGE, type Records } from '../tree/core/records.ts';
import type { IncludeReader } from '../tree/texts/included-files.ts';

// Reads the option `nav`, from a list in meta.yaml or from a Markdown file.

/** The keys of an entry that is not written as `Label: target`. */
export const LONG_FORM_KEYS = ['page', 'url', 'title', 'children'];
const FORMS =
  'Write "a.md", "Label: a.md", "Label:" with a list below it, or { page: a.md, title: Label, children: [] }.';

/** Converts the entries of a list. An invalid one is reported and left out. */
export function itemsOfList(
  list: readonly unknown[],
  placeOf: (path: ValuePath) => Place,
  problems: Problems,
): NavItem[] {
  const readItem = (value: unknown, path: ValuePath): NavItem[] => {
    const place = placeOf(path);
    const invalid = (message: Message): never[] => {
      problems.error('invalid-option', place, msg`an entry of "nav" ${message}`);
      return [];
    };
    const itemOf = (label: unknown, target: unknown, children: unknown, key: string): NavItem[] => {
      const isText = (each: unknown): boolean => each === undefined || textOf(each) !== null;
      if (!isText(label) || !isText(target) || !Array.isArray(children)) return invalid(`cannot be read. ${FORMS}`);
      if (target === undefined && (label === undefined || children.length === 0))
        return invalid(`needs a page, or a title and children. ${FORMS}`);
      const inner = children.flatMap((child, index) => readItem(child, [...path, key, index]));
      return [{ label: textOf(label), target: textOf(target), children: inner, place }];
    };
    if (!isData(value)) return itemOf(undefined, value, [], '');
    const keys = Object.keys(value);
    const [label = ''] = keys;
    if (keys.length === 1 && !LONG_FORM_KEYS.includes(label)) {
      const inner = value[label];
      return Array.isArray(inner) ? itemOf(label, undefined, inner, label) : itemOf(label, inner, [], label);
    }
    const unknown = keys.find((key) => !LONG_FORM_KEYS.includes(key));
    if (keys.every((key) => !LONG_FORM_KEYS.includes(key)) && keys.length > 1)
      return invalid(`has several labels. Put "- " before "${keys[1]}".`);
    if (unknown !== undefined)
      return invalid(msg`has the unknown key "${unknown}".${didYouMean(unknown, LONG_FORM_KEYS, FORMS)}`);
    const { url, page = url, title, children }: Data = value;
    return itemOf(title, page, children ?? [], 'children').map((item) => ({ ...item, isLink: url !== undefined }));
  };
  return list.flatMap((value, index) => readItem(value, [index]));
}

/** The paths in a Markdown file of links start at its folder, which is given from the content folder. */
export function pathInNavFile(folder: string, url: string): string {
  return isExternal(url) || /^[/#]/.test(url) ? url : posix.join(folder, url);
}

/** Converts the links of such a file. */
function itemsOfLinks(links: readonly ListedLink[], label: string, folder: string): NavItem[] {
  return links.map((link) => {
    const { url, line } = link;
    const isRest = url === null && link.label === '...';
    return {
      label: (!isRest && link.label) || null,
      target: isRest ? link.label : url && pathInNavFile(folder, url),
      children: itemsOfLinks(link.children, label, folder),
      place: at(label, line),
    };
  });
}

/** The navigation of each language that has its own, and the labels of the files that they were read from. */
export function readNavs(
  config: Config,
  readFile: IncludeReader,
  problems: Problems,
): { navs: Records['navs']; navFiles: Set<string> } {
  const [navs, navFiles] = [new Map<string, NavItem[]>(), new Set<string>()];
  const lineOf = lazy(() => lineFinder(config.metaText));
  const { content, metaLabel, languages } = config;

  const fromFile = (typed: string, own: Config): NavItem[] | undefined => {
    const path = typed.normalize('NFC').replaceAll('\\', '/');
    const label = [content.label, '.'].map((folder) => posix.join(folder, path)).find((each) => readFile(each));
    const file = label === undefined ? null : readFile(label);
    if (label === undefined || !file || 'refusal' in file) {
      const cause = file && 'refusal' in file ? file.refusal : `it is not in ${content.label}/`;
      const message = `option "nav" cannot read "${typed}" because ${cause}. Correct the path.`;
      problems.error('invalid-option', placeInMeta(own, 'nav'), message);
      return undefined;
    }
    // A directory's own page may list the navigation too, and stays a page.
    if (!OWN_PAGE.test(label)) navFiles.add(label);
    problems.addNotes(label, file.notes);
    const items = itemsOfLinks(parseLinkList(file.text), label, posix.relative(content.label, folderOf(label)));
    if (items.length === 0)
      problems.warn(
        'invalid-option',
        at(label),
        'the option "nav" refers to this file, but the file has no list of links. Add a Markdown list of links.',
      );
    return items;
  };

  for (const [index, language] of (languages.length > 0 ? languages : [null]).entries()) {
    const own = language ? configOfLanguage(config, language) : config;
    const isOverride = language?.options.nav !== undefined;
    if (own.nav === null || (index > 0 && !isOverride)) continue;
    const start = isOverride ? ['gen', 'languages', own.language, 'gen', 'nav'] : ['gen', 'nav'];
    const placeOf = (path: ValuePath): Place => (metaLabel ? at(metaLabel, lineOf()([...start, ...path])) : NOWHERE);
    const items = typeof own.nav === 'string' ? fromFile(own.nav, own) : itemsOfList(own.nav, placeOf, problems);
    if (items?.length) navs.set(own.language, items);
  }
  return { navs, navFiles };
}
