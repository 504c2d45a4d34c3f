import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { addTo, lazy } from '../base/collections.ts';
import { picomatch } from '../base/libraries.ts';
import { extensionOf, fileNameOf, folderOf, labelOf, withoutExtension } from '../base/locations.ts';
import { at, Problems } from '../base/problems.ts';
import { nearestNames } from '../base/suggest.ts';
import { countOf } from '../base/wording.ts';
import { decodeText } from '../source/files/decode.ts';
import type { Disk } from '../source/files/disk.ts';
import { isInDraftFolder, toolFolderReason } from '../source/files/private-names.ts';
import { isFolder, type SourceFile, statsOf } from '../source/files/read.ts';
import type { Scan } from '../source/files/scan.ts';
import { DATA_EXTENSIONS } from '../source/formats/data-file.ts';
import { languageCodeOf, languageSuffixOf } from '../source/languages.ts';
import { isRepositoryBoilerplate, MARKDOWN_EXTENSIONS } from '../source/names.ts';
import { type Config, placeInMeta } from '../source/options/config.ts';
import { OPTION_NAMES } from '../source/options/option-readers.ts';
import { findSiteRoot } from '../source/options/site-above.ts';
import { readsPath } from '../theme/analysis.ts';
import type { ThemeFiles } from '../theme/theme-files.ts';
import type { DataRecord, PageRecord } from '../tree/core/records.ts';

// Hints at settings and files that do not do what their owner will have meant.

/** What other generators call the option `ignore`. */
const IGNORE_NAMES = ['exclude', 'excludes', 'ignorefiles', 'ignores', 'ignorepatterns'];
const SETTINGS_NAME = /^(?:_?meta\.(?:ya?ml|toml|json)(?:\.\w+)?|gen\.(?:ya?ml|toml|json)|\.genignore)$/i;
const OTHER_TOOLS_FOLDER = /^(?:archetypes|scaffolds|layouts|themes|templates|vendor)\//;
const LOOKED_INTO = 3;

/** Options that stand at the top of `meta.yaml`, where they are only data. */
export function checkMisplacedOptions(config: Config, theme: ThemeFiles, problems: Problems): void {
  for (const key of Object.keys(config.meta)) {
    const lower = key.toLowerCase();
    const option = IGNORE_NAMES.includes(lower) ? 'ignore' : OPTION_NAMES.find((name) => name.toLowerCase() === lower);
    if (option === undefined || config.givenOptions.has(option.toLowerCase())) continue;
    if (theme.templates.some((file) => readsPath(file, `meta.${key}`))) continue;
    const message = `"${key}" is only data here, and changes nothing. For the option, write "${option}:" indented below "gen:". If it is data, an empty "${option}:" there says so.`;
    problems.hint('misplaced-setting', placeInMeta(config, key), message);
  }
}

