import { encodePath, isExternal, outputFileOf, pagedPath } from '../../base/url-paths.ts';
import { lostUrls, withoutBasePath } from '../../publish/old-urls.ts';
import type { Entry } from '../../tree/core/entry.ts';
import type { TrialBuild } from '../draft-loader.ts';
import { destinationOf, type Move } from '../fit/redirects.ts';
import { replacementFor } from '../moves.ts';
import { escapeUrlPath } from '../paths.ts';
import { plainUrl, type Survey } from '../survey.ts';
import type { OldBuild } from './old-build.ts';

// The old URLs that no source explains: redirects, feeds, later pages of lists and files that were moved.

const MONTH_ARCHIVE = /^\/(?:[a-z]+\/)?(\d{4})\/\d\d?\/(?:\d\d?\/)?(?:page\/\d+\/)?$/;
/** `/page/2/`, `/page2/`, `/2/` and `/index2.html`, with any word for "page". */
const LATER_PAGE = [/^(.*\/)([^/\d]*)(\d{1,3})(\/|\.html)$/, /^(.*\/)([^/]+\/)(\d{1,3})(\/|\.html)$/];

/** The URLs of an old build that a build with the draft would not serve, without their base path. */
export function lostIn(build: OldBuild, { survey, files }: TrialBuild): string[] {
  const { basePath } = survey.tree.config;
  return [...new Set(lostUrls(build.urls, files, basePath).map(({ url }) => withoutBasePath(url, basePath)))];
}

/** A later page of a list leads to gen's page of that number, if the list is still that long. */
function laterPageOf(list: Entry, number: number, files: ReadonlySet<string>): Move['to'] {
  const path = pagedPath(list.address.path, number);
  return number > 1 && files.has(outputFileOf(path)) ? encodePath(path) : list;
}

function targetOfPage(
  url: string,
  survey: Survey,
  build: OldBuild,
  files: ReadonlySet<string>,
): Move['to'] | undefined {
  const year = MONTH_ARCHIVE.exec(url)?.[1];
  if (year !== undefined) return survey.tree.archiveIndex?.children.find(({ facts }) => facts.name === year);
  for (const pattern of LATER_PAGE) {
    const [, start, word, number, end] = pattern.exec(url) ?? [];
    if (start === undefined) continue;
    // Numbered pages that are no list, such as issues of a newsletter, start at 1.
    const first = `${start}${word}1${end}`;
    const startsAtTwo = build.has(`${start}${word}2${end}`) && (!build.has(first) || build.redirects.has(first));
    const list = survey.find(start) ?? replacementFor(start, survey);
    if (list && (startsAtTwo || /^page\/?$/.test(word ?? ''))) return laterPageOf(list, Number(number), files);
  }
  return replacementFor(url, survey);
}

/** Where the lost URLs of an old build can lead. One that was a page of its own stays lost. */
export function movesForLost(survey: Survey, build: OldBuild, trial: TrialBuild): Move[] {
  const pages = new Set(build.pages.map(({ url }) => url));
  const targetOf = (url: string): Move['to'] | undefined => {
    const redirect = build.redirects.get(url);
    if (redirect !== undefined) {
      if (isExternal(redirect)) return redirect;
      // Its target may be a redirect by now, which only the trial build knows.
      const entry = survey.find(redirect) ?? survey.find(trial.survey.find(redirect)?.address.path ?? redirect);
      return destinationOf(redirect, entry);
    }
    if (pages.has(url)) return targetOfPage(url, survey, build, trial.files);
    if (!build.isFeed(url)) return undefined;
    const folder = url.replace(/[^/]*$/, '');
    // The readers of a list that is gone did not subscribe to the whole site.
    return survey.find(folder) ?? (pages.has(folder) ? undefined : survey.tree.root);
  };
  return lostIn(build, trial).flatMap((typed) => {
    const url = build.files.has(typed) ? typed : plainUrl(typed);
    const to = targetOf(url);
    return to ? { old: url, to, isLost: true } : [];
  });
}

/** The old URLs of the later pages of lists, by the old settings. gen's lists may be longer or shorter. */
export function movesForLaterPages({ old, entries, oldUrls }: Survey, { files }: TrialBuild): Move[] {
  return entries.flatMap((entry) => {
    const [list = entry.address.path] = oldUrls.get(entry) ?? [];
    const moves: Move[] = [];
    for (let number = 2; files.has(outputFileOf(pagedPath(entry.address.path, number))); number++) {
      const url = old.pagedUrlOf?.(list, number);
      if (url === undefined || files.has(outputFileOf(plainUrl(url)))) break;
      moves.push({ old: plainUrl(url), to: laterPageOf(entry, number, files), isLost: true });
    }
    return moves;
  });
}

/** The entries of `urls` that put the files of the content back where the old build had them. */
export function urlsOfMovedFiles({ tree }: Survey, build: OldBuild): Record<string, string> {
  const files = tree.trees.flatMap((each) => each.files).filter(({ type }) => type === 'asset');
  const taken = new Set(files.map(({ address }) => address.path));
  const urls: Record<string, string> = {};
  for (const { file, address } of files) {
    if (!file || build.hasFile(address.path)) continue;
    const [url, second] = build.copiesOf(file.location);
    if (url === undefined || second !== undefined || taken.has(url) || tree.records.publicFiles.has(url)) continue;
    urls[file.path] = escapeUrlPath(url);
    taken.add(url);
  }
  return urls;
}
