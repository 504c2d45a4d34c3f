import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { extensionOf, isWithin } from '../../base/locations.ts';
import { at, type Problems } from '../../base/problems.ts';
import { MANIFEST_NAME } from '../../source/files/listing.ts';
import { isDanglingLink, isFolder, statsOf } from '../../source/files/read.ts';
import { scanFolder } from '../../source/files/scan.ts';
import { MARKDOWN_EXTENSIONS } from '../../source/names.ts';
import type { Config } from '../../source/options/config.ts';
import { folderAt } from '../../source/options/site-folders.ts';
import { BUILT_IN_THEME } from '../../theme/theme-files.ts';

function containsPages({ site, out, content }: Config): boolean {
  const isContentSubfolder = isWithin(content.location, out.location) && isFolder(out.location);
  if (!isContentSubfolder || existsSync(join(out.location, MANIFEST_NAME))) return false;
  // If the site folder is the content folder, it may contain another tool's output, so only Markdown counts.
  return scanFolder(out, { allowedFolders: [] }).files.some(
    ({ path }) => content.location !== site || MARKDOWN_EXTENSIONS.has(extensionOf(path)),
  );
}

function sourcesAtRisk(config: Config): string | null {
  const { site, out, content, themes } = config;
  const contains = ({ location }: { location: string }): boolean => isWithin(out.location, location);
  if (contains(content) || containsPages(config)) return 'the content';
  const isInTheme = (theme: { location: string }): boolean =>
    ['templates', 'assets'].some((part) => isWithin(join(theme.location, part), out.location));
  if ([...themes, BUILT_IN_THEME, folderAt(site, 'theme')].some((theme) => contains(theme) || isInTheme(theme))) {
    return 'the theme';
  }
  return [folderAt(site, '.'), folderAt(site, 'assets'), ...config.staticFolders].some(contains)
    ? "the site's own files"
    : null;
}

/** Throws for an output folder that would put the site's sources at risk, even with `--force`. */
export function checkOutputFolder(config: Config, problems: Problems): void {
  const { out } = config;
  const atRisk = sourcesAtRisk(config);
  if (atRisk === null && statsOf(out.location)?.isDirectory() !== false && !isDanglingLink(out.location)) return;
  const cause = atRisk === null ? 'is a file, or a broken symbolic link' : `overlaps ${atRisk}`;
  problems.error('output-folder', at(out.label), `the output folder ${cause}. Choose another folder with --out.`);
  problems.assertNone();
}
