import { posix } from 'node:path';
import { getOrInsert } from '../../../base/collections.ts';
import { fileNameOf, folderOf, withoutExtension } from '../../../base/locations.ts';
import type { Data } from '../../../source/fields.ts';
import { cleanFolder, isInside, prefixesOf, subpath, tryRegExp } from '../../paths.ts';
import type { Project } from '../../project.ts';
import { Settings } from '../../settings.ts';
import { type HugoLanguage, taxonomiesOf } from './config.ts';
import { type Mount, mountsOf } from './mounts.ts';
import { matchesTarget } from './targets.ts';

/** A page as Hugo sees it. */
export interface HugoPage {
  language: HugoLanguage;
  /** Its path in Hugo's content, without language, extension and `index`. */
  path: string;
  kind: 'home' | 'section' | 'taxonomy' | 'term' | 'page';
  /** Its front matter, with what it gets from cascades. */
  data: Settings;
}

const INDEX_PAGE = /^index\.(?:[\w-]+\.)?(?:md|markdown|html?)$/;

/** The content as Hugo assembles it from mounts, bundles and cascades. */
export class HugoContent {
  readonly mounts: readonly Mount[];
  readonly #project: Project;
  readonly #site: Settings;
  readonly #languages: readonly HugoLanguage[];
  readonly #ignored: RegExp[];
  readonly #sections = new Map<string, Settings | null>();

  constructor(project: Project, configFile: string, site: Settings, languages: readonly HugoLanguage[]) {
    [this.#project, this.#site, this.#languages] = [project, site, languages];
    this.mounts = mountsOf(site, languages, 'content').filter(({ source }) => project.has(source));
    const patterns = site.texts('ignoreFiles').map((source) => tryRegExp(source));
    if (patterns.includes(null)) project.mayHidePages(configFile, 'ignoreFiles');
    this.#ignored = patterns.filter((pattern) => pattern !== null);
  }

  /** The mount that has a file or a folder, and its path in the content. Null if it is excluded. */
  placeOf(path: string, isFolder = false): { mount: Mount; path: string } | null {
    const mounts = this.mounts.filter((mount) => (isFolder ? isInside(mount.source, path) : mount.has(path)));
    const [mount] = mounts.sort((left, right) => right.source.length - left.source.length);
    if (!mount || this.#ignored.some((pattern) => pattern.test(`/${path}`) || pattern.test(path))) return null;
    return {
      mount,
      path: cleanFolder(posix.join(mount.target, subpath(mount.source, path) ?? '')).replace(/^\.$/, ''),
    };
  }

  /** The files in a folder of the content whose names match, from all mounts of a language. */
  #find(folder: string, name: RegExp, language: HugoLanguage): string[] {
    return this.mounts.flatMap(({ source, target, language: own, has }) => {
      const inner = target === '' ? folder : subpath(target, folder);
      const isShared = own === language || own === this.#languages[0];
      const names = inner === null || !isShared ? [] : this.#project.list(posix.join(source, inner));
      return names.flatMap((each) => (name.test(each) ? posix.join(source, inner ?? '', each) : [])).filter(has);
    });
  }

  /** The front matter of a folder's `_index` page, in a language if it has that. Null if it has no such page. */
  sectionAt(folder: string, language: HugoLanguage): Settings | null {
    return getOrInsert(this.#sections, `${language.key} ${folder}`, () => {
      const paths = this.#find(folder, /^_index\./, language);
      const isOwn = (path: string): boolean => this.#languageOf(path) === language;
      const path = paths.find(isOwn);
      if (path === undefined) return paths.length > 0 ? new Settings({}) : null;
      return new Settings(this.#project.frontMatterOf(path));
    });
  }

  /** The code in a name such as `a.de.md`, if the site has that language, enabled or not. */
  #codeIn(path: string): string | undefined {
    const code = /\.([\w-]+)\.\w+$/.exec(path)?.[1]?.toLowerCase() ?? '';
    return this.#site.key('languages').has(code) || code === this.#languages[0]?.key ? code || undefined : undefined;
  }

  #languageOf(path: string): HugoLanguage | null {
    const code = this.#codeIn(path);
    if (code === undefined) return this.placeOf(path)?.mount.language ?? null;
    return this.#languages.find(({ key }) => key === code) ?? null;
  }

  /** A folder or a page, with its own front matter over that of the nearest cascade. */
  pageAt(path: string, language: HugoLanguage, isBranch: boolean, written: Data = {}): HugoPage {
    const [top = '', ...below] = path.split('/');
    const ofTaxonomy = taxonomiesOf(language.settings).includes(top) && (below.length > 0 ? 'term' : 'taxonomy');
    const kind = path === '' ? 'home' : isBranch ? ofTaxonomy || 'section' : 'page';
    const names = isBranch ? path.split('/') : folderOf(path).split('/');
    const folders = [...new Set(['', ...prefixesOf(names)])];
    const data = [language.settings, ...folders.map((folder) => this.sectionAt(folder, language))]
      .flatMap((owner) => owner?.items('cascade').reverse() ?? [])
      .filter((cascade) =>
        matchesTarget(cascade.key(cascade.has('_target') ? '_target' : 'target'), { language, path, kind }),
      )
      .reduce((under, cascade) => under.with(cascade), new Settings({}));
    return { language, path, kind, data: data.with(new Settings(written)) };
  }

  /** The page that a file is. Null if it is excluded, or is only a resource of a bundle. */
  pageOf(file: string, written: Data): HugoPage | null {
    const place = this.placeOf(file);
    const ofMatrix = new Settings(written).texts('sites.matrix.languages');
    const language = this.#languages.find(({ key }) => ofMatrix.includes(key)) ?? this.#languageOf(file);
    if (!place || !language) return null;
    const code = this.#codeIn(file);
    const stem = withoutExtension(place.path).slice(0, code === undefined ? undefined : -code.length - 1);
    for (let folder = folderOf(stem.replace(/\/index$/, '')); folder !== ''; folder = folderOf(folder))
      if (this.#find(folder, INDEX_PAGE, language).length > 0 && !this.sectionAt(folder, language)) return null;
    return this.pageAt(stem.replace(/(?:^|\/)_?index$/, ''), language, fileNameOf(stem) === '_index', written);
  }
}
