import { addTo, getOrInsert } from '../../base/collections.ts';
import { locateReferences } from '../references/locate.ts';
import { leadsTo, type Respelling, replacementOf } from '../references/respelling.ts';
import { referencesOf, type SiteReference } from '../references/site-references.ts';
import { type Referral, respellings } from '../references/spellings.ts';
import type { WrittenReference } from '../references/written.ts';
import type { SiteEdits } from './site-edits.ts';
import { movedLabel, type Successors } from './successors.ts';

/** A reference, and what it must be after the move. */
interface Requirement {
  reference: SiteReference;
  after: Referral;
}

function keyOf({ form, typed }: WrittenReference): string {
  return `${form} ${typed}`;
}

function isUntouched({ reference, after }: Requirement): boolean {
  const { label, from, destination, path } = reference;
  return (
    label === after.label &&
    from.sourcePath === after.from.sourcePath &&
    from.address.url === after.from.address.url &&
    destination.label === after.destination.label &&
    destination.url === after.destination.url &&
    leadsTo(reference, { path, spelling: path }, after)
  );
}

/** The best spelling that works for every page that a reference applies to. Undefined if it should stay as it is. */
function chooseSpelling(requirements: readonly Requirement[], textOf: () => string): Respelling | undefined {
  const touched = requirements.find((each) => !isUntouched(each));
  if (!touched) return undefined;
  const { form, path } = touched.reference;
  const spellings = respellings(form, path, touched.reference, touched.after);
  // `../a.md` does not show whether its author writes `./b.md` or `b.md`, but the other links of its file do.
  const wantsDot =
    form === 'link' && path.startsWith('../') && /^[^./]/.test(spellings[0] ?? '') && textOf().includes('](./');
  const spelling = [...(wantsDot ? [`./${spellings[0]}`] : []), ...spellings].find((spelling) =>
    requirements.every(({ reference, after }) => leadsTo(reference, { path, spelling }, after)),
  );
  return spelling === undefined || spelling === path ? undefined : { path, spelling };
}

/** Rewrites the wanted references so that they lead where they did. One that cannot be rewritten is left as it is. */
export function rewriteReferences(
  views: readonly Successors[],
  edits: SiteEdits,
  isWanted: (reference: SiteReference) => boolean,
): void {
  const byFile = new Map<string, Map<string, Requirement[]>>();
  for (const successors of views) {
    for (const reference of referencesOf(successors.before, (label) => edits.open(label).text).filter(isWanted)) {
      const [from, destination] = [successors.ofEntry(reference.from), successors.of(reference.destination)];
      if (!from || !destination) continue;
      const after = { label: movedLabel(reference.label, successors.moves), from, destination };
      const inFile = getOrInsert(byFile, reference.label, () => new Map());
      addTo(inFile, keyOf(reference), { reference, after });
    }
  }
  for (const [label, requirements] of byFile) {
    const chosen = new Map(
      [...requirements].map(([key, each]) => [key, chooseSpelling(each, () => edits.open(label).text)]),
    );
    // The pages that a script adds have its label, and the files of a package are not the site's to change.
    if (![...chosen.values()].some(Boolean) || /\.[cm]?[jt]s$|^node_modules\//.test(label)) continue;
    const file = edits.open(label);
    const { before } = views[0] as Successors;
    const located = locateReferences(file, before, (reference) => chosen.get(keyOf(reference)) !== undefined);
    edits.replace(
      label,
      located.map((each) => replacementOf(file.text, each, chosen.get(keyOf(each)) as Respelling)),
    );
  }
}
