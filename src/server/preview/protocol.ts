// What the preview server and the script in a previewed page agree on. Both import this file.

export const CLIENT_PATH = '/-/live.js';
/** A stream with one event for each new version of the site. */
export const EVENTS_PATH = '/-/events';
/** Takes the paths of a page and of the files that it has loaded, one on each line, and returns `Changes`. */
export const CHANGES_PATH = '/-/changes';

/** The status of a page, which is passed to the client script. */
export type PageStatus = 'published' | 'draft' | 'future' | 'error';

export interface Changes {
  /** For each path that was sent, the version of the site in which its content last changed. */
  changedAt: number[];
  /** Whether one is part of the search index. That is too slow to build after each save, so it is not compared. */
  usesSearch: boolean;
}
