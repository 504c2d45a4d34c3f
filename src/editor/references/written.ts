import { extensionOf } from '../../base/locations.ts';
import { NOWHERE, Problems } from '../../base/problems.ts';
import { itemsOfList } from '../../load/nav-option.ts';
import { formatOf } from '../../load/page-formats.ts';
import type { Slot } from '../../markdown/document.ts';
import { type ListedLink, parseLinkList } from '../../markdown/link-list.ts';
import { parsePage } from '../../markdown/page.ts';
import { wikilinkAt } from '../../markdown/syntax/wikilinks.ts';
import { canonicalKey, type Data, isData, KNOWN_KEYS, textOf, textsOf, valueInAnyCase } from '../../source/fields.ts';
import { DATA_EXTENSIONS, readSettings } from '../../source/formats/data-file.ts';
import { readGlobs } from '../../source/options/option-readers.ts';
import type { NavItem } from '../../tree/core/records.ts';
import type { Tree } from '../../tree/core/tree.ts';
import { WIKILINK } from '../../tree/links/entry-index.ts';
import { MARKDOWN_LINK_URL, urlsIn } from '../../tree/links/page-references.ts';
import { componentFor } from '../../tree/texts/component-names.ts';
import { includesIn } from '../../tree/texts/included-files.ts';

// Lists the references in what gen has parsed. Nothing here resolves them.

/**
 * What a reference is written as, which decides how it resolves. A `value` is any other string in data, and may be no
 * reference at all. A `path` is the part of a glob or a pattern before its first wildcard.
 */
export type ReferenceForm =
  | ('link' | 'wikilink' | 'embed' | 'ref' | 'include' | 'parent' | 'value')
  | ('menu' | 'nav' | 'navLink' | 'order' | 'redirect' | 'urlKey' | 'path');

/** A reference as the parser read it. */
export interface WrittenReference {
  form: ReferenceForm;
  typed: string;
  /** Its position among the references of its file. Rewriting references does not change it. */
  id: string;
  /** Whether it is a whole value in data or in a call, and so may need quotes. */
  isValue?: boolean;
  /** In `meta.yaml`, the language whose settings it is in. */
  language?: string;
}

const URL_ARGUMENTS = /^(?:src|href|url|link|attrlink|poster|image|img)$/;
/** These are shown as text, even if they look like a file name. */
const TEXT_KEYS = /(?:title|label|name|alt|caption|summary)$/i;

function inString(text: string, id: string, form: ReferenceForm): WrittenReference[] {
  const urls = text.includes('](') && text.match(MARKDOWN_LINK_URL);
  if (urls) return urls.map((typed, index) => ({ form: 'link', typed, id: `${id}.${index}` }));
  const name = form === 'value' ? wikilinkAt(text.trim(), 0)?.target : WIKILINK.exec(text.trim())?.[1]?.trim();
  if (name) return [{ form: form === 'value' ? 'wikilink' : form, typed: name, id }];
  return text.length > 500 ? [] : [{ form, typed: text.trim(), id, isValue: true }];
}

function inValue(value: unknown, id: string): WrittenReference[] {
  if (typeof value === 'string') return inString(value, id, 'value');
  const entries = Array.isArray(value) || isData(value) ? Object.entries(value) : [];
  return entries.flatMap(([key, inner]) => (TEXT_KEYS.test(key) ? [] : inValue(inner, `${id}.${key}`)));
}

function allOf(form: ReferenceForm, texts: readonly string[], id: string): WrittenReference[] {
  return texts.map((typed, index) => ({ form, typed, id: `${id}.${index}`, isValue: true }));
}

function inCascades(cascades: unknown, id: string, tree: Tree): WrittenReference[] {
  return [cascades]
    .flat()
    .filter(isData)
    .flatMap(({ _target, target = _target, ...values }, index) => [
      ...allOf('path', isData(target) ? textsOf(target.path) : [], `${id}.${index}.target`),
      ...referencesInData(values, tree, `${id}.${index}.`),
    ]);
}

/** The references in one key of front matter or of a `_data.yaml`. */
export function referencesInKey(key: string, value: unknown, tree: Tree, id = key): WrittenReference[] {
  const known = canonicalKey(key);
  if (known === 'parents' || known === 'parent')
    return textsOf(value).flatMap((text, index) => inString(text, `${id}.${index}`, 'parent'));
  if (key === 'cascade') return inCascades(value, id, tree);
  const isText = KNOWN_KEYS.has(known) || TEXT_KEYS.test(key) || tree.config.taxonomies.includes(key);
  return isText ? [] : inValue(value, id);
}

function referencesInData(data: Data, tree: Tree, prefix = ''): WrittenReference[] {
  return Object.entries(data).flatMap(([key, value]) => referencesInKey(key, value, tree, prefix + key));
}

