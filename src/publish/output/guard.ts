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

function holdsSomeContent({ site, out, content }: Config): boolean {
  if (
    !isWithin(content.location, out.location) ||
    !isFolder(out.location) ||
    existsSync(join(out.location, MANIFEST_NAME))
  ) {
    return false;
  }
  // Where the site folder is the content, another tool's output may lie in it, so only Markdown counts there.
  return scanFolder(out, { allowedFolders: [] }).files.some(
    ({ path }) => content.location !== site || MARKDOWN_EXTENSIONS.has(extensionOf(path)),
  );
}

function whatItHolds(config: Config): string | null {
  const { site, out, content, themes } = config;
  const holds = ({ location }: { location: string }): boolean => isWithin(out.location, location);
  if (holds(content) || holdsSomeContent(config)) return 'the content';
  const isInTheme = (theme: { location: string }): boolean =>
    ['templates', 'assets'].some((part) => isWithin(join(theme.location, part), out.location));
  if ([...themes, BUILT_IN_THEME, folderAt(site, 'theme')].some((theme) => holds(theme) || isInTheme(theme))) {
    return 'the theme';
  }
  return [folderAt(site, '.'), folderAt(site, 'assets'), ...config.staticFolders].some(holds)
    ? "the site's own files"
    : null;
}

/** Refuses an output folder that would put the site's sources at risk. `--force` does not change that. */
export function checkOutputFolder(config: Config, problems: Problems): void {
  const { out } = config;
  const held = whatItHolds(config);
  if (held !== null)
    problems.error('output-folder', at(out.label), `the output folder is or holds ${held}. Choose another with --out.`);
  else if (statsOf(out.location)?.isDirectory() === false || isDanglingLink(out.location)) {
    problems.error(
      'output-folder',
      at(out.label),
      'the output folder is a file, or a link to nothing. Choose another with --out.',
    );
  } else return;
  problems.assertNone();
}
