import { join } from 'node:path';
import { ImageStore } from '../assets/image-store.ts';
import { addTo, getOrInsert, lazy } from '../base/collections.ts';
import { preloadForPlugAndPlay } from '../base/libraries.ts';
import { extensionOf, folderOf, realLocation } from '../base/locations.ts';
import { at, type Problems } from '../base/problems.ts';
import type { Progress } from '../markdown/batch/parse-all.ts';
import type { RenderSources } from '../render/renderer.ts';
import type { Disk } from '../source/files/disk.ts';
import type { LeftOut } from '../source/files/left-out.ts';
import { readBytes, readTextIfPossible, type SourceFile } from '../source/files/read.ts';
import { ResultCache } from '../source/files/result-cache.ts';
import type { Scan } from '../source/files/scan.ts';
import { TableReader } from '../source/files/table-reader.ts';
import { DATA_EXTENSIONS, readSettings, type SettingsFile } from '../source/formats/data-file.ts';
import { splitLanguage } from '../source/languages.ts';
import { importModule, invalidateModules } from '../source/modules/modules.ts';
import { MARKDOWN_EXTENSIONS, SCRIPT_NAME } from '../source/names.ts';
import { type Config, META_FILES } from '../source/options/config.ts';
import { copySchemaFor } from '../source/options/schema-copy.ts';
import { describeComponents, showsTitleHtml } from '../theme/components.ts';
import { readTheme } from '../theme/read-theme.ts';
import { readUiStrings } from '../theme/ui-strings.ts';
import { type DataRecord, NO_RECORDS, type Records } from '../tree/core/records.ts';
import {
  checkLinkedFiles,
  checkMarkdownOutside,
  checkSkippedScripts,
  checkUndeclaredLanguages,
} from './content-checks.ts';
import { tablesNamedAsData } from './data-files-option.ts';
import { readFileReferences } from './file-references.ts';
import { readCommitDates } from './git-dates.ts';
import { checkIgnore, globVariants } from './ignore-option.ts';
import { includeReader } from './include-reader.ts';
import { checkKeyTypos } from './key-typos.ts';
import { readMarkdownOptions } from './markdown-options.ts';
import { readNavs } from './nav-option.ts';
import { readPageFiles } from './page-files.ts';
import { classifyAttachments } from './page-formats.ts';
import type { ScriptRecord } from './scripts.ts';
import { checkForeignFiles, checkMisplacedOptions, checkMisplacedSettings, checkSiteAbove } from './settings-checks.ts';

/** Everything that one load read from disk. */
export interface Sources extends RenderSources {
  records: Records;
  scripts: ScriptRecord[];
  staticFiles: readonly SourceFile[];
}

type FileKind = 'page' | 'folderData' | 'languageData' | 'data' | 'script' | 'attachment';

/** Many tools name their generated code `*.gen.ts`, so a TypeScript file only counts if it has a default export. */
function isScript({ path, location }: SourceFile): boolean {
  if (!SCRIPT_NAME.test(path)) return false;
  return /js$/i.test(path) || /\bexport default\b/.test(readTextIfPossible(location));
}

function kindOf(file: SourceFile, { languages }: Config): FileKind {
  const { path } = file;
  const extension = extensionOf(path);
  if (MARKDOWN_EXTENSIONS.has(extension)) return 'page';
  if (isScript(file)) return 'script';
  if (!DATA_EXTENSIONS.has(extension)) return 'attachment';
  const { code, plain } = splitLanguage(languages, path);
  if (/(?:^|\/)_data\.\w+$/i.test(plain)) return code === null ? 'folderData' : 'languageData';
  return extension === '.toml' ? 'page' : 'data';
}

type ContentFiles = Pick<Scan, 'files' | 'leftOut'>;

function scanContent(config: Config, disk: Disk, problems: Problems): ContentFiles {
  const { site, content, themes, out, allowedFolders, gitignore } = config;
  const own = [...META_FILES, 'theme', 'assets', 'dist'].map((name) => realLocation(join(site, name)));
  const skip = [...own, out.location, ...[...themes, ...config.staticFolders].map(({ location }) => location)];
  const ignore = config.ignore.flatMap((glob) => globVariants(glob, config));
  const git = gitignore || !config.givenOptions.has('gitignore') ? { site, isLeftOut: gitignore } : undefined;
  const scan = disk.scan(content, { ignore, skip, git, allowedFolders }, problems);
  if (scan) checkIgnore(config, scan, problems);
  if (scan) checkLinkedFiles(config, scan, disk, problems);
  checkSiteAbove(config, problems);
  checkMarkdownOutside(config, skip, disk, problems);
  return scan ?? { files: [], leftOut: [] };
}

/** A file that lists the navigation is not a page. It may have the labels of drafts. */
function withoutNavFiles({ files, leftOut }: ContentFiles, labels: ReadonlySet<string>): ContentFiles {
  if (labels.size === 0) return { files, leftOut };
  const isNav = ({ label }: SourceFile): boolean => labels.has(label.normalize('NFC'));
  const reason = 'the option "nav" reads it';
  const skipped = files
    .filter(isNav)
    .map(({ label }): LeftOut => ({ path: label, kind: 'skipped', code: 'nav-file', reason }));
  return { files: files.filter((file) => !isNav(file)), leftOut: [...leftOut, ...skipped] };
}

