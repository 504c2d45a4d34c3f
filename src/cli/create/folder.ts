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

/** Joins a path to a folder, matching the letter case of the folders that already exist. */
function joinIgnoringCase(start: string, path: string): string {
  return path.split('/').reduce((folder, name) => {
    const names = isFolder(folder) ? readdirSync(folder) : [];
    return join(folder, names.includes(name) ? name : (names.find((other) => fold(other) === fold(name)) ?? name));
  }, start);
}

/** Resolves `--dir` or `newPosts`. It is relative to the content folder, but may start with that folder's name. */
export function folderFor({ content, site, newPosts }: Config, dir: string | undefined, date: PageDate): string {
  const typed = (dir ?? newPosts?.replace(/^\//, '') ?? '.')
    .replaceAll('\\', '/')
    .replaceAll(':year', pad(date.year, 4))
    .replaceAll(':month', pad(date.month));
  const resolveIn = (start: string): string => realLocation(isAbsolute(typed) ? typed : joinIgnoringCase(start, typed));
  const inSite = resolveIn(site);
  const [top = '.'] = typed.split('/').filter((name) => name !== '.');
  const isFromSite =
    isWithin(content.location, inSite) && (top === '..' || !isFolder(joinIgnoringCase(content.location, top)));
  const folder = isFromSite ? inSite : resolveIn(content.location);
  if (!isWithin(content.location, folder)) throw new UsageError(`--dir must be a folder inside ${content.label}/.`);
  return folder;
}

function hasDateKey(file: SourceFile): boolean {
  try {
    return /^(?:---|\+\+\+)[\s\S]*?^date *[:=]/im.test(decodeText(readHead(file, 2000)));
  } catch {
    return false;
  }
}

/** A post's folder as a `newPosts` pattern, with `:year` and `:month` tokens. */
function patternOf(path: string): string {
  const folder = folderOf(/(?:^|\/)index\.\w+$/i.test(path) ? folderOf(path) : path);
  return folder.replace(/(?<=^|\/)[12]\d{3}(\/[01]\d)?(?:\/\d\d)?$/, (_, month) => (month ? ':year/:month' : ':year'));
}

/** The subfolder of the content that has more than half of the posts, if there is one. */
function usualFolderOfPosts({ content, allowedFolders, site, gitignore }: Config): string | null {
  const rules = { allowedFolders, git: gitignore ? { site, isLeftOut: true } : undefined };
  const pages = scanFolder(content, rules).files.filter(
    ({ path }) => MARKDOWN_EXTENSIONS.has(extensionOf(path)) && !/(?:^|\/)_index\./.test(path),
  );
  const dated = pages.filter(({ path }) => datesIn(path).length > 0);
  const step = Math.ceil(pages.length / MAX_HEADS_READ);
  const looksLikePost = (file: SourceFile): boolean =>
    POSTS_FOLDER.test(fileNameOf(folderOf(file.path))) || hasDateKey(file);
  const posts = dated.length > 0 ? dated : pages.filter((file, index) => index % step === 0 && looksLikePost(file));
  const byFolder = new Map<string, SourceFile[]>();
  for (const post of posts) addTo(byFolder, patternOf(post.path), post);
  return [...byFolder].find(([, files]) => files.length * 2 > posts.length)?.[0] || null;
}

/** Suggests the option `newPosts` if the existing posts are not at the top of the content folder. */
export function suggestPostsFolder(config: Config, problems: Problems): void {
  const { site, content } = config;
  const place = at(config.metaLabel ?? 'meta.yaml');
  const folder = usualFolderOfPosts(config);
  if (folder !== null) {
    const message =
      `most posts are in ${posix.join(content.label, folder)}/. ` +
      `To create new posts there, set the option "newPosts: ${folder}" under "gen:".`;
    problems.hint('new-post-folder', place, message);
  } else if (content.location !== site && isFolder(join(site, '_posts'))) {
    const message =
      `_posts/ is outside the content folder, ${content.label}/. ` +
      'To publish it and create new posts there, set the options "content: ." and "newPosts: _posts" under "gen:".';
    problems.hint('new-post-folder', place, message);
  }
}

/** Where a post in a language goes: into that language's folder if there is one, or else it gets a name suffix. */
export function placeInLanguage(
  { languages, language: first, content }: Config,
  code: string,
  folder: string,
): { folder: string; suffix: string } {
  const languageOf = (path: string): string | null => splitLanguage(languages, `${path}/`).code;
  const path = labelOf(content.location, folder);
  if (languages.length === 0 || (languageOf(path) !== null && (languageOf(path) === code || code === first)))
    return { folder, suffix: '' };
  const top = readdirSync(content.location).find(
    (name) => languageOf(name) === code && isFolder(join(content.location, name)),
  );
  const plain = splitLanguage(languages, `${path}/`).plain;
  const suffix = top !== undefined || code === first ? '' : `.${code}`;
  return { folder: join(content.location, top ?? '.', plain), suffix };
}
