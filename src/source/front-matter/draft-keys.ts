import { parseDate } from '../dates.ts';
import { type Data, flagOf, isData, textOf, textsOf, valueInAnyCase } from '../fields.ts';

/** A key whose value keeps a page from being published. */
interface DraftKey {
  key: string;
  /** False if the value is not understood, in which case the page is withheld to be safe. */
  isClear: boolean;
  /** Whether it only affects this page, and not its descendants. */
  affectsOnlySelf: boolean;
  /** Whether it only says that the file has no page of its own. Its text is meant to be included. */
  isSnippet: boolean;
}

/** Whether a value hides the page. */
type IsHidden = boolean | 'unclear';

const isOn = (value: unknown): IsHidden => flagOf(value) ?? 'unclear';
// Some sites keep other data under these names.
const isOnIfSingle = (value: unknown): IsHidden => typeof value !== 'object' && isOn(value);
const isNever = (value: unknown): IsHidden => /^(?:never|false|link)$/i.test(textOf(value) ?? '');
const isNeverRendered = (value: unknown): IsHidden => isData(value) && isNever(valueInAnyCase(value, 'render'));

function isOff(value: unknown): IsHidden {
  const flag = flagOf(value);
  if (flag !== null) return !flag;
  return typeof value === 'object' || typeof parseDate(String(value)) !== 'string' ? false : 'unclear';
}

const RULES = new Map<string, (value: unknown) => IsHidden>([
  ['draft', isOn],
  ['isdraft', isOnIfSingle],
  ['private', isOnIfSingle],
  ['headless', isOnIfSingle],
  // Some sites put a date here, which does not make the page a draft.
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
const SNIPPET_KEYS = new Set(['build', '_build', 'build.render', '_build.render', 'headless']);

/** The keys for the dates on which a page is published and expires. */
export const PUBLISH_DATE_KEYS: readonly string[] = ['publishdate'];
export const EXPIRY_KEYS: readonly string[] = ['expirydate', 'unpublishdate'];

/** Whether a `permalink` turns off the page's URL. `no` does not, since it is a language code and a valid path. */
export function isNoPermalink(value: unknown): boolean {
  return textOf(value)?.toLowerCase() === 'false';
}

/** Whether a key, in any case, affects whether its page is published. */
export function decidesPublishing(key: string): boolean {
  const lower = key.toLowerCase();
  return RULES.has(lower) || EXPIRY_KEYS.includes(lower) || PUBLISH_DATE_KEYS.includes(lower);
}

/** The keys, in any case, that hide a page regardless of the date. One key never overrides another. */
export function draftKeysIn(values: Data): DraftKey[] {
  const found: DraftKey[] = [];
  for (const key in values) {
    const value = values[key];
    const lower = key.toLowerCase();
    const isHidden = value !== null && value !== undefined && value !== '' && RULES.get(lower)?.(value);
    if (!isHidden) continue;
    const [isClear, isSnippet] = [isHidden === true, SNIPPET_KEYS.has(lower)];
    found.push({ key, isClear, affectsOnlySelf: isSnippet || lower === 'permalink', isSnippet: isSnippet && isClear });
  }
  return found;
}
