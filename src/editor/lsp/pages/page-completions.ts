import { posix } from 'node:path';
import type { CompletionItem, CompletionList } from 'vscode-languageserver';
import { fileNameOf, folderOf, withoutExtension } from '../../../base/locations.ts';
import { decodePath, isExternal } from '../../../base/url-paths.ts';
import { countOf } from '../../../base/wording.ts';
import { CALLOUT_KINDS } from '../../../markdown/calls/callout-kinds.ts';
import { HOOK } from '../../../markdown/calls/hooks.ts';
import { leadingHeadingsOf } from '../../../markdown/document.ts';
import { argumentsReadBy } from '../../../theme/analysis.ts';
import { BUILT_IN_THEME } from '../../../theme/theme-files.ts';
import type { Entry } from '../../../tree/core/entry.ts';
import type { Tree } from '../../../tree/core/tree.ts';
import { COVER_KEYS } from '../../../tree/links/covers.ts';
import { versionIn } from '../../../tree/links/entry-index.ts';
import { IMAGE_FILE } from '../../../tree/links/media.ts';
import { resolve } from '../../../tree/links/resolver.ts';
import { componentFor } from '../../../tree/texts/component-names.ts';
import { headingsOf } from '../../../tree/texts/plan.ts';
import { destinationOfEntry, labelInContent } from '../../references/destinations.ts';
import { leadsTo, needsQuotes } from '../../references/respelling.ts';
import { escapePath, usualSpellings } from '../../references/spellings.ts';
import { lsp } from '../library.ts';
import { bestMatches, completionList, type EditorRequest, originOfFile, ownFirst } from '../request.ts';
import { type TypedValue, valueBefore } from './front-matter.ts';

/** A request, with the page that its references start from. */
interface PageRequest extends EditorRequest {
  from: Entry;
}

/** The pages of a language, and those of the first language that it has no translation of. */
function linkablePages(tree: Tree): Entry[] {
  const { first, pages } = tree;
  return first === tree ? pages : pages.concat(first.pages.filter((page) => versionIn(tree, page) === page));
}

function withSource(entries: readonly Entry[], except: Entry): Entry[] {
  return entries.filter(
    (entry) => entry.stem !== null && entry !== except && (entry.page || entry.file || entry.parent),
  );
}

/** Pages by a name that leads to each from here: its title if that is enough, and else its file's name or its path. */
function nameItems({ from, file }: PageRequest, form: 'wikilink' | 'embed' | 'parent', word: string): CompletionItem[] {
  const [pages, { files }] = [form === 'parent' ? from.tree.pages : linkablePages(from.tree), from.tree];
  const entries = withSource(
    form === 'parent' ? pages : form === 'embed' ? files.concat(pages) : pages.concat(files),
    from,
  );
  const { Reference, File } = lsp().CompletionItemKind;
  return bestMatches(entries, word, ({ facts, stem }) => [facts.title, stem ?? '']).flatMap((entry) => {
    const to = { label: file.label, from, destination: destinationOfEntry(entry) };
    const isUsable = (spelling: string): boolean =>
      !/[[\]|]/.test(spelling) && leadsTo({ form, typed: '', id: '' }, { path: '', spelling }, to);
    const own = entry.facts.hasOwnTitle || entry.file ? entry.facts.title : fileNameOf(entry.stem ?? '');
    const label = isUsable(own) ? own : usualSpellings(form, '', to).find(isUsable);
    const detail = to.destination.label ?? undefined;
    return label === undefined
      ? []
      : {
          label,
          kind: entry.file ? File : Reference,
          detail,
          filterText: `${label} ${entry.facts.title} ${entry.stem}`,
        };
  });
}

