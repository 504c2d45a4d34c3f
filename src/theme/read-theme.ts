import { join } from 'node:path';
import { BUILT_IN_FONTS, FONT_FILE } from '../assets/svg/fonts.ts';
import { extensionOf, isWithin, realLocation, withoutExtension } from '../base/locations.ts';
import { at, Problems } from '../base/problems.ts';
import { didYouMean } from '../base/suggest.ts';
import { HOOK, HOOK_ARGUMENTS } from '../markdown/calls/hooks.ts';
import { isData } from '../source/fields.ts';
import { decodeText } from '../source/files/decode.ts';
import type { Disk } from '../source/files/disk.ts';
import { isFolder, readText, type SourceFile, statsOf } from '../source/files/read.ts';
import { importModule } from '../source/modules/modules.ts';
import { hashOfModule } from '../source/modules/versions.ts';
import { SCRIPT_NAME } from '../source/names.ts';
import type { Config } from '../source/options/config.ts';
import type { Folder } from '../source/options/site-folders.ts';
import { FIRST_RELEASE_PROPERTIES } from '../tree/core/public-names.ts';
import { includeContentStyles } from './content-styles.ts';
import { formatOfOutput, formatOfPageOutput, withoutCdata } from './formats.ts';
import { addLibraryAssets } from './library-assets.ts';
import { BUILT_IN_THEME, CREATE_TEMPLATE, type CustomHelper, type ThemeFiles } from './theme-files.ts';

const TEMPLATE_FOLDERS = 'templates/layouts/, includes/, components/, markdown/, outputs/ or page-outputs/';
const HOOKS = Object.keys(HOOK_ARGUMENTS);

function inside({ location, label }: Folder, path: string): Folder {
  return { location: realLocation(join(location, path)), label: label === '.' ? path : `${label}/${path}` };
}

/** The files below a folder, with their paths from there. */
function filesIn(prefix: string, files: readonly SourceFile[]): SourceFile[] {
  return files.flatMap((file) =>
    file.path.startsWith(prefix) ? { ...file, path: file.path.slice(prefix.length) } : [],
  );
}

