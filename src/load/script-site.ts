import { pathIn } from '../base/locations.ts';
import type { Place } from '../base/problems.ts';
import { decodePath, isExternal, isSafePath, withLanguagePrefix } from '../base/url-paths.ts';
import { type Document, EMPTY_DOCUMENT } from '../markdown/document.ts';
import { without } from '../markdown/hidden-text.ts';
import { parseMarkdown } from '../markdown/parser.ts';
import { canonicalKey, type Data, isData, isTextKey, setValue, textOf } from '../source/fields.ts';
import type { SourceFile } from '../source/files/read.ts';
import { placeInModule } from '../source/modules/modules.ts';
import { slugify } from '../source/names.ts';
import { PageDate } from '../source/page-date.ts';
import { type AddedFile, copyOfPage, type PageRecord, type Records } from '../tree/core/records.ts';
import { entryOf, Node } from '../tree/node.ts';

/** A page for `site.addPage`. Any further key is front matter: `date`, `tags`, `parents`, `permalink` and so on. */
export interface NewPage {
  /** Its file name without the extension. Slashes create folders. Defaults to the slug of its title. */
  name?: string | number;
  title?: string;
  layout?: string;
  /** Its body. */
  markdown?: string;
  /** More front matter. The top-level keys take precedence. */
  data?: object;
  [key: string]: unknown;
}

/** A page that a script has added. It can be passed to `set`, and to `addPage` as a parent. */
export interface AddedPage {
  readonly sourcePath: string;
}

/** What a script can do to the site. Templates, and scripts in deeper folders, see its changes. */
export interface ScriptSite {
  readonly root: Node;
  readonly meta: Readonly<Data>;
  /** Sets values on a page, as if they were in its front matter. */
  set(page: Node | AddedPage, values: object): void;
  /** Adds a page below another, as if it were a file there. */
  addPage(parent: Node | AddedPage, page: NewPage): AddedPage;
  /** Publishes a file at a path from the site's root. */
  addFile(path: string, content: string | Uint8Array): void;
}

/** The default export of a `*.gen.js` file. `dir` is the directory that contains the file. */
export type Script = (dir: Node, site: ScriptSite) => void | Promise<void>;

/** The pages and files of a site, as scripts have left them so far. */
export interface ScriptChanges {
  pages: PageRecord[];
  files: AddedFile[];
  /** The index in `pages` of each record, and of the records that it replaced. */
  positions: Map<PageRecord | AddedPage, number>;
}

/** A deep copy, which the script cannot change later. Dates and tags become strings, as in front matter. */
function plainCopy(value: unknown, isText: boolean, depth = 0): unknown {
  if (isText && value instanceof Node) return value.title;
  if (depth > 100) throw new TypeError('a value contains itself. Pass data without circular references.');
  if (value instanceof Date || value instanceof PageDate) return value.toJSON();
  if (Array.isArray(value)) return value.map((item) => plainCopy(item, isText, depth + 1));
  if (!isData(value)) return value;
  const copy: Data = {};
  for (const [key, inner] of Object.entries(value)) setValue(copy, key, plainCopy(inner, isText, depth + 1));
  return copy;
}

function asReference(value: unknown): unknown {
  const sourcePath = (value as Partial<AddedPage> | null)?.sourcePath;
  return typeof sourcePath === 'string' ? `@/${sourcePath}` : value;
}

function asFrontMatter(values: object): Data {
  const data: Data = {};
  for (const [typedKey, value] of Object.entries(values)) {
    const key = canonicalKey(typedKey);
    if (value === undefined) continue;
    const isParents = key === 'parents' || key === 'parent';
    setValue(data, key, isParents ? [value].flat().map(asReference) : plainCopy(value, isTextKey(key)));
  }
  return data;
}

/** A page that has no source file. */
export function scriptedPage(
  path: string,
  data: Data,
  markdown: string,
  document: Document,
  place: () => Place,
): PageRecord {
  const { notes } = document;
  return {
    path,
    isToml: false,
    isStub: false,
    isScripted: true,
    isUnreadable: false,
    wasText: false,
    data,
    document,
    notes,
    markdown: () => without(markdown, document.cuts),
    parseWithLines: () => null,
    placeOfLine: place,
    placeOfKey: place,
  };
}

/** Whether a page's name stays inside its folder. */
export function isPageName(name: string): boolean {
  return isSafePath(name) && !name.split('/').includes('');
}

