import { join } from 'node:path';
import { getOrInsert } from '../base/collections.ts';
import { hashOf } from '../base/hash.ts';
import { extensionOf, labelOf } from '../base/locations.ts';
import type { Problems } from '../base/problems.ts';
import { countOf } from '../base/wording.ts';
import type { Disk } from '../source/files/disk.ts';
import { type GitHistory, readGitHistory } from '../source/files/git-history.ts';
import { gitFoldersOf, repositoryOf } from '../source/files/gitignore.ts';
import { readTextIfPossible, type SourceFile } from '../source/files/read.ts';
import { MARKDOWN_EXTENSIONS } from '../source/names.ts';
import { type Config, placeInMeta } from '../source/options/config.ts';

/** A preview reloads after each save, so git only runs again once its log of `HEAD` has changed. */
function historyOf(top: string, pages: readonly SourceFile[], disk: Disk): GitHistory | string {
  const { own, common } = gitFoldersOf(top);
  const stateFiles = [join(common, 'shallow'), join(own, 'logs', 'HEAD')];
  const [shallow = '', reflog = ''] = stateFiles.map(readTextIfPossible);
  const extensions = [...new Set([...MARKDOWN_EXTENSIONS, ...pages.map(({ path }) => extensionOf(path))])];
  const read = (): GitHistory | string => readGitHistory(top, extensions, new Set(shallow.split('\n')));
  disk.followRules(stateFiles);
  if (reflog === '') return read();
  const [known, key] = [
    disk.readings<{ key: string; history: GitHistory | string }>('git'),
    hashOf(`${shallow}${reflog}${extensions}`),
  ];
  if (known.get(own)?.key !== key) known.delete(own);
  return getOrInsert(known, own, () => ({ key, history: read() })).history;
}

/** The time of the last commit of each page, by its path. A page that was never committed has none. */
export function readCommitDates(
  config: Config,
  pages: readonly SourceFile[],
  disk: Disk,
  problems: Problems,
): Map<string, string> {
  const [dates, place, top] = [
    new Map<string, string>(),
    placeInMeta(config, 'gitDates'),
    repositoryOf(config.content.location),
  ];
  const history = top === null ? 'the content is not in a git repository' : historyOf(top, pages, disk);
  if (typeof history === 'string') {
    problems.warn(
      'no-git-dates',
      place,
      `no page gets a date from git because ${history}. Fix that, or set "gitDates: false".`,
    );
    return dates;
  }
  let unknown = 0;
  for (const { path, location } of pages) {
    const time = history.get(labelOf(top as string, location).normalize('NFC'))?.time;
    if (time === null) unknown++;
    else if (time !== undefined) dates.set(path, time);
  }
  if (unknown > 0) {
    const message = `the repository is a shallow clone, so git has no date for ${countOf(unknown, 'page')}. Run "git fetch --unshallow" before the build. On GitHub Actions, set "fetch-depth: 0" for actions/checkout. On GitLab, set "GIT_DEPTH: 0".`;
    problems.warn('shallow-clone', place, message);
  }
  return dates;
}