function readTemplates(files: readonly SourceFile[], isBuiltIn: boolean, theme: ThemeFiles, problems: Problems): void {
  const warnUnused = ({ label }: SourceFile, remedy: string): void =>
    problems.warn('unused-file', at(label), `this template is not used.${remedy}`);
  // Reversed, so that `a.hbs` is read after `a.html` and overrides it.
  for (const file of files.toReversed()) {
    if (!['.hbs', '.html'].includes(extensionOf(file.path)) || /^(?:page-)?outputs\//.test(file.path)) continue;
    const [, kind, name = ''] =
      /^(layouts|includes|components|markdown)\/(.*)$/s.exec(withoutExtension(file.path)) ?? [];
    if (kind === undefined && !CREATE_TEMPLATE.test(file.path)) {
      warnUnused(
        file,
        file.path.startsWith('create/') ? ' Name it create/<kind>.md.hbs.' : ` Move it into ${TEMPLATE_FOLDERS}.`,
      );
      continue;
    }
    try {
      const template = { label: file.label, source: readText(file, problems), isBuiltIn };
      if (kind === undefined) {
        theme.createTemplates.set(CREATE_TEMPLATE.exec(file.path)?.[1] ?? '', template);
        continue;
      }
      theme.templates.push(template);
      if (kind !== 'markdown')
        theme[kind === 'includes' ? 'partials' : (kind as 'layouts' | 'components')].set(name, template);
      else if (/^code-./.test(name) || HOOKS.includes(name)) theme.components.set(HOOK + name, template);
      else warnUnused(file, String(didYouMean(name, HOOKS, `Name it ${HOOKS.join(', ')} or code-<language>.`)));
    } catch (thrown) {
      problems.absorb(thrown);
    }
  }
}

function readOutputs(
  files: readonly SourceFile[],
  kind: 'outputs' | 'pageOutputs',
  isBuiltIn: boolean,
  theme: ThemeFiles,
  problems: Problems,
): void {
  const formatOf = kind === 'outputs' ? formatOfOutput : formatOfPageOutput;
  for (const file of files) {
    if (extensionOf(file.path) !== '.hbs') {
      const message = 'this file is not used. Add .hbs to its name, or move it into static/.';
      problems.hint('unused-file', at(file.label), message);
      continue;
    }
    try {
      const [name, text] = [withoutExtension(file.path), readText(file, problems)];
      const source = formatOf(name) === 'xml' ? withoutCdata(text) : text;
      const template = { label: file.label, source, isBuiltIn };
      theme.templates.push(template);
      theme[kind].set(name, template);
    } catch (thrown) {
      problems.absorb(thrown);
    }
  }
}

/** Theme folders that other generators read, each with gen's equivalent. */
const MISPLACED = {
  partials: 'templates/includes',
  includes: 'templates/includes',
  _includes: 'templates/includes',
  shortcodes: 'templates/components',
  components: 'templates/components',
  outputs: 'templates/outputs',
  'page-outputs': 'templates/page-outputs',
  public: 'static',
  i18n: 'words',
};

function checkMisplaced(folder: Folder, problems: Problems): void {
  const layouts = inside(folder, 'layouts');
  if (statsOf(layouts.location))
    problems.warn('unused-file', at(layouts.label), 'this folder is not used. Move it into templates/.');
  for (const [name, place] of Object.entries(MISPLACED)) {
    const { location, label } = inside(folder, name);
    const message = `this folder is not used. Move its contents into ${folder.label}/${place}/.`;
    if (isFolder(location)) problems.hint('unused-file', at(label), message);
  }
}

/** Reads what the built-in theme does not have: outputs, static files and scripts. */
function readOwnParts(folder: Folder, config: Config, disk: Disk, theme: ThemeFiles, problems: Problems): void {
  const { allowedFolders, out, site } = config;
  const verbatim = { allowedFolders, isVerbatim: true, skip: [out.location] };
  readOutputs(disk.list(inside(folder, 'templates/outputs'), verbatim, problems), 'outputs', false, theme, problems);
  // If the theme is the site folder, its static files and scripts already belong to the site.
  if (folder.location === site) return;
  for (const file of disk.list(inside(folder, 'static'), verbatim, problems)) theme.staticFiles.set(file.path, file);
  for (const file of disk.list(folder, { allowedFolders, depth: 1 }, new Problems())) {
    if (SCRIPT_NAME.test(file.path)) theme.scripts.set(withoutExtension(file.path), file);
  }
  checkMisplaced(folder, problems);
}

function findModule(
  name: string,
  folder: Folder,
  disk: Disk,
  allowedFolders: readonly string[],
): SourceFile | undefined {
  return ['js', 'mjs', 'cjs', 'ts', 'mts']
    .map((extension) => ({ path: `${name}.${extension}`, ...inside(folder, `${name}.${extension}`) }))
    .find(({ location }) => disk.has(location) && allowedFolders.some((allowed) => isWithin(allowed, location)));
}

/** Adds the functions that a `helpers.js` exports. Its default export may be a map of them. */
async function readHelpers(file: SourceFile, theme: ThemeFiles, problems: Problems): Promise<void> {
  const exports = await importModule(file);
  theme.helperModules.push(file);
  for (const [name, run] of Object.entries({ ...(isData(exports.default) ? exports.default : {}), ...exports })) {
    if (typeof run !== 'function' || name === 'default' || name === 'module.exports') continue;
    const message = `the helper "${name}" has the same name as a node property, so {{${name}}} returns the property. Rename the helper.`;
    if (FIRST_RELEASE_PROPERTIES.has(name)) problems.warn('shadowed-helper', at(file.label), message);
    theme.helpers.set(name, { file, run: run as CustomHelper['run'] });
  }
}

/** Reads the templates and helpers of every theme, and lists their assets and the site's. */
export async function readTheme(config: Config, disk: Disk, problems: Problems): Promise<ThemeFiles> {
  const theme: ThemeFiles = {
    layouts: new Map(),
    partials: new Map(),
    components: new Map(),
    outputs: new Map(),
    pageOutputs: new Map(),
    fonts: [],
    staticFiles: new Map(),
    scripts: new Map(),
    uiStrings: [],
    plugins: [],
    templates: [],
    assets: new Map(),
    helperModules: [],
    helpers: new Map(),
    skippedModules: [],
    createTemplates: new Map(),
  };
  addLibraryAssets(config, theme.assets);
  let layer = 0;
  const addAssets = (folder: Folder, allowedFolders: readonly string[], isBuiltIn: boolean): void => {
    const files = disk.list(inside(folder, 'assets'), { allowedFolders, skip: [config.out.location] }, problems);
    for (const file of files) theme.assets.set(file.path, { file, isBuiltIn, layer });
    layer++;
  };
  for (const folder of [BUILT_IN_THEME, ...config.themes.toReversed()]) {
    // gen's own manual has the built-in theme as its `theme/`.
    const isBuiltIn = folder.location === BUILT_IN_THEME.location;
    const allowedFolders = isBuiltIn ? [folder.location] : config.allowedFolders;
    const templates = disk.list(inside(folder, 'templates'), { allowedFolders }, problems);
    readTemplates(templates, isBuiltIn, theme, problems);
    readOutputs(filesIn('page-outputs/', templates), 'pageOutputs', isBuiltIn, theme, problems);
    if (!isBuiltIn) theme.fonts.unshift(...disk.list(inside(folder, 'fonts'), { allowedFolders }, new Problems()));
    if (!isBuiltIn) readOwnParts(folder, config, disk, theme, problems);
    for (const file of disk.list(inside(folder, 'words'), { allowedFolders }, problems))
      theme.uiStrings.push({ file, isBuiltIn });
    addAssets(folder, allowedFolders, isBuiltIn);
    const file = isBuiltIn ? undefined : findModule('helpers', folder, disk, allowedFolders);
    const plugin = isBuiltIn ? undefined : findModule('markdown', folder, disk, allowedFolders);
    // Skip an ejected copy, which would apply the same plugins a second time.
    if (plugin && !theme.plugins.some(({ location }) => hashOfModule(location) === hashOfModule(plugin.location)))
      theme.plugins.push(plugin);
    try {
      if (file && config.scripts) await readHelpers(file, theme, problems);
    } catch (thrown) {
      problems.absorb(thrown);
    }
    if (file && !theme.helperModules.includes(file))
      theme.skippedModules.push({ file, code: decodeText(disk.read(file.location) ?? Buffer.alloc(0)) });
  }
  if (!config.staticFolders.some(({ label }) => label === 'assets'))
    addAssets({ location: config.site, label: '.' }, config.allowedFolders, false);
  includeContentStyles(theme.assets);
  const fonts = [...theme.fonts, ...[...theme.assets.values()].map(({ file }) => file), ...BUILT_IN_FONTS];
  theme.fonts = fonts.filter(({ path }) => FONT_FILE.test(path));
  return theme;
}