/** The record of a page that a script or `pagesFrom` adds. */
export function newPageRecord(
  path: string,
  { name, markdown, data, ...values }: NewPage,
  records: Records,
  place: () => Place,
): PageRecord {
  const text = textOf(markdown) === null ? '' : String(markdown);
  // A column may be called "data".
  const inner = typeof data === 'object' ? (data ?? {}) : { data };
  const frontMatter = { ...asFrontMatter(inner), ...asFrontMatter(values) };
  return scriptedPage(path, frontMatter, text, parseMarkdown({ text }, records.markdown), place);
}

function withValues(page: PageRecord, values: Data, place: () => Place): PageRecord {
  return copyOfPage(page, {
    data: { ...page.data, ...values },
    placeOfKey: (key, value) => (Object.hasOwn(values, key) ? place() : page.placeOfKey(key, value)),
  });
}

/** The `site` argument of one script. It records the script's calls in `changes`. */
export function createScriptSite(root: Node, script: SourceFile, changes: ScriptChanges): ScriptSite {
  const { tree } = entryOf(root);
  const { pages, files, positions } = changes;
  const callerPlace = (): (() => Place) => {
    // Only the script's own frame is needed, and each frame costs time in a loop over thousands of pages.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 4;
    const call = new Error();
    Error.stackTraceLimit = stackTraceLimit;
    return () => placeInModule(script, call);
  };
  const add = (page: PageRecord, handle: PageRecord | AddedPage = page): number => {
    positions.set(page, pages.length).set(handle, pages.length);
    return pages.push(page) - 1;
  };
  const stemOf = (page: unknown, method: string): string => {
    const entry = page instanceof Node ? entryOf(page) : null;
    if (entry && entry.stem !== null && !entry.file) return entry.stem;
    if (positions.has(page as AddedPage)) return (page as AddedPage).sourcePath.slice(0, -'.md'.length);
    const actual = entry ? `a node of type ${entry.type}` : String(page);
    throw new TypeError(`site.${method} needs a directory or a page as its first argument, but got ${actual}.`);
  };

  return Object.freeze({
    root,
    meta: tree.config.meta,
    set(target: Node | AddedPage, values: object): void {
      const stem = stemOf(target, 'set');
      if (typeof values !== 'object' || values === null) {
        throw new TypeError('site.set needs an object as its second argument, such as { series: "A" }.');
      }
      const place = callerPlace();
      const handle = (target instanceof Node && entryOf(target).page) || (target as AddedPage);
      const stub = (): PageRecord => ({
        ...scriptedPage(pathIn(stem, '_index.md'), {}, '', EMPTY_DOCUMENT, place),
        isStub: true,
      });
      const position = positions.get(handle) ?? add(stub(), handle);
      const changed = withValues(pages[position] as PageRecord, asFrontMatter(values), place);
      pages[position] = changed;
      positions.set(changed, position);
    },
    addPage(parent: Node | AddedPage, page: NewPage = {}): AddedPage {
      const folder = stemOf(parent, 'addPage');
      const fileName = textOf(page.name)?.normalize('NFC') ?? slugify(textOf(page.title) ?? '');
      if (fileName === '') throw new TypeError('site.addPage needs a page with a name or a title.');
      if (!isPageName(fileName)) {
        const remedy = 'Remove any "..", backslashes, and leading or trailing slashes.';
        throw new TypeError(`the page name "${fileName}" points outside its folder. ${remedy}`);
      }
      const handle = Object.freeze({ sourcePath: pathIn(folder, `${fileName}.md`) });
      add(newPageRecord(handle.sourcePath, page, tree.records, callerPlace()), handle);
      return handle;
    },
    addFile(typedPath: string, content: string | Uint8Array): void {
      const path = `/${decodePath(String(typedPath))}`.replace(/\/{2,}/g, '/');
      if (typeof typedPath !== 'string' || isExternal(typedPath) || !isSafePath(path)) {
        throw new TypeError(`the path "${typedPath}" points outside the site. Use a path such as /books.json.`);
      }
      if (typeof content !== 'string' && !(content instanceof Uint8Array)) {
        throw new TypeError(
          'site.addFile needs a string or a Uint8Array as its second argument. For data, pass JSON.stringify(data).',
        );
      }
      files.push({
        path: withLanguagePrefix(tree.config.prefix, path),
        content: typeof content === 'string' ? content : Buffer.from(content),
        place: callerPlace()(),
      });
    },
  });
}
