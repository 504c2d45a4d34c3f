import { join } from 'node:path';
import { extensionOf, isWithin, realLocation, withoutExtension } from '../base/locations.ts';
import { at, type Problems } from '../base/problems.ts';
import { didYouMean } from '../base/suggest.ts';
import { HOOK } from '../markdown/hooks.ts';
import type { Config } from '../source/config.ts';
import type { Disk } from '../source/disk.ts';
import type { SourceFile } from '../source/files.ts';
import { readText, statsOf } from '../source/files.ts';
import { importModule } from '../source/modules.ts';
import type { Folder } from '../source/site-folders.ts';
import type { ThemeFiles } from '../theme/theme-files.ts';
import { BUILT_IN_THEME, CREATE_TEMPLATE } from '../theme/theme-files.ts';
import { includeContentStyles } from './content-styles.ts';

const HOOKS = ['link', 'image', 'heading', 'table', 'code'];

function inside({ location, label }: Folder, path: string): Folder {
  return { location: realLocation(join(location, path)), label: label === '.' ? path : `${label}/${path}` };
}

function readTemplates(files: readonly SourceFile[], isBuiltIn: boolean, theme: ThemeFiles, problems: Problems): void {
  // Of `a.hbs` and `a.html` the first is read last, and wins.
  for (const file of files.toReversed()) {
    if (!['.hbs', '.html'].includes(extensionOf(file.path))) continue;
    const [, kind, name = ''] =
      /^(layouts|includes|components|markdown)\/(.*)$/s.exec(withoutExtension(file.path)) ?? [];
    if (file.path === CREATE_TEMPLATE) theme.newPost = file;
    else if (kind === undefined) {
      problems.warn(
        at(file.label),
        'this template is not used. Move it into templates/layouts/, includes/, components/ or markdown/.',
      );
    }
    if (kind === undefined) continue;
    try {
      const template = { label: file.label, source: readText(file, problems), isBuiltIn };
      theme.templates.push(template);
      if (kind !== 'markdown') theme[kind as 'layouts' | 'includes' | 'components'].set(name, template);
      else if (/^code-./.test(name) || HOOKS.includes(name)) theme.components.set(HOOK + name, template);
      else
        problems.warn(
          at(file.label),
          `this template is not used.${didYouMean(name, HOOKS, `Name it ${HOOKS.join(', ')} or code-<language>.`)}`,
        );
    } catch (thrown) {
      problems.absorb(thrown);
    }
  }
}

function moduleOf(name: string, folder: Folder, disk: Disk, allowedFolders: readonly string[]): SourceFile | undefined {
  const candidates = [`${name}.js`, `${name}.mjs`, `${name}.cjs`].map((path) => ({ path, ...inside(folder, path) }));
  return candidates.find(
    ({ location }) => disk.has(location) && allowedFolders.some((allowed) => isWithin(allowed, location)),
  );
}

/** Reads the templates and helpers of every theme, and lists their assets and the site's. */
export async function readTheme(config: Config, disk: Disk, problems: Problems): Promise<ThemeFiles> {
  const theme: ThemeFiles = {
    layouts: new Map(),
    includes: new Map(),
    components: new Map(),
    plugins: [],
    templates: [],
    assets: new Map(),
    helperModules: [],
    newPost: null,
  };
  const addAssets = (folder: Folder, allowedFolders: readonly string[], isBuiltIn: boolean): void => {
    const files = disk.list(inside(folder, 'assets'), { allowedFolders, skip: [config.out.location] }, problems);
    for (const file of files) theme.assets.set(file.path, { file, isBuiltIn });
  };
  for (const folder of [BUILT_IN_THEME, ...config.themes.toReversed()]) {
    // gen's own manual has the built-in theme as its `theme/`.
    const isBuiltIn = folder.location === BUILT_IN_THEME.location;
    const allowedFolders = isBuiltIn ? [folder.location] : config.allowedFolders;
    readTemplates(disk.list(inside(folder, 'templates'), { allowedFolders }, problems), isBuiltIn, theme, problems);
    const misplaced = inside(folder, 'layouts');
    if (statsOf(misplaced.location)) {
      problems.warn(at(misplaced.label), 'this folder is not used. Move it into templates/.');
    }
    addAssets(folder, allowedFolders, isBuiltIn);
    const file = config.scripts && !isBuiltIn ? moduleOf('helpers', folder, disk, allowedFolders) : undefined;
    const plugin = isBuiltIn ? undefined : moduleOf('markdown', folder, disk, allowedFolders);
    if (plugin) theme.plugins.push(plugin);
    try {
      if (file) theme.helperModules.push({ file, exports: await importModule(file) });
    } catch (thrown) {
      problems.absorb(thrown);
    }
  }
  addAssets({ location: config.site, label: '.' }, config.allowedFolders, false);
  includeContentStyles(theme.assets);
  return theme;
}
