import { explainDateError, parseDate } from '../../source/dates.ts';
import { type Data, flagOf, isData, KNOWN_KEYS, textOf, textsOf, valueInAnyCase } from '../../source/fields.ts';
import { isInDraftFolder } from '../../source/files/private-names.ts';
import { draftKeysIn, EXPIRY_KEYS, PUBLISH_DATE_KEYS } from '../../source/front-matter/draft-keys.ts';
import { PageDate, startOf } from '../../source/page-date.ts';
import type { Entry } from '../core/entry.ts';
import type { DraftStatus, Facts } from '../core/facts.ts';

/** The exclusion reason for a draft key: `it has "private: true"`. */
export function reasonOfKey(key: string, values: Data): string {
  const value = values[key];
  const [name, shown] = isData(value) ? [`${key}.render`, valueInAnyCase(value, 'render')] : [key, value];
  return `it has "${name}: ${textsOf(shown).join(', ')}"`;
}

function isSectionPage({ page }: Entry): boolean {
  return page !== null && /(?:^|\/)_index\.\w+$/i.test(page.path);
}

/** An `_index.md` makes its whole section a draft, unless it only inherits the key. `unclear` becomes a warning. */
function draftByKey(entry: Entry, key: string, unclear: string | null, takesSection: boolean): DraftStatus {
  const isOwn = Object.hasOwn(entry.page?.data ?? {}, key);
  const reason = reasonOfKey(key, entry.data.values) + (isOwn ? '' : `, inherited from ${entry.placeOfKey(key).path}`);
  const draft: DraftStatus = { code: 'draft-key', key, reason, takesSection: takesSection && isOwn };
  if (unclear === null) return draft;
  const message = `not published because ${unclear}`;
  return { ...draft, warning: { code: 'unclear-draft', severity: 'warning', ...entry.placeOfKey(key), message } };
}

function draftByKeys(entry: Entry): DraftStatus | null {
  const keys = draftKeysIn(entry.data.values);
  const strongest =
    keys.find(({ isClear, affectsOnlySelf }) => isClear && !affectsOnlySelf) ??
    keys.find(({ isSnippet }) => !isSnippet) ??
    keys[0];
  if (!strongest) return null;
  const { key, isClear, affectsOnlySelf } = strongest;
  // The other files beside a headless `index.md` are its resources, not pages.
  const takesSection = isSectionPage(entry)
    ? !affectsOnlySelf
    : keys.some((each) => /^headless$/i.test(each.key)) && entry.hasFolder;
  const unclear = isClear ? null : `"${key}" is neither true nor false. Set it to true or false.`;
  return { ...draftByKey(entry, key, unclear, takesSection), isSnippet: keys.every(({ isSnippet }) => isSnippet) };
}

function draftByFolder(entry: Entry): DraftStatus | null {
  const above = entry.parent?.parent ? entry.parent.facts.draft : null;
  const isInDrafts = isInDraftFolder(`${entry.stem}${entry.hasFolder ? '/' : ''}`);
  if (above?.takesSection) {
    const reason = 'it is in a section that is not published';
    return { code: 'draft-section', reason, takesSection: true, isSnippet: above.isSnippet && !isInDrafts };
  }
  return isInDrafts ? { code: 'draft-folder', reason: 'it is in a drafts folder', takesSection: false } : null;
}

function draftByParseError(entry: Entry): DraftStatus | null {
  const { page } = entry;
  const note = page?.isUnreadable ? page.notes.find(({ leftOutReason }) => leftOutReason) : undefined;
  if (!page || !note?.leftOutReason) return null;
  const { leftOutReason: reason, ...problem } = note;
  const warning = { ...problem, ...page.placeOfLine(note.line) };
  return { code: 'unreadable', reason, takesSection: isSectionPage(entry), warning };
}

