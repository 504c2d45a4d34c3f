import { append, type Entry } from '../core/entry.ts';
import { usualOrder } from '../core/order.ts';
import type { Tree } from '../core/tree.ts';
import { bindingsOf } from './bind.ts';
import { planOf, type TextPlan } from './plan.ts';
import { SlotLinker } from './slot-linker.ts';
import { hasCalls, type PageText, placeInPage } from './text.ts';

function linkText(text: PageText): Entry[] {
  const linker = new SlotLinker(text);
  const bindings = bindingsOf(text);
  text.slotHtml = text.document.slots.map((slot, index) => linker.htmlOf(slot, bindings.get(index)));
  return [...linker.linked];
}

/** Resolves the slots of a document and of the files that it includes, and returns the pages that they link to. */
export function linkPlan({ text, embeds }: TextPlan): Entry[] {
  const ofFiles = [...embeds.values()].filter((embed) => !embed.text.isOwn).flatMap(linkPlan);
  return [...new Set([...(text.slotHtml ? [] : linkText(text)), ...ofFiles])];
}

function linkPage(page: Entry): void {
  const { tree, document, linking } = page;
  if (hasCalls(document) || tree.records.markdown.hooks.length > 0) {
    linking.needsTemplates = true;
    linking.links = linkPlan(planOf(page));
    return;
  }
  const linker = new SlotLinker({ page, log: tree, placeOf: (line) => placeInPage(page, line) });
  linking.slotHtml = document.slots.map((slot) => linker.htmlOf(slot));
  linking.links = [...linker.linked];
}

/** Turns every link, image and wikilink into its final URL, binds every call, and sets `links` and `backlinks`. */
export function linkPages(tree: Tree): void {
  const linking = tree.allPages.filter((page) => page.document.slots.length > 0);
  for (const page of linking) linkPage(page);
  const outside = new Set(tree.extras);
  const isListed = (page: Entry): boolean => !outside.has(page) && !page.facts.visibility.isUnlisted;
  for (const page of linking.filter((each) => each.linking.links.length > 0 && isListed(each)).sort(usualOrder)) {
    for (const target of page.linking.links) target.linking.backlinks = append(target.linking.backlinks, page);
  }
}
