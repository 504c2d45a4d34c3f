import { readdirSync } from 'node:fs';
import { isAbsolute, join, posix } from 'node:path';
import { addTo } from '../../base/collections.ts';
import { extensionOf, fileNameOf, folderOf, isWithin, labelOf, realLocation } from '../../base/locations.ts';
import { at, type Problems } from '../../base/problems.ts';
import { decodeText } from '../../source/files/decode.ts';
import { isFolder, readHead, type SourceFile } from '../../source/files/read.ts';
import { scanFolder } from '../../source/files/scan.ts';
import { splitLanguage } from '../../source/languages.ts';
import { datesIn, fold, MARKDOWN_EXTENSIONS } from '../../source/names.ts';
import type { Config } from '../../source/options/config.ts';
import { type PageDate, pad } from '../../source/page-date.ts';
import { UsageError } from '../flags.ts';

const POSTS_FOLDER = /^(?:_?posts?|blog|articles|news)$/i;
const MAX_HEADS_READ = 50;

/** A path below a folder, with each name in the letter case of the folder that is there already. */
function asOnDisk(start: string, path: string): string {
  return path.split('/').reduce((folder, name) => {
    const names = isFolder(folder) ? readdirSync(folder) : [];
    return join(folder, names.includes(name) ? name : (names.find((other) => fold(other) === fold(name)) ?? name));
  }, start);
}

/** The folder that `--dir` or `newPosts` names: from the content folder, or else with that folder's own name before it. */
export function folderFor({ content, site, newPosts }: Config, dir: string | undefined, date: PageDate): string {
  const typed = (dir ?? newPosts?.replace(/^\//, '') ?? '.')
    .replaceAll('\\', '/')
    .replaceAll(':year', pad(date.year, 4))
    .replaceAll(':month', pad(date.month));
  const [inContent, inSite] = [content.location, site].map((start) =>
    realLocation(isAbsolute(typed) ? typed : asOnDisk(start, typed)),
  ) as [string, string];
  const [top = '.'] = typed.split('/').filter((name) => name !== '.');
  const isFromSite = isWithin(content.location, inSite) && (top === '..' || !isFolder(asOnDisk(content.location, top)));
  const folder = isFromSite ? inSite : inContent;
  if (!isWithin(content.location, folder)) throw new UsageError(`--dir must be a folder below ${content.label}/.`);
  return folder;
}

function hasDateKey(file: SourceFile): boolean {
  try {
    return /^(?:---|\+\+\+)[\s\S]*?^date *[:=]/im.test(decodeText(readHead(file, 2000)));
  } catch {
    return false;
  }
}

/** The folder of a post as `newPosts` would name it, with its year and month as tokens. */
function patternOf(path: string): string {
  const folder = folderOf(/(?:^|\/)index\.\w+$/i.test(path) ? folderOf(path) : path);
  return folder.replace(/(?<=^|\/)[12]\d{3}(\/[01]\d)?(?:\/\d\d)?$/, (_, month) => (month ? ':year/:month' : ':year'));
}

/** The folder below the content's top that most posts lie in, if there is one. */
function usualFolderOfPosts({ content, allowedFolders, site, gitignore }: Config): string | null {
  const rules = { allowedFolders, git: gitignore ? { site, isLeftOut: true } : undefined };
  const pages = scanFolder(content, rules).files.filter(
    ({ path }) => MARKDOWN_EXTENSIONS.has(extensionOf(path)) && !/(?:^|\/)_index\./.test(path),
  );
  const dated = pages.filter(({ path }) => datesIn(path).length > 0);
  const step = Math.ceil(pages.length / MAX_HEADS_READ);
  const posts =
    dated.length > 0
      ? dated
      : pages.filter(
          (file, index) =>
            index % step === 0 && (POSTS_FOLDER.test(fileNameOf(folderOf(file.path))) || hasDateKey(file)),
        );
  const byFolder = new Map<string, SourceFile[]>();
  for (const post of posts) addTo(byFolder, patternOf(post.path), post);
  return [...byFolder].find(([, files]) => files.length * 2 > posts.length)?.[0] || null;
}

/** Hints at the option `newPosts`, where the posts lie elsewhere than the top of the content. */
export function checkPlace(config: Config, problems: Problems): void {
  const { site, content } = config;
  const place = at(config.metaLabel ?? 'meta.yaml');
  const folder = usualFolderOfPosts(config);
  if (folder !== null) {
    problems.hint(
      'new-post-folder',
      place,
      `most posts lie in ${posix.join(content.label, folder)}/. To put new ones there, set the option "newPosts: ${folder}" under "gen:".`,
    );
  } else if (content.location !== site && isFolder(join(site, '_posts'))) {
    problems.hint(
      'new-post-folder',
      place,
      `_posts/ lies outside the content folder, ${content.label}/. To publish it and put new posts there, set the options "content: ." and "newPosts: _posts" under "gen:".`,
    );
  }
}

/** Where a post of some language goes: below that language's top folder if the site has one, and else with a mark in its name. */
export function placeInLanguage(
  { languages, language: first, content }: Config,
  code: string,
  folder: string,
): { folder: string; mark: string } {
  const languageOf = (path: string): string | null => splitLanguage(languages, `${path}/`).code;
  const path = labelOf(content.location, folder);
  if (languages.length === 0 || (languageOf(path) !== null && (languageOf(path) === code || code === first)))
    return { folder, mark: '' };
  const top = readdirSync(content.location).find(
    (name) => languageOf(name) === code && isFolder(join(content.location, name)),
  );
  const plain = splitLanguage(languages, `${path}/`).plain;
  return {
    folder: join(content.location, top ?? '.', plain),
    mark: top !== undefined || code === first ? '' : `.${code}`,
  };
}