/** Files that look like the site's settings, and are not read as that. */
export function checkMisplacedSettings(config: Config, dataFiles: readonly DataRecord[], problems: Problems): void {
  const { site, metaLabel } = config;
  const remedy = `Move what it holds into ${metaLabel ?? 'meta.yaml'} in the site folder, or rename it.`;
  for (const name of readdirSync(site)) {
    if (name !== metaLabel && SETTINGS_NAME.test(name))
      problems.hint('misplaced-setting', at(name), `this file is not read as the site's settings. ${remedy}`);
  }
  for (const { file, bytes } of dataFiles) {
    if (!SETTINGS_NAME.test(fileNameOf(file.path)) || !file.label.includes('/')) continue;
    const isMeant =
      /^[\s"{[]*(?:gen|ignore)\b/m.test(decodeText(bytes)) || (metaLabel === null && !file.path.includes('/'));
    if (isMeant)
      problems.hint('misplaced-setting', at(file.label), `this file is data, and not the site's settings. ${remedy}`);
  }
}

/** The forms in which a glob of `ignore` is tried. It may start at the site folder as well as at the content folder. */
export function globsFrom(typed: string, { content }: Config): string[] {
  const glob = typed.replace(/^\.?\/|\/$/g, '');
  const forms = glob.startsWith(`${content.label}/`) ? [glob, glob.slice(content.label.length + 1)] : [glob];
  // A name on disk may have either form of its accents.
  return [...new Set(forms.filter(Boolean).flatMap((form) => [form.normalize('NFC'), form.normalize('NFD')]))];
}

function betterGlob(glob: string, paths: readonly string[]): string | undefined {
  const plain = glob.replaceAll('\\', '/');
  const candidates = [
    plain,
    ...(plain.endsWith('/*') ? [`${plain}*`] : []),
    `**/${plain}`,
    `${plain}.md`,
    `**/*${plain}`,
  ];
  const exact = candidates.find((candidate) => candidate !== glob && paths.some(matcherOf(candidate, false)));
  if (exact !== undefined) return exact;
  const inOtherCase = candidates.map((candidate) => paths.find(matcherOf(candidate, true))).find(Boolean);
  return (inOtherCase ?? nearestNames(plain, paths)[0])?.replace(/[()[\]{}*?!]/g, '\\$&');
}

function matcherOf(glob: string, nocase: boolean): (path: string) => boolean {
  const matches = picomatch()(glob, { dot: true, nocase });
  return (path) => matches(path);
}

/** Globs of `ignore` that match nothing, each with one that would. */
export function checkIgnore(config: Config, scan: Scan, problems: Problems): void {
  if (config.ignore.length === 0) return;
  const start = config.content.label === '.' ? 0 : config.content.label.length + 1;
  const unread = [...scan.skipped, ...scan.leftOut.map(({ path }) => path.slice(start))];
  const paths = lazy(() => {
    const all = new Set<string>();
    for (const file of scan.files)
      for (let { path } = file; path !== '' && !all.has(path); path = folderOf(path)) all.add(path);
    return [...all];
  });
  const matches = (glob: string): boolean => {
    const isMatch = matcherOf(glob, false);
    // What lies in a folder that was never opened is not known.
    return unread.some((path) => isMatch(path.replace(/\/$/, '')) || (path.endsWith('/') && glob.startsWith(path)));
  };
  for (const typed of config.ignore) {
    const globs = globsFrom(typed, config);
    if (/^!|\/!\(/.test(typed) || globs.some(matches)) continue;
    const better = betterGlob(globs.at(-1)?.normalize('NFC') ?? typed, paths());
    const remedy =
      better === undefined ? `Write it from ${config.content.label}/ on, or remove it.` : `Did you mean "${better}"?`;
    problems.hint(
      'unmatched-ignore',
      placeInMeta(config, 'ignore', typed),
      `"${typed}" in the option "ignore" matches nothing. ${remedy}`,
    );
  }
}

/** Markdown that lies beside a content folder which gen chose by itself. */
export function checkMarkdownOutside(config: Config, skip: readonly string[], disk: Disk, problems: Problems): void {
  const { site, content, allowedFolders } = config;
  if (content.location === site || config.givenOptions.has('content')) return;
  const rules = {
    skip: [...skip, content.location],
    git: { site, isLeftOut: true },
    depth: LOOKED_INTO,
    allowedFolders,
  };
  const outside = disk
    .list({ location: site, label: '.' }, rules, new Problems())
    .filter(
      ({ path }) =>
        MARKDOWN_EXTENSIONS.has(extensionOf(path)) &&
        !isRepositoryBoilerplate(path) &&
        !toolFolderReason(path) &&
        !OTHER_TOOLS_FOLDER.test(path),
    );
  const [first] = outside;
  if (!first) return;
  const others = outside.length > 1 ? ` and ${countOf(outside.length - 1, 'more Markdown file')} lie` : ' lies';
  problems.hint(
    'outside-content',
    at(first.label),
    `this${others} outside the content folder, ${content.label}/, unpublished. Set the option "content" to "." to publish all, or to "${content.label}" if this is meant.`,
  );
}

/** Code that would run if scripts were on. `gen host` skips it without being asked to, so there that is a warning. */
export function checkSkippedScripts(config: Config, scripts: readonly SourceFile[], problems: Problems): void {
  for (const { label } of config.scripts ? [] : scripts) {
    const remedy = config.isHosted ? 'Pass --scripts to run it.' : 'Leave out --no-scripts to run it.';
    problems[config.isHosted ? 'warn' : 'hint'](
      'skipped-script',
      at(label),
      `this script was skipped, so pages that it would add are missing, and any that it would hold back are published. ${remedy}`,
    );
  }
}

/** Symbolic links that publish what is left out where it really lies. */
export function checkLinkedFiles({ site }: Config, { files, leftOut }: Scan, problems: Problems): void {
  for (const { location, path, label } of files) {
    if (location.endsWith(label) || isInDraftFolder(path)) continue;
    const real = labelOf(site, location);
    const isLeftOut =
      isInDraftFolder(real) ||
      leftOut.some((each) => each.path === real || (each.path.endsWith('/') && real.startsWith(each.path)));
    if (isLeftOut && real !== label) {
      problems.hint(
        'linked-private-file',
        at(label),
        `this link publishes ${real}, which is left out where it lies. Remove the link, or put a copy in its place.`,
      );
    }
  }
}

/** A content folder that was given as the site, so that the `ignore` of its `meta.yaml` does not count. */
export function checkSiteAbove({ site, metaLabel }: Config, problems: Problems): void {
  const above = metaLabel === null ? findSiteRoot(site) : site;
  if (above === site) return;
  const message = `this folder is part of the site in ${labelOf(site, above)}/, whose meta.yaml is not read, so what that ignores is published. Name that site, or put a meta.yaml here.`;
  problems.hint('misplaced-setting', at('.'), message);
}

/** Places where other generators keep data and settings, and gen reads nothing. */
export function checkForeignFiles(
  { site, content, givenOptions, metaLabel }: Config,
  theme: ThemeFiles,
  problems: Problems,
): void {
  const names = readdirSync(site);
  for (const name of names.filter((each) => /^\.?gen\.config\.\w+$/.test(each))) {
    problems.hint(
      'unused-file',
      at(name),
      `this file is not read. Options stand under "gen:" in ${metaLabel ?? 'meta.yaml'}, and helpers in theme/helpers.js. Move it there.`,
    );
  }
  for (const name of content.location === site ? [] : names.filter((each) => /^_?data$/.test(each))) {
    const location = join(site, name);
    const files =
      isFolder(location) && location !== content.location
        ? readdirSync(location).filter((file) => DATA_EXTENSIONS.has(extensionOf(file)))
        : [];
    const isRead = (file: string): boolean =>
      theme.templates.some(
        (template) => !template.isBuiltIn && readsPath(template, `data.${withoutExtension(file)}`),
      ) && !statsOf(join(content.location, file));
    if (!files.some((file) => !givenOptions.has('content') || isRead(file))) continue;
    problems.hint(
      'unused-file',
      at(name),
      `templates cannot see the files here. Move them into ${content.label}/, where ${files[0]} is "data.${withoutExtension(files[0] ?? '')}", or set the option "content" if they are not for the site.`,
    );
  }
}

/** Codes that are hardly ever the end of a name for another reason. */
const USUAL_LANGUAGE = /^(?:en|de|fr|es|pt|ru|ja|zh|ko|ar|fa|nl|sv|tr|uk)(?:[-_]|$)/i;

/** Pages such as `a.de.md`, whose language the site does not declare. */
export function checkUndeclaredLanguages(
  { languages, language, givenOptions }: Config,
  pages: readonly PageRecord[],
  problems: Problems,
): void {
  if (languages.length === 0 && givenOptions.has('languages')) return;
  const paths = lazy(() => new Set(pages.map(({ path }) => path)));
  const names = lazy(() => new Intl.DisplayNames('en', { type: 'language', fallback: 'none' }));
  const byCode = new Map<string, PageRecord[]>();
  for (const page of pages) {
    const part = languageSuffixOf(page.path);
    const code = part && languageCodeOf(part.typed);
    if (!part || !code || code === language || languages.some((each) => each.code === code)) continue;
    if (USUAL_LANGUAGE.test(code) || (/^\w\w(?:-|$)/.test(code) && paths().has(part.plain) && names().of(code)))
      addTo(byCode, code, page);
  }
  const found = [...byCode.values()].flat();
  if (!found[0]) return;
  const wanted = [...new Set([language, ...languages.map(({ code }) => code), ...byCode.keys()])].join(', ');
  const subject =
    found.length > 1
      ? `this and ${countOf(found.length - 1, 'more page')} look like translations, but are`
      : 'this looks like a translation, but is';
  const otherwise =
    languages.length > 0 ? 'or leave such files out with "ignore"' : 'or "languages: []" if the site has one language';
  problems.hint(
    'undeclared-language',
    found[0].placeOfLine(null),
    `${subject} built as "${language}". Set the option "languages: [${wanted}]", ${otherwise}.`,
  );
}
