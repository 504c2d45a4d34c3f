import { compareText } from '../../base/collections.ts';
import { countOf } from '../../base/wording.ts';
import { CALLOUT_KINDS } from '../../markdown/calls/callout-kinds.ts';
import { isData } from '../../source/fields.ts';
import { ownThemeLabelOf } from '../../source/options/site-folders.ts';
import { type Entry, labelOfEntry } from '../../tree/core/entry.ts';
import { bindingsOf } from '../../tree/texts/bind.ts';
import { componentFor, isStatement, partialNameOf } from '../../tree/texts/component-names.ts';
import { textOfPage } from '../../tree/texts/text.ts';
import type { Survey } from '../survey.ts';
import { type Step, stepOf } from './step.ts';

const MAX_SHORTCODES = 16;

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
      subject: `Shortcode "${name}", ${countOf(count, 'call')}`,
      remedy: `create ${folder}/${name}.hbs`,
    })),
    ...stepOf(
      sorted.slice(MAX_SHORTCODES).map(([name]) => name),
      'Rarer shortcodes,',
      `create a file for each in ${folder}/`,
    ),
    ...stepOf(
      otherBlocks,
      'Blocks that show as callouts,',
      `for any that was something else, create a file in ${folder}/`,
    ),
    ...stepOf(withStatements, 'Loops and conditions, which show as typed, in', 'move them into components'),
  ];
}

function isEmptyPage({ page, parent, children, facts, document }: Entry): boolean {
  const hasTemplate = Boolean(page?.data.layout ?? page?.data.template ?? page?.data.type);
  return (
    hasTemplate &&
    parent !== null &&
    children.length === 0 &&
    facts.role === null &&
    document.html.toString().trim() === ''
  );
}

/** What the pages have that gen does not show as the old site did. */
export function contentSteps(survey: Survey): Step[] {
  const withHero = survey.entries.filter(({ page }) => isData(page?.data.hero));
  return [
    ...stepOf(
      survey.entries.filter(isEmptyPage).map(labelOfEntry),
      'Pages without text, which a template may have filled,',
      'write the text, or make the page a list with "layout: archive" or "layout: tags"',
    ),
    ...stepOf(
      withHero.map(labelOfEntry),
      'Front matter "hero", which is not shown, in',
      'move its text and links into the page',
    ),
    ...shortcodeSteps(survey),
  ];
}