function inSlot(slot: Slot, id: string, { records }: Tree): WrittenReference[] {
  const listed = (form: ReferenceForm, texts: readonly string[]): WrittenReference[] =>
    texts.map((typed, index) => ({ form, typed, id: `${id}.${index}` }));
  if (slot.kind === 'wikilink') return listed(slot.isEmbed ? 'embed' : 'wikilink', [slot.target]);
  const included = includesIn(slot, records).map(({ path }) => path);
  if (included.length > 0) return listed('include', included);
  if (slot.kind !== 'call') return listed('link', 'pieces' in slot && slot.pieces ? [] : urlsIn(slot));
  const component = componentFor(slot, records.components)?.component ?? '';
  if (component === 'ref') return allOf('ref', textsOf(slot.args[0] ?? slot.args.path), id);
  const takesFile = /^(?:figure|video)$/.test(component);
  const isBuiltIn = records.components.get(component)?.isBuiltIn;
  return Object.entries(slot.args).flatMap(([key, value]) => {
    if (URL_ARGUMENTS.test(key) || (takesFile && /^(?:0|path)$/.test(key)))
      return allOf('link', textsOf(value), `${id}.${key}`);
    return isBuiltIn ? [] : inValue({ [key]: value }, id);
  });
}

/** The references in a page's front matter and text. Those in its comments are left out. */
export function referencesInPage(data: Data, slots: readonly Slot[], tree: Tree): WrittenReference[] {
  return [...referencesInData(data, tree), ...slots.flatMap((slot, index) => inSlot(slot, `#${index}`, tree))];
}

function targetsOf(items: readonly NavItem[]): string[] {
  return items.flatMap(({ target, children }) => [...(target === null ? [] : [target]), ...targetsOf(children)]);
}

function inMenu(items: unknown, id: string): WrittenReference[] {
  return (Array.isArray(items) ? items.filter(isData) : []).flatMap(({ url, children }, index) => [
    ...allOf('menu', textsOf(url), `${id}.${index}.url`),
    ...inMenu(children, `${id}.${index}`),
  ]);
}

function inOptions(options: Data, prefix: string, tree: Tree): WrittenReference[] {
  const option = (name: string): unknown => valueInAnyCase(options, name);
  const mapOf = (name: string): Data => [option(name)].find(isData) ?? {};
  const nav = option('nav');
  const listed = Array.isArray(nav) ? targetsOf(itemsOfList(nav, () => NOWHERE, new Problems())) : [];
  const globs = ['ignore', 'datafiles'].flatMap((name) => readGlobs(option(name)));
  const paths = [...globs, ...Object.keys(mapOf('permalinks')), ...textsOf([option('newposts'), textOf(nav)])];
  return [
    ...allOf('nav', listed, `${prefix}nav`),
    ...allOf('order', textsOf(option('order')), `${prefix}order`),
    ...allOf('urlKey', Object.keys(mapOf('urls')), `${prefix}urls`),
    ...allOf('path', paths, `${prefix}paths`),
    ...inCascades(option('cascade'), `${prefix}cascade`, tree),
    ...Object.entries(mapOf('redirects')).flatMap(([old, target]) => allOf('redirect', textsOf(target), prefix + old)),
    ...Object.entries(mapOf('languages')).flatMap(([language, own]) =>
      (isData(own) ? inMeta(own, `${language}:`, tree) : []).map((each) => ({ ...each, language })),
    ),
  ];
}

function inMeta({ gen, menu, ...rest }: Data, prefix: string, tree: Tree): WrittenReference[] {
  return [
    ...(isData(gen) ? inOptions(gen, `${prefix}gen.`, tree) : []),
    ...inMenu(menu, `${prefix}menu`),
    ...referencesInData(rest, tree, prefix),
  ];
}

function urlsOf(links: readonly ListedLink[]): string[] {
  return links.flatMap(({ url, children }) => [...(url === null ? [] : [url]), ...urlsOf(children)]);
}

/** The references in a Markdown file that the option `nav` reads. */
export function referencesInNavFile(text: string): WrittenReference[] {
  return urlsOf(parseLinkList(text)).map((typed, index) => ({ form: 'navLink', typed, id: `nav ${index}` }));
}

/** The labels of the files that the option `nav` reads. */
export function navFilesOf({ records, config }: Tree): Set<string> {
  const labels = [...records.navs.values()].flatMap((items) => items[0]?.place.path ?? []);
  return new Set(labels.filter((label) => label !== config.metaLabel));
}

/** Parses a text as the file with a label, and lists its references. */
export function referencesInText(text: string, label: string, tree: Tree): WrittenReference[] {
  const bytes = Buffer.from(text);
  const isSettings = DATA_EXTENSIONS.has(extensionOf(label));
  const page =
    isSettings && formatOf(label) !== 'toml'
      ? null
      : parsePage({ bytes, format: formatOf(label) }, tree.records.markdown);
  if (page && !/(?:^|\/)_data\.[^/]+$/i.test(label)) {
    const ofNav = navFilesOf(tree).has(label) ? referencesInNavFile(text) : [];
    return [...referencesInPage(page.data, page.document.slots, tree), ...ofNav];
  }
  const { data } = readSettings({ path: label, label, location: '', bytes }, new Problems());
  return label === tree.config.metaLabel ? inMeta(data, '', tree) : referencesInData(data, tree);
}
