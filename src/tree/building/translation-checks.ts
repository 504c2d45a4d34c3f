import { posix } from 'node:path';
import { flagOf } from '../../source/fields.ts';
import { isIgnored } from '../../source/files/left-out.ts';
import { labelOfEntry } from '../core/entry.ts';
import type { Tree } from '../core/tree.ts';
import { lookupsOf } from '../links/lookups.ts';

/** A translation does not inherit the draft status of its original, which its translator may not expect. */
function checkAgainstDrafts({ first, pages, problems }: Tree): void {
  const whole = first.withHidden && lookupsOf(first).indexOf(first.withHidden);
  if (!whole || first.config.drafts) return;
  for (const entry of pages) {
    if (!entry.page || flagOf(entry.data.values.draft) === false) continue;
    let original = whole.atStem(entry.stem ?? '');
    for (let above = entry.folder; above && !original; above = above.folder) original = whole.atStem(above.stem ?? '');
    if (!original?.facts.draft || (original.stem !== entry.stem && !original.facts.draft.takesSection)) continue;
    const message = `this translation is published, although ${labelOfEntry(original)} is a draft. Add "draft: true" to leave it out, or "draft: false" to keep it public.`;
    problems.hint('maybe-private', entry.place, message);
  }
}

/** A glob in the option `ignore` that matches a page need not match its translations. */
function checkAgainstIgnored({ config, records, pages, problems }: Tree): void {
  const ignored = records.skipped.filter(isIgnored);
  for (const { page, data, place } of ignored.length > 0 ? pages : []) {
    const label = page && posix.join(config.content.label, page.path);
    const original = ignored.find(({ path }) => path === label || (path.endsWith('/') && label?.startsWith(path)));
    if (!original || flagOf(data.values.draft) === false) continue;
    const message = `this translation is published, although ${original.path} is ignored. Add it to the option "ignore" to leave it out, or add "draft: false" to keep it public.`;
    problems.hint('maybe-private', place, message);
  }
}

/** Hints at translations that are published although their original is not. */
export function checkTranslations(tree: Tree): void {
  if (tree === tree.first) return;
  checkAgainstDrafts(tree);
  checkAgainstIgnored(tree);
}
