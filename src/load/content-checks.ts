import { addTo, lazy } from '../base/collections.ts';
import { extensionOf, labelOf } from '../base/locations.ts';
import { at, Problems } from '../base/problems.ts';
import { countOf } from '../base/wording.ts';
import type { Disk } from '../source/files/disk.ts';
import { isInDraftFolder, toolFolderReason } from '../source/files/private-names.ts';
import type { SourceFile } from '../source/files/read.ts';
import type { Scan } from '../source/files/scan.ts';
import { languageCodeOf, languageSuffixOf } from '../source/languages.ts';
import { reportSkipped } from '../source/modules/skipped.ts';
import { isRepositoryBoilerplate, MARKDOWN_EXTENSIONS } from '../source/names.ts';
import type { Config } from '../source/options/config.ts';
import type { PageRecord } from '../tree/core/records.ts';

// Hints about content that is published, or left out, when its author probably expects the opposite.

const OTHER_TOOLS_FOLDER = /^(?:archetypes|scaffolds|layouts|themes|templates|vendor)\//;
const SCAN_DEPTH = 3;

/** Reports Markdown outside the content folder, if gen detected that folder by itself. */
export function checkMarkdownOutside(config: Config, skip: readonly string[], disk: Disk, problems: Problems): void {
  const { site, content, allowedFolders } = config;
  if (content.location === site || config.givenOptions.has('content')) return;
  const git = { site, isLeftOut: true };
  const rules = { skip: [...skip, content.location], git, depth: SCAN_DEPTH, allowedFolders };
  const isPage = ({ path }: SourceFile): boolean =>
    MARKDOWN_EXTENSIONS.has(extensionOf(path)) &&
    !isRepositoryBoilerplate(path) &&
    !toolFolderReason(path) &&
    !OTHER_TOOLS_FOLDER.test(path);
  const outside = disk.list({ location: site, label: '.' }, rules, new Problems()).filter(isPage);
  const [first] = outside;
  if (!first) return;
  const others = outside.length > 1 ? ` and ${countOf(outside.length - 1, 'more Markdown file')} are` : ' is';
  const message = `this file${others} outside the content folder, ${content.label}/, and not published. Set the option "content" to "." to publish the whole site folder, or to "${content.label}" to silence this hint.`;
  problems.hint('outside-content', at(first.label), message);
}

/** Reports scripts that were skipped. */
export function checkSkippedScripts(config: Config, scripts: readonly SourceFile[], problems: Problems): void {
  for (const script of config.scripts ? [] : scripts) {
    const message =
      'this script was skipped. Any pages that it adds are missing, and any pages that it hides are published.';
    reportSkipped(script, message, config, problems);
  }
}

/** Reports symbolic links that publish a file whose real path is excluded. */
export function checkLinkedFiles(
  { site }: Config,
  { files, leftOut }: Scan,
  { overlay }: Disk,
  problems: Problems,
): void {
  for (const { location: stored, path, label } of files) {
    const location = overlay?.shownAt(stored) ?? stored;
    if (location.endsWith(label) || isInDraftFolder(path)) continue;
    const real = labelOf(site, location);
    const isLeftOut =
      isInDraftFolder(real) ||
      leftOut.some((each) => each.path === real || (each.path.endsWith('/') && real.startsWith(each.path)));
    if (isLeftOut && real !== label) {
      const message = `this symbolic link publishes ${real}, which is otherwise left out. Remove the link, or replace it with a copy.`;
      problems.hint('linked-private-file', at(label), message);
    }
  }
}

/** Language codes that hardly ever end a file name for another reason. */
const COMMON_LANGUAGE = /^(?:en|de|fr|es|pt|ru|ja|zh|ko|ar|fa|nl|sv|tr|uk)(?:[-_]|$)/i;

/** Reports pages such as `a.de.md` whose language the site does not declare. */
export function checkUndeclaredLanguages(config: Config, pages: readonly PageRecord[], problems: Problems): void {
  const { languages, language, givenOptions } = config;
  if (languages.length === 0 && givenOptions.has('languages')) return;
  const paths = lazy(() => new Set(pages.map(({ path }) => path)));
  const names = lazy(() => new Intl.DisplayNames('en', { type: 'language', fallback: 'none' }));
  const byCode = new Map<string, PageRecord[]>();
  for (const page of pages) {
    const part = languageSuffixOf(page.path);
    const code = part && languageCodeOf(part.typed);
    if (!part || !code || code === language || languages.some((each) => each.code === code)) continue;
    if (COMMON_LANGUAGE.test(code) || (/^\w\w(?:-|$)/.test(code) && paths().has(part.plain) && names().of(code)))
      addTo(byCode, code, page);
  }
  const found = [...byCode.values()].flat();
  if (!found[0]) return;
  const wanted = [...new Set([language, ...languages.map(({ code }) => code), ...byCode.keys()])].join(', ');
  const subject =
    found.length > 1
      ? `this page and ${countOf(found.length - 1, 'more page')} look like translations, but are`
      : 'this page looks like a translation, but is';
  const otherwise =
    languages.length > 0 ? 'or leave out these files with "ignore"' : 'or "languages: []" if the site has one language';
  const message = `${subject} built as "${language}". Set the option "languages: [${wanted}]", ${otherwise}.`;
  problems.hint('undeclared-language', found[0].placeOfLine(null), message);
}
