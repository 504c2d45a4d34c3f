import { addTo, compareText } from '../../base/collections.ts';
import { countOf } from '../../base/wording.ts';
import { CALLOUT_KINDS } from '../../markdown/calls/callout-kinds.ts';
import { isTextKey, textsOf } from '../../source/fields.ts';
import { ownThemeLabelOf } from '../../source/options/site-folders.ts';
import { type Entry, labelOfEntry } from '../../tree/core/entry.ts';
import { bindingsOf } from '../../tree/texts/bind.ts';
import { componentFor, isStatement, partialNameOf } from '../../tree/texts/component-names.ts';
import { textOfPage } from '../../tree/texts/text.ts';
import type { Survey } from '../survey.ts';
import { type Step, stepOf } from './step.ts';

const MAX_SHORTCODES = 16;
const LONG_VALUE = 150;
/** Keys with lists or maps that gen reads, or that only hold settings. */
const READ_KEY =
  /^(?:cascade|menus?|cover|images?|header|resources|head|sidebar|sitemap|seo|params|extra|eleventy\w+)$/;
const UNREAD_FRONT_MATTER = /^---\n(?:.+\n){0,20}?[\w-]+: .*\n(?:.+\n){0,20}?---/;

function shortcodeSteps({ entries, tree }: Survey): Step[] {
  const counts = new Map<string, number>();
  const [withStatements, otherBlocks]: [string[], string[]] = [[], []];
  for (const entry of entries.filter(({ page }) => page)) {
    for (const [index, slot] of entry.document.slots.entries()) {
      if (slot.kind !== 'call') continue;
      const binding = bindingsOf(textOfPage(entry)).get(index);
      const kind = binding?.component === 'callout' && slot.typed === null ? String(binding.args.type) : 'note';
      if (!CALLOUT_KINDS.has(kind)) otherBlocks.push(kind);
      if (binding) continue;
      const name = partialNameOf(slot) ?? slot.name;
      if (isStatement(slot)) withStatements.push(labelOfEntry(entry));
      else if (name !== slot.name || !componentFor(slot, tree.records.components))
        counts.set(name, (counts.get(name) ?? 0) + 1);
    }
  }
  const sorted = [...counts].sort((left, right) => right[1] - left[1] || compareText(left[0], right[0]));
  const folder = `${ownThemeLabelOf(tree.config.themes)}/templates/components`;
  return [
    ...sorted.slice(0, MAX_SHORTCODES).map(([name, count]) => ({
      subject: `Shortcode "${name}" has no component (${countOf(count, 'call')})`,
      remedy: `Create ${folder}/${name}.hbs.`,
    })),
    ...stepOf(
      sorted.slice(MAX_SHORTCODES).map(([name]) => name),
      'Less common shortcodes that have no component',
      `Create a template for each shortcode in ${folder}/.`,
    ),
    ...stepOf(
      otherBlocks,
      'Blocks that are now shown as callouts',
      `If a block should not be a callout, create a template for it in ${folder}/.`,
    ),
    ...stepOf(
      withStatements,
      'Pages with template loops or conditions, which are shown as plain text',
      'Move that logic into components.',
    ),
  ];
}

function isEmptyPage({ page, parent, children, facts, document }: Entry): boolean {
  return (
    page !== null &&
    parent !== null &&
    children.length === 0 &&
    facts.role === null &&
    !document.lead.heading &&
    document.html.toString().trim() === ''
  );
}

/** The keys whose lists and maps hold enough text to have been a part of a page, each with one such page. */
function unshownKeysOf(entries: readonly Entry[]): string[] {
  const byKey = new Map<string, Entry[]>();
  for (const entry of entries) {
    for (const [key, value] of Object.entries(entry.page?.data ?? {})) {
      const isLong = typeof value === 'object' && JSON.stringify(value).length > LONG_VALUE;
      if ((isLong || key === 'hero') && !isTextKey(key) && !READ_KEY.test(key)) addTo(byKey, key, entry);
    }
  }
  return [...byKey].map(([key, [first, ...others]]) => {
    const more = others.length > 0 ? ` and ${others.length} more` : '';
    return `"${key}" (${labelOfEntry(first as Entry)}${more})`;
  });
}

/** What the pages have that gen does not show as the old site did. */
export function contentSteps(survey: Survey): Step[] {
  const { entries, tree } = survey;
  const labelsOf = (test: (entry: Entry) => unknown): string[] => entries.filter(test).map(labelOfEntry);
  const hasKeywords = ({ page }: Entry): boolean => textsOf(page?.data.keywords).length > 0;
  return [
    ...stepOf(
      labelsOf(({ page }) => page && Object.keys(page.data).length === 0 && UNREAD_FRONT_MATTER.test(page.markdown())),
      'Pages whose front matter is shown as text',
      'Write each line of the front matter as "key: value".',
    ),
    ...stepOf(
      labelsOf(isEmptyPage),
      'Empty pages, whose content may have come from a template',
      'Add the text, or turn the page into a list with "layout: archive" or "layout: tags".',
    ),
    ...stepOf(
      unshownKeysOf(entries),
      'Front matter that is not shown',
      'Move the text into the page, or print the key in a template.',
    ),
    ...stepOf(
      tree.config.taxonomies.includes('keywords') ? [] : labelsOf(hasKeywords),
      'Pages whose "keywords" are now tags',
      'If the keywords were only for search engines, rename the key.',
    ),
    ...shortcodeSteps(survey),
  ];
}
