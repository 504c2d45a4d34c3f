import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { extensionOf, fileNameOf, isWithin, labelOf, realLocation, withoutExtension } from '../base/locations.ts';
import { at, Problems } from '../base/problems.ts';
import { isData } from '../source/fields.ts';
import { decodeText } from '../source/files/decode.ts';
import { isFolder, statsOf } from '../source/files/read.ts';
import { DATA_EXTENSIONS, readSettings, type SettingsFile } from '../source/formats/data-file.ts';
import { lineOfKey } from '../source/key-lines.ts';
import { type Config, placeInMeta } from '../source/options/config.ts';
import { OPTION_NAMES } from '../source/options/option-readers.ts';
import { findSiteRoot } from '../source/options/site-above.ts';
import { readsPath } from '../theme/analysis.ts';
import type { ThemeFiles } from '../theme/theme-files.ts';
import type { DataRecord } from '../tree/core/records.ts';

// Hints about settings that are in a place where gen does not read them.

/** What other generators call the option `ignore`. */
const IGNORE_NAMES = ['exclude', 'excludes', 'ignorefiles', 'ignores', 'ignorepatterns'];
const SETTINGS_NAME = /^(?:_?meta\.(?:ya?ml|toml|json)(?:\.\w+)?|gen\.(?:ya?ml|toml|json)|\.genignore)$/i;

/** The `meta.yaml` of the first theme that has a top-level key. Errors in it were reported when the config was read. */
function themeSettingsWith(key: string, { themes }: Config): SettingsFile | undefined {
  for (const theme of themes) {
    for (const path of ['meta.yaml', 'meta.yml']) {
      const file = { path, label: `${theme.label}/${path}`, location: realLocation(join(theme.location, path)) };
      const settings = isWithin(theme.location, file.location) ? readSettings(file, new Problems()) : undefined;
      if (settings && Object.hasOwn(settings.data, key)) return settings;
    }
  }
  return undefined;
}

/** Reports option names at the top level of a `meta.yaml`, where they are only data. */
export function checkMisplacedOptions(config: Config, theme: ThemeFiles, problems: Problems): void {
  for (const key of Object.keys(config.meta)) {
    const lower = key.toLowerCase();
    const option = IGNORE_NAMES.includes(lower) ? 'ignore' : OPTION_NAMES.find((name) => name.toLowerCase() === lower);
    if (option === undefined || config.givenOptions.has(option.toLowerCase())) continue;
    if (theme.templates.some((file) => readsPath(file, `meta.${key}`))) continue;
    const inSite = placeInMeta(config, key);
    const inTheme = inSite.line === null ? themeSettingsWith(key, config) : undefined;
    if (isData(inTheme?.data.gen) && Object.hasOwn(inTheme.data.gen, option)) continue;
    const message = `"${key}" at the top level is only template data, not an option. To set the option, indent "${option}:" under "gen:". If you meant it as data, add an empty "${option}:" under "gen:" to silence this hint.`;
    problems.hint('misplaced-setting', inTheme ? at(inTheme.label, lineOfKey(inTheme.text, key)) : inSite, message);
  }
}

/** Reports files that look like the site's settings, but are not read as settings. */
export function checkMisplacedSettings(config: Config, dataFiles: readonly DataRecord[], problems: Problems): void {
  const { site, metaLabel } = config;
  const remedy = `Move its contents into ${metaLabel ?? 'meta.yaml'} in the site folder, or rename the file.`;
  for (const name of readdirSync(site)) {
    if (name !== metaLabel && SETTINGS_NAME.test(name))
      problems.hint('misplaced-setting', at(name), `this file is not read as the site's settings. ${remedy}`);
  }
  for (const { file, bytes } of dataFiles) {
    if (!SETTINGS_NAME.test(fileNameOf(file.path)) || !file.label.includes('/')) continue;
    const looksLikeSettings =
      /^[\s"{[]*(?:gen|ignore)\b/m.test(decodeText(bytes)) || (metaLabel === null && !file.path.includes('/'));
    if (looksLikeSettings)
      problems.hint(
        'misplaced-setting',
        at(file.label),
        `this file is read as data, not as the site's settings. ${remedy}`,
      );
  }
}

/** Reports a site folder that is inside another site, whose `meta.yaml` and `ignore` are then not applied. */
export function checkSiteAbove({ site, metaLabel }: Config, problems: Problems): void {
  const above = metaLabel === null ? findSiteRoot(site) : site;
  if (above === site) return;
  const message = `this folder is part of the site in ${labelOf(site, above)}/. That site's meta.yaml is not read, so the files that it ignores are published. Run gen on that site's folder, or add a meta.yaml here.`;
  problems.hint('misplaced-setting', at('.'), message);
}

/** Reports data folders and config files that other generators read, but gen does not. */
export function checkForeignFiles(config: Config, theme: ThemeFiles, problems: Problems): void {
  const { site, content, givenOptions, metaLabel } = config;
  const ownTemplates = theme.templates.filter(({ isBuiltIn }) => !isBuiltIn);
  const names = readdirSync(site);
  for (const name of names.filter((each) => /^\.?gen\.config\.\w+$/.test(each))) {
    const message = `gen does not read this file. Put options under "gen:" in ${metaLabel ?? 'meta.yaml'}, and helpers in theme/helpers.js.`;
    problems.hint('unused-file', at(name), message);
  }
  for (const name of content.location === site ? [] : names.filter((each) => /^_?data$/.test(each))) {
    const location = join(site, name);
    if (!isFolder(location) || location === content.location) continue;
    const files = readdirSync(location).filter((file) => DATA_EXTENSIONS.has(extensionOf(file)));
    const isRead = (file: string): boolean =>
      ownTemplates.some((template) => readsPath(template, `data.${withoutExtension(file)}`)) &&
      !statsOf(join(content.location, file));
    if (!files.some((file) => !givenOptions.has('content') || isRead(file))) continue;
    const message = `templates cannot read the files in this folder. Move them into ${content.label}/, where ${files[0]} becomes "data.${withoutExtension(files[0] ?? '')}". If the files are not for the site, set the option "content" to silence this hint.`;
    problems.hint('unused-file', at(name), message);
  }
}