function listStaticFiles({ staticFolders, out, allowedFolders }: Config, disk: Disk, problems: Problems): SourceFile[] {
  return staticFolders.flatMap(({ location, label, start }) => {
    if (start === null) return [];
    const skip = [out, ...staticFolders].map((other) => other.location);
    const files = disk.list({ location, label }, { isVerbatim: true, skip, allowedFolders }, problems);
    return start === '' ? files : files.map((file) => ({ ...file, path: start + file.path }));
  });
}

function readFolderData(files: readonly SourceFile[], problems: Problems): Map<string, SettingsFile> {
  const byFolder = new Map<string, SettingsFile>();
  for (const file of files) {
    const other = byFolder.get(folderOf(file.path));
    if (other) {
      const message = `this file and ${other.label} both set the data of the same folder. Merge the two files.`;
      problems.error('duplicate-source', at(file.label), message);
    } else byFolder.set(folderOf(file.path), readSettings(file, problems));
  }
  return byFolder;
}

function readDataFiles(files: readonly SourceFile[], disk: Disk, problems: Problems): DataRecord[] {
  return files.flatMap((file) => {
    try {
      return { file, bytes: getOrInsert(disk.readings<Buffer>('bytes'), file.location, () => readBytes(file)) };
    } catch (thrown) {
      problems.absorb(thrown);
      return [];
    }
  });
}

/** Reads the content, the theme and the lists of files to copy. What cannot be read is reported and left out. */
export async function readSources(
  config: Config,
  disk: Disk,
  problems: Problems,
  progress?: Progress,
): Promise<Sources> {
  await preloadForPlugAndPlay();
  invalidateModules(config.allowedFolders);
  // Creating or deleting any of these changes the options. Looking them up makes the watcher track them.
  for (const name of [...META_FILES, 'theme', '.theme', '.gitignore']) disk.has(join(config.site, name));
  if (config.cache) copySchemaFor(config.site, config.metaText);
  const readIncluded = includeReader(config, disk);
  const { navs, navFiles } = readNavs(config, readIncluded, problems);
  const { files, leftOut } = withoutNavFiles(scanContent(config, disk, problems), navFiles);
  config.onScanned?.(config, files.length);
  const byKind = new Map<FileKind, SourceFile[]>();
  const dataTables = tablesNamedAsData(config, files, problems);
  for (const file of files) addTo(byKind, dataTables.has(file) ? 'data' : kindOf(file, config), file);
  const filesOf = (kind: FileKind): SourceFile[] => byKind.get(kind) ?? [];
  const { htmlPages, ...attachments } = classifyAttachments(filesOf('attachment'), disk, problems);
  const theme = await readTheme(config, disk, problems);
  const markdown = await readMarkdownOptions(config, theme);
  const pageFiles = filesOf('page').concat(htmlPages);
  const { pages, dataFiles } = await readPageFiles(pageFiles, config, markdown, disk, problems, progress);
  const staticFiles = listStaticFiles(config, disk, problems);
  const read = {
    pages,
    ...attachments,
    skipped: leftOut,
    gitIgnored: new Set(files.filter((file) => file.isGitIgnored).map(({ label }) => label)),
    dataFiles: [...readDataFiles(filesOf('data'), disk, problems), ...dataFiles],
    commitDates: config.gitDates ? readCommitDates(config, pageFiles, disk, problems) : NO_RECORDS.commitDates,
    folderData: readFolderData(filesOf('folderData'), problems),
    languageData: new Map(filesOf('languageData').map((file) => [file.path, readSettings(file, problems)])),
    publicFiles: new Map([
      ...[...theme.staticFiles].map(([path, file]) => [`/${path.normalize('NFC')}`, file] as const),
      ...[...theme.assets].map(([name, { file }]) => [`/assets/${name}`, file] as const),
      ...staticFiles.map((file) => [`/${file.path.normalize('NFC')}`, file] as const),
    ]),
    pageSources: NO_RECORDS.pageSources,
    addedFiles: [],
    scriptFolders: [],
    markdown,
    uiStrings: readUiStrings(theme, config, problems),
    components: describeComponents(theme),
    ownLayouts: new Set([...theme.layouts].flatMap(([name, { isBuiltIn }]) => (isBuiltIn ? [] : name))),
    pageOutputs: [...theme.pageOutputs.keys()],
    showsTitleHtml: showsTitleHtml(theme),
    navs,
    includes: new Map(),
  };
  const records: Records = { ...read, ...readFileReferences(config, read, theme, staticFiles, disk) };
  checkMisplacedOptions(config, theme, problems);
  checkKeyTypos(config, records, theme, problems);
  checkMisplacedSettings(config, records.dataFiles, problems);
  const scriptFiles = [...theme.scripts.values(), ...filesOf('script')];
  checkSkippedScripts(config, scriptFiles, problems);
  checkForeignFiles(config, theme, problems);
  checkUndeclaredLanguages(config, pages, problems);
  for (const { label } of config.scripts ? [] : theme.plugins) {
    const message =
      'the Markdown plugins in this file were skipped because scripts are turned off. Turn scripts on to use the plugins.';
    problems.hint('skipped-script', at(label), message);
  }
  const scripts = config.scripts ? scriptFiles.map((file) => ({ file, load: lazy(() => importModule(file)) })) : [];
  const imageStore = new ImageStore(config, disk);
  return {
    records,
    scripts,
    theme,
    staticFiles,
    imageStore,
    tables: new TableReader(disk),
    markdownCache: new ResultCache(config, 'markdown-'),
    readIncluded,
  };
}