/** The date in one of some keys, in any letter case. If it is invalid, `date` is the error message. */
function dateAt(entry: Entry, keys: readonly string[]): { key: string; date: PageDate | string } | null {
  const { values } = entry.data;
  for (const key in values) {
    if (KNOWN_KEYS.has(key) || !keys.includes(key.toLowerCase())) continue;
    const value = values[key];
    if (!value) continue;
    // Some generators write this for a date that is not set.
    if (String(value).startsWith('0001-01-01')) continue;
    const typed = textOf(value) ?? JSON.stringify(value);
    const date = parseDate(typed, entry.tree.config.timezone);
    if (typeof date !== 'string') return { key, date };
    return { key, date: `its ${key.replace(/date$/i, '')} ${explainDateError(typed, date)}` };
  }
  return null;
}

/** Keys and values that hide a page in other generators, but not in gen. */
const NEAR_MISSES = new Map([
  ['status', /^(?:draft|private|unpublished|hidden)$/i],
  ['is_draft', /^true$/],
  ['dg_publish', /^false$/],
  ['public', /^false$/],
  ['password', /./],
]);

/** Reports front matter that looks as if it hides a page, but does not. */
function checkNearMisses(entry: Entry, date: PageDate | null): void {
  const { config, problems } = entry.tree;
  const { values } = entry.data;
  if (entry.type === 'dir' && entry.page && date && !config.future && startOf(date, config.timezone) > config.now) {
    const message =
      'this page has a future date, but is published: gen only schedules posts, not directories. To leave the page out, mark it as a draft.';
    problems.warn('future-directory', entry.placeOfKey('date'), message);
  }
  if (!entry.page) return;
  for (const key in values) {
    const pattern = NEAR_MISSES.get(key === 'Status' ? 'status' : key);
    const status = pattern ? textOf(values[key]) : null;
    if (status === null || !pattern?.test(status) || flagOf(values.draft) !== null) continue;
    const message = `"${key}${key === 'password' ? '' : `: ${status}`}" does not hide a page in gen, so this page is published. Add "draft: true" to leave it out, or "draft: false" to keep it public.`;
    problems.hint('maybe-private', entry.placeOfKey(key), message);
  }
}

type PublishStatus = Pick<Facts, 'draft' | 'dueAt' | 'expiresAt'>;

/** Whether a page is a draft, and when it is published and expires. Its parent must have been read. */
export function readStatus(entry: Entry, date: PageDate | null, isPost: boolean): PublishStatus {
  const { now, timezone } = entry.tree.config;
  const [start, expiry] = [dateAt(entry, PUBLISH_DATE_KEYS), dateAt(entry, EXPIRY_KEYS)];
  const [byFolder, byKeys] = [draftByFolder(entry), draftByKeys(entry)];
  const reasons = byKeys?.takesSection && !byFolder?.takesSection ? [byKeys, byFolder] : [byFolder, byKeys];
  reasons.push(draftByParseError(entry));
  for (const moment of [start, expiry]) {
    if (typeof moment?.date === 'string')
      reasons.push(draftByKey(entry, moment.key, moment.date, isSectionPage(entry)));
  }
  const expiresAt = expiry?.date instanceof PageDate ? expiry.date.timestamp : null;
  if (expiry && expiresAt !== null && expiresAt <= now)
    reasons.push(draftByKey(entry, expiry.key, null, isSectionPage(entry)));
  let draft = reasons.find((reason) => reason !== null) ?? null;
  // Another reason forbids including it too, so that is the one to report.
  const stronger = draft?.isSnippet ? reasons.find((reason) => reason && !reason.isSnippet) : null;
  if (draft && stronger) draft = { ...stronger, takesSection: draft.takesSection };
  if (!draft) checkNearMisses(entry, date);
  const startsAt = Math.max(
    isPost && date ? startOf(date, timezone) : now,
    start?.date instanceof PageDate ? startOf(start.date, timezone) : now,
  );
  return { draft, dueAt: startsAt > now ? startsAt : null, expiresAt };
}
