import { basename } from 'node:path';
import { withoutExtension } from '../../base/locations.ts';
import { textOf } from '../../source/fields.ts';
import type { Importer, OldSite } from '../old-site.ts';
import { cleanFolder, isInside, joinUrl, tryRegExp } from '../paths.ts';
import type { Project } from '../project.ts';
import type { Settings } from '../settings.ts';

function read(project: Project): OldSite {
  const settingsOf = (name: string): Settings => project.read(`.obsidian/${name}.json`);
  const [app, publish] = [settingsOf('app'), settingsOf('publish')];
  const templates = [
    settingsOf('templates').text('folder'),
    project.read('.obsidian/plugins/templater-obsidian/data.json').text('templates_folder'),
  ];
  const filters = app.texts('userIgnoreFilters');
  const patterns = filters
    .filter((each) => /^\/.+\/$/.test(each))
    .flatMap((each) => tryRegExp(each.slice(1, -1)) ?? []);
  const folders = [...templates, ...filters, ...publish.texts('excluded')]
    .flatMap((folder) => (folder ? cleanFolder(folder) : []))
    .filter((folder) => folder !== '.');
  const isExcluded = (path: string): boolean =>
    folders.some((folder) => isInside(folder, path)) || patterns.some((pattern) => pattern.test(path));
  const included = publish.texts('included').map(cleanFolder);
  const isIncluded = (path: string): boolean =>
    included.length === 0 || included.some((folder) => isInside(folder, path));
  const wasPublished = publish.has('siteId');
  return {
    meta: { title: basename(project.location) },
    content: ['.'],
    newPosts: app.text('newFileLocation') === 'folder' ? app.text('newFileFolderPath') : undefined,
    options: { search: true, markdown: { inlineTags: true, breaks: !app.flag('strictLineBreaks') } },
    urlsOf({ path, data }) {
      if (isExcluded(path) || data['excalidraw-plugin'] || !(isIncluded(path) || data.publish === true)) return null;
      return wasPublished ? [joinUrl(textOf(data.permalink) ?? withoutExtension(path).replaceAll(' ', '+'), '/')] : [];
    },
    fileOf({ path }) {
      if (isExcluded(path) || /\.(?:base|canvas)$|^publish\.(?:css|js)$/.test(path)) return 'hidden';
      return isIncluded(path) ? undefined : 'unlinked';
    },
    templates: ['publish.css', 'publish.js'],
    plugins: settingsOf('community-plugins').texts(),
    notes: () => [
      'Every note is published unless it has "publish: false". ' +
        'To publish only the notes that have "publish: true", set "publish: false" in a _data.yaml in the vault.',
    ],
  };
}

/** An Obsidian vault. It only has old URLs if Obsidian Publish served it. */
export const obsidian: Importer = {
  name: 'Obsidian',
  isEditor: true,
  detect: (project) => project.find(/^\.obsidian$/),
  read,
};
