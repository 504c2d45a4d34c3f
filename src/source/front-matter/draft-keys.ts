import { parseDate } from '../dates.ts';
import { type Data, flagOf, isData, textOf, textsOf, valueInAnyCase } from '../fields.ts';

/** A key whose value keeps a page from being published. */
export interface HidingKey {
  key: string;
  /** False where the value cannot be read, and so counts against publishing. */
  isClear: boolean;
  /** Whether it only says that this page has no URL of its own, and nothing of the pages below. */
  isOnlyItself: boolean;
}

/** What a value says: that the page is hidden, that it is not, or nothing that can be read. */
type Verdict = boolean | 'unclear';

const isOn = (value: unknown): Verdict => flagOf(value) ?? 'unclear';
// Some sites keep other data under these names.
const isOnIfSingle = (value: unknown): Verdict => typeof value !== 'object' && isOn(value);
const isNever = (value: unknown): Verdict => /^(?:never|false)$/i.test(textOf(value) ?? '');
const isNeverRendered = (value: unknown): Verdict => isData(value) && isNever(valueInAnyCase(value, 'render'));

function isOff(value: unknown): Verdict {
  const flag = flagOf(value);
  if (flag !== null) return !flag;
  return typeof value === 'object' || typeof parseDate(String(value)) !== 'string' ? false : 'unclear';
}

const RULES = new Map<string, (value: unknown) => Verdict>([
  ['draft', isOn],
  ['isdraft', isOnIfSingle],
  ['private', isOnIfSingle],
  ['headless', isOnIfSingle],
  // Some sites put a date here, which says nothing against publishing.
  ['published', (value) => flagOf(value) === false],
  ['publish', isOff],
  ['dg-publish', isOff],
  ['visibility', (value) => textsOf(value).some((text) => text.toLowerCase() === 'private')],
  ['permalink', isNoPermalink],
  ['build', isNeverRendered],
  ['_build', isNeverRendered],
  ['build.render', isNever],
  ['_build.render', isNever],
]);
const ONLY_ITSELF = new Set(['permalink', 'build', '_build', 'build.render', '_build.render', 'headless']);

/** The keys of the moments at which a page comes out, and goes. */
export const PUBLISH_DATE_KEYS: readonly string[] = ['publishdate'];
export const EXPIRY_KEYS: readonly string[] = ['expirydate', 'unpublishdate'];

/** Whether a `permalink` says that the page has no URL. `no` is a language, and a URL. */
export function isNoPermalink(value: unknown): boolean {
  return textOf(value)?.toLowerCase() === 'false';
}

/** Whether a key, in any letter case, has a say in whether its page is published. */
export function decidesPublishing(key: string): boolean {
  const lower = key.toLowerCase();
  return RULES.has(lower) || EXPIRY_KEYS.includes(lower) || PUBLISH_DATE_KEYS.includes(lower);
}

/** The keys, in any letter case, that keep a page from being published at any time. None undoes another. */
export function draftKeysIn(values: Data): HidingKey[] {
  const found: HidingKey[] = [];
  for (const key in values) {
    const value = values[key];
    const lower = key.toLowerCase();
    const verdict = value !== null && value !== undefined && value !== '' && RULES.get(lower)?.(value);
    if (verdict) found.push({ key, isClear: verdict === true, isOnlyItself: ONLY_ITSELF.has(lower) });
  }
  return found;
}