function headingItems(page: Entry | null | undefined, by: 'id' | 'title'): CompletionItem[] {
  const headings = page?.page
    ? [...(page.facts.showsHeading ? leadingHeadingsOf(page.document) : []), ...headingsOf(page)]
    : [];
  return headings.map(({ id, title, level }) => {
    const label = by === 'id' || /[[\]|#]/.test(title) ? id : title;
    return {
      label,
      kind: lsp().CompletionItemKind.Field,
      detail: `${'#'.repeat(level)} ${title}`,
      filterText: `${label} ${title}`,
    };
  });
}

function urlItems(
  { from: { tree } }: PageRequest,
  word: string,
  isWanted: (path: string) => boolean,
): CompletionItem[] {
  const titles = new Map<string, string | undefined>();
  for (const { allPages, files } of new Set([tree, ...tree.trees]))
    for (const { address, title } of allPages.concat(files)) titles.set(address.path, title);
  for (const [path, { label }] of tree.records.publicFiles)
    if (!label.startsWith(BUILT_IN_THEME.label)) titles.set(path, undefined);
  return bestMatches([...titles.keys()].filter(isWanted), decodePath(word), (path) => [path]).map((label) => ({
    label,
    detail: titles.get(label),
    kind: lsp().CompletionItemKind.File,
    insertText: escapePath('link', label),
  }));
}

/** Source paths from the file's folder. After a slash they are those below that folder, and else those of the whole site. */
function pathItems(request: PageRequest, word: string, { isImage = false, isEscaped = true } = {}): CompletionItem[] {
  const { from, file } = request;
  const isWanted = (path: string): boolean => !isImage || IMAGE_FILE.test(path);
  if (isExternal(word)) return [];
  if (word.startsWith('/')) return urlItems(request, word, isWanted);
  const { tree } = from;
  const typedFolder = word.slice(0, word.lastIndexOf('/') + 1);
  const own = folderOf(file.label.normalize('NFC'));
  const folder = posix.relative(tree.config.content.label, posix.join(own, decodePath(typedFolder)));
  const prefix = folder === '' || folder.startsWith('..') ? '' : `${folder}/`;
  const [near, far]: [Entry[], Entry[]] = [[], []];
  for (const entry of linkablePages(tree).concat(tree.files)) {
    const path = (entry.file || (entry.page && !entry.page.isStub)) && entry !== from ? entry.sourcePath : null;
    if (path && isWanted(path) && (typedFolder === '' || path.startsWith(prefix)))
      (path.startsWith(prefix) ? near : far).push(entry);
  }
  const namesOf = ({ sourcePath, title }: Entry): string[] => [fileNameOf(sourcePath ?? ''), sourcePath ?? '', title];
  return bestMatches(near.concat(far), decodePath(word.slice(typedFolder.length)), namesOf).map((entry) => {
    const relative = posix.relative(own, labelInContent(tree, entry.sourcePath ?? ''));
    const label = word.startsWith('./') && !relative.startsWith('../') ? `./${relative}` : relative;
    const insertText = isEscaped ? escapePath('link', label) : label;
    const filterText = `${typedFolder}${fileNameOf(label)} ${label} ${entry.title}`;
    return { label, insertText, filterText, detail: entry.title, kind: lsp().CompletionItemKind.File };
  });
}

function componentItems({ snapshot: { theme } }: PageRequest): CompletionItem[] {
  const kind = lsp().CompletionItemKind.Function;
  const components = ownFirst(theme.components).filter(([name]) => !name.startsWith(HOOK));
  return [
    ...components.map(([label, file]) => ({ label, kind, detail: file.label })),
    ...[...CALLOUT_KINDS].map((label) => ({ label, kind, detail: 'a callout' })),
  ];
}

/** The arguments that a component's template reads. Those of `include` are read by gen itself. */
function argumentItems({ snapshot: { theme, tree } }: PageRequest, name: string): CompletionItem[] {
  const call = { name, args: {}, source: null, typed: ['', ''] as const, line: 1 };
  const component = componentFor(call, tree.records.components)?.component ?? '';
  const file = theme.components.get(component);
  const names = component === 'include' ? INCLUDE_ARGUMENTS : file ? argumentsReadBy(file, theme.partials) : [];
  return names
    .filter((each) => !/^\d/.test(each))
    .map((each) => ({ label: `${each}=`, kind: lsp().CompletionItemKind.Property }));
}

function valueItems(request: PageRequest, { key, word }: TypedValue): CompletionItem[] {
  const { from, snapshot } = request;
  const { EnumMember, Module } = lsp().CompletionItemKind;
  if (key === 'parents' || key === 'parent') return nameItems(request, 'parent', word);
  if (COVER_KEYS.includes(key)) return pathItems(request, word, { isImage: true, isEscaped: false });
  if (key === 'layout') {
    const layouts = [...snapshot.theme.layouts].filter(([name]) => name !== 'base');
    return layouts.map(([label, file]) => ({ label, kind: Module, detail: file.label }));
  }
  const taxonomy =
    from.tree.taxonomies.get(key) ??
    (/^(?:keywords|categor(?:y|ies))$/.test(key) ? from.tree.taxonomies.get('tags') : undefined);
  // A term that only this page has is most likely the one that is being typed.
  const terms = taxonomy?.children.filter(({ children }) => children.some((page) => page !== from)) ?? [];
  const byUse = terms.sort((left, right) => right.children.length - left.children.length);
  return bestMatches(byUse, word, ({ title }) => [title]).map(({ title, children }) => ({
    label: title,
    kind: EnumMember,
    detail: countOf(children.length, 'page'),
  }));
}

type Completer = (request: PageRequest, word: string, captured: string) => CompletionItem[];

const INCLUDE_ARGUMENTS = ['lines', 'region', 'language', 'title', 'mark'];

/** What follows the cursor and still belongs to a name in a wikilink, to a URL, or to any other word. */
const [REST_OF_NAME, REST_OF_URL, REST_OF_WORD] = [/^[^[\]|#]*(?=\]\]|[|#])/, /^[^\s()<>#"']*/, /^[\p{L}\p{N}_./-]*/u];
const BEFORE_URL = String.raw`(?:\]\(<?|^ {0,3}\[[^^\]]+\]: +|\b(?:href|src|link|poster|image)=["'])`;
const BEFORE_CALL = String.raw`(?:(?:\{\{[<%]|\{%)\s*|^\s*:{3,}(?: +|(?=\w)))`;

/** What may be typed after the text before the cursor. The group `word` is what a completion replaces. */
const COMPLETERS: readonly [before: RegExp, rest: RegExp, complete: Completer][] = [
  [
    /\[\[([^[\]|#]*)#(?:[^[\]|]*#)?(?<word>[^[\]|#]*)$/,
    REST_OF_NAME,
    ({ from }, _, name) => headingItems(resolve('wikilink', name, from).target?.entry, 'title'),
  ],
  [
    /(!?)\[\[(?<word>[^[\]|#]*)$/,
    REST_OF_NAME,
    (request, word, bang) => nameItems(request, bang ? 'embed' : 'wikilink', word),
  ],
  [
    new RegExp(String.raw`${BEFORE_URL}([^\s()<#"']*)#(?<word>[^\s()"']*)$`),
    REST_OF_URL,
    ({ from }, _, path) => headingItems(resolve('link', path, from).target?.entry, 'id'),
  ],
  [/!\[[^\]]*\]\(<?(?<word>[^\s()<]*)$/, REST_OF_URL, (request, word) => pathItems(request, word, { isImage: true })],
  [
    new RegExp(String.raw`${BEFORE_URL}(?<word>[^\s()<"']*)$`),
    REST_OF_URL,
    (request, word) => pathItems(request, word),
  ],
  [
    new RegExp(String.raw`${BEFORE_CALL}(?:include|ref|relref)\s+"(?<word>[^"]*)$`),
    /^[^"#]*(?=["#])/,
    (request, word) => pathItems(request, word, { isEscaped: false }),
  ],
  [new RegExp(String.raw`${BEFORE_CALL}\/?(?<word>[\w/-]*)$`), /^[\w-]*/, componentItems],
  [
    new RegExp(String.raw`${BEFORE_CALL}([\w/-]+)\s(?:[^">%]|"[^"]*")*?(?<=\s)(?<word>[\w-]*)$`),
    /^[\w-]*/,
    (request, _, name) => argumentItems(request, name),
  ],
];

/** Completions in a page, or in a `_data.yaml`. */
export function completePage(given: EditorRequest): CompletionList | null {
  const { file, offset, snapshot } = given;
  const request = { ...given, from: originOfFile(file.label, snapshot.tree) };
  const line = file.text.slice(Math.max(file.lineAround(offset)[0], offset - 500), offset);
  for (const [pattern, rest, complete] of COMPLETERS) {
    const match = pattern.exec(line);
    const word = match?.groups?.word;
    if (word !== undefined) return completionList(request, word, rest, complete(request, word, match?.[1] ?? ''));
  }
  const value = valueBefore(file.text, offset, withoutExtension(fileNameOf(file.label)) === '_data');
  if (!value) return null;
  const quoted = ({ label, ...item }: CompletionItem): CompletionItem => ({
    ...item,
    label,
    insertText: value.isQuoted || !needsQuotes(label) ? label : JSON.stringify(label),
  });
  return completionList(request, value.word, REST_OF_WORD, valueItems(request, value).map(quoted));
}
