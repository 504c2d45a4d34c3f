import { explainDateError, parseDate } from '../../source/dates.ts';
import { type Data, flagOf, isData, textOf, textsOf } from '../../source/fields.ts';
import { isInDraftFolder } from '../../source/files/private-names.ts';
import { draftKeysIn, EXPIRY_KEYS, PUBLISH_DATE_KEYS } from '../../source/front-matter/draft-keys.ts';
import { PageDate, startOf } from '../../source/page-date.ts';
import type { Entry } from '../core/entry.ts';
import type { DraftStatus, Facts } from '../core/facts.ts';

/** The reason that a key gives: `it says "private: true"`. */
export function reasonOfKey(key: string, values: Data): string {
  const value = values[key];
  return `it says "${isData(value) ? `${key}.render: never` : `${key}: ${textsOf(value).join(', ')}`}"`;
}

function isSectionPage({ page }: Entry): boolean {
  return page !== null && /(?:^|\/)_index\.\w+$/i.test(page.path);
}

/** A draft by one of its keys. An `_index.md` takes its section along, unless it only inherits the key. */
function draftByKey(entry: Entry, key: string, unclear: string | null, takesSection: boolean): DraftStatus {
  const isOwn = Object.hasOwn(entry.page?.data ?? {}, key);
  const reason = reasonOfKey(key, entry.data.values);
  const draft = {
    code: 'draft-key' as const,
    key,
    reason: isOwn ? reason : `${reason} through ${entry.placeOfKey(key).path}`,
    takesSection: takesSection && isOwn,
  };
  if (unclear === null) return draft;
  return {
    ...draft,
    warning: {
      code: 'unclear-draft',
      severity: 'warning',
      ...entry.placeOfKey(key),
      message: `not published, as ${unclear}`,
    },
  };
}

function draftByKeys(entry: Entry): DraftStatus | null {
  const keys = draftKeysIn(entry.data.values);
  const hiding =
    keys.find(({ isClear, affectsOnlySelf }) => isClear && !affectsOnlySelf) ??
    keys.find(({ isClear }) => isClear) ??
    keys[0];
  if (!hiding) return null;
  const { key, isClear, affectsOnlySelf } = hiding;
  // The other files of a headless `index.md` are its parts, and no pages.
  const takesSection = isSectionPage(entry) ? !affectsOnlySelf : /^headless$/i.test(key) && entry.hasFolder;
  return draftByKey(
    entry,
    key,
    isClear ? null : `"${key}" is neither true nor false. Write one of the two.`,
    takesSection,
  );
}

function draftByPlace(entry: Entry): DraftStatus | null {
  const above = entry.parent?.parent ? entry.parent.facts.draft : null;
  if (above?.takesSection)
    return { code: 'draft-section', reason: 'the section that it lies in is not published', takesSection: true };
  const isInDrafts = isInDraftFolder(`${entry.stem}${entry.hasFolder ? '/' : ''}`);
  return isInDrafts ? { code: 'draft-folder', reason: 'it lies in a folder of drafts', takesSection: false } : null;
}

function draftByFault(entry: Entry): DraftStatus | null {
  const { page } = entry;
  const note = page?.isUnreadable ? page.notes.find(({ leftOutReason }) => leftOutReason) : undefined;
  if (!page || !note?.leftOutReason) return null;
  const { leftOutReason: reason, ...problem } = note;
  const warning = { ...problem, ...page.placeOfLine(note.line) };
  return { code: 'unreadable', reason, takesSection: isSectionPage(entry), warning };
}

/** The moment that one of some keys names, in any letter case. For one that cannot be read, what is wrong with it. */
function momentAt(entry: Entry, keys: readonly string[]): { key: string; date: PageDate | string } | null {
  const { values } = entry.data;
  for (const key in values) {
    const value = values[key];
    if (!keys.includes(key.toLowerCase()) || !value) continue;
    // Some tools write this for a moment that is not set.
    if (String(value).startsWith('0001-01-01')) continue;
    const typed = textOf(value) ?? JSON.stringify(value);
    const date = parseDate(typed, entry.tree.config.timezone);
    return {
      key,
      date: typeof date === 'string' ? `its ${key.replace(/date$/i, '')} ${explainDateError(typed, date)}` : date,
    };
  }
  return null;
}

/** Keys that hold a page back in some other tool, with the values that do. */
const NEAR_MISSES = new Map([
  ['status', /^(?:draft|private|unpublished|hidden)$/i],
  ['is_draft', /^true$/],
  ['dg_publish', /^false$/],
  ['public', /^false$/],
  ['password', /./],
]);

/** Hints at what looks as if it held a page back, and does not. */
function checkNearMisses(entry: Entry, date: PageDate | null): void {
  const { config, problems } = entry.tree;
  const { values } = entry.data;
  if (entry.type === 'dir' && entry.page && date && !config.future && startOf(date, config.timezone) > config.now) {
    problems.warn(
      'future-directory',
      entry.placeOfKey('date'),
      'this page is dated in the future, but is published: only posts wait, not directories. Make it a draft to hold it back.',
    );
  }
  if (!entry.page) return;
  for (const key in values) {
    const pattern = NEAR_MISSES.get(key === 'Status' ? 'status' : key);
    const status = pattern ? textOf(values[key]) : null;
    if (status === null || !pattern?.test(status) || flagOf(values.draft) !== null) continue;
    problems.hint(
      'maybe-private',
      entry.placeOfKey(key),
      `"${key}${key === 'password' ? '' : `: ${status}`}" does not hold a page back, so this one is published. Add "draft: true" if it should not be, and else "draft: false".`,
    );
  }
}

/** Whether a page is a draft, and when it comes out and goes. Its parent must have been read. */
export function readStatus(
  entry: Entry,
  date: PageDate | null,
  isPost: boolean,
): Pick<Facts, 'draft' | 'dueAt' | 'expiresAt'> {
  const { now, timezone } = entry.tree.config;
  const [start, expiry] = [momentAt(entry, PUBLISH_DATE_KEYS), momentAt(entry, EXPIRY_KEYS)];
  let draft = draftByPlace(entry);
  const byKeys = draftByKeys(entry);
  if (!draft || (byKeys?.takesSection && !draft.takesSection)) draft = byKeys;
  draft ??= draftByFault(entry);
  for (const moment of [start, expiry]) {
    if (typeof moment?.date === 'string') draft ??= draftByKey(entry, moment.key, moment.date, isSectionPage(entry));
  }
  const expiresAt = expiry?.date instanceof PageDate ? expiry.date.timestamp : null;
  if (expiry && expiresAt !== null && expiresAt <= now)
    draft ??= draftByKey(entry, expiry.key, null, isSectionPage(entry));
  if (!draft) checkNearMisses(entry, date);
  const startsAt = Math.max(
    isPost && date ? startOf(date, timezone) : now,
    start?.date instanceof PageDate ? startOf(start.date, timezone) : now,
  );
  return { draft, dueAt: startsAt > now ? startsAt : null, expiresAt };
}
