/// <reference lib="dom" />
// The script that the preview adds to each page.
import { PageOverlay } from '../../inspector/overlay/overlay.ts';
import { listenForVersions } from '../../inspector/page/dom.ts';
import { CHANGES_PATH, type Changes } from '../protocol.ts';
import { loadedPaths, swapStyles } from './loaded-files.ts';
import { PageState } from './page-state.ts';

const TYPING_PAUSE = 400;

const script = document.currentScript as HTMLScriptElement;
const { version: typedVersion, status, inspector } = script.dataset;
// The page's own selectors and scripts should find it as it is in a build.
script.remove();

/** A script may change `location` later. */
const pagePath = location.pathname;
const pageVersion = Number(typedVersion);
const state = status === 'error' ? null : new PageState(pagePath);
const overlay = inspector === undefined ? null : new PageOverlay(inspector, status !== 'error');
let [checkedVersion, stylesVersion] = [pageVersion, pageVersion];
let hasOldSearchIndex = false;
let isLeaving = false;

function reload(): void {
  if (isLeaving) return;
  isLeaving = true;
  state?.save();
  location.reload();
}

/** Reloads the page if a new version of the site has changed it, or any file that it has loaded but a stylesheet. */
async function check(version: number): Promise<void> {
  const paths = [pagePath, ...loadedPaths()];
  const response = await fetch(CHANGES_PATH, { method: 'POST', body: paths.join('\n') });
  const { changedAt, usesSearch }: Changes = await response.json();
  const hasChanged = (path: string, index: number): boolean =>
    (changedAt[index] ?? 0) > (path.endsWith('.css') ? stylesVersion : pageVersion);
  const changed = paths.filter(hasChanged);
  if (changed.some((path) => !path.endsWith('.css'))) return reload();
  if (changed.length > 0) {
    stylesVersion = Math.max(version, ...changedAt);
    swapStyles(stylesVersion, reload);
  }
  hasOldSearchIndex ||= usesSearch;
  await overlay?.refresh();
}

function receive(version: number): void {
  if (version === checkedVersion) return;
  checkedVersion = version;
  // If the server has stopped, the next one sends another version.
  check(version).catch(() => {
    checkedVersion = Number.NaN;
  });
}

/** A page that has loaded the search index keeps it, so it needs a reload before it can search the new version. */
function reloadBeforeSearching(): void {
  let timer: number | undefined;
  addEventListener('input', ({ target }) => {
    if (!hasOldSearchIndex || !(target instanceof HTMLInputElement) || !/^(?:search|text)$/.test(target.type)) return;
    clearTimeout(timer);
    timer = window.setTimeout(reload, TYPING_PAUSE);
  });
}

function markUnpublished(): void {
  const badge = document.createElement('aside');
  badge.textContent = status === 'draft' ? 'Draft: not published' : 'Future post: not published yet';
  badge.style.cssText =
    'position:fixed;z-index:9999;inset:auto 1em 1em auto;padding:.4em .8em;border-radius:6px;' +
    'background:#ffd866;color:#3d2e00;font:600 14px system-ui,sans-serif';
  document.body.append(badge);
}

listenForVersions(receive);
reloadBeforeSearching();
if (status === 'draft' || status === 'future') markUnpublished();
