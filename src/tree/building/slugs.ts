import { addTo, compareText } from '../../base/collections.ts';
import { pathIn } from '../../base/locations.ts';
import { textOf } from '../../source/fields.ts';
import { slugify } from '../../source/names.ts';
import { type Entry, labelOfEntry } from '../core/entry.ts';
import type { Facts } from '../core/facts.ts';
import { listedPathOf } from './listed-urls.ts';

const SYMBOL_NAMES = new Map(
  `+plus #sharp &and @at %percent !exclamation $dollar =equals *star ?question ~tilde ^caret ,comma ;semicolon :colon
  'apostrophe "quote \`backtick |bar \\backslash <less >greater (open )close [open-bracket ]close-bracket {open-brace
  }close-brace`
    .split(/\s+/)
    .map((entry) => [entry.charAt(0), entry.slice(1)]),
);
const MAX_SLUG_BYTES = 240;

/** A slug that keeps more of a name: `_` stays, and other symbols are spelt out. `C++` is `c-plus-plus`. */
function spelledSlugOf(name: string): string {
  const spelled = name.replace(/[!-,:-@[-^`{-~]/g, (symbol) => ` ${SYMBOL_NAMES.get(symbol)} `);
  const characters = [...(spelled.split('_').map(slugify).join('_') || 'page')].slice(0, MAX_SLUG_BYTES);
  while (Buffer.byteLength(characters.join('')) > MAX_SLUG_BYTES) characters.pop();
  return characters.join('').replace(/[-.]$/, '');
}

/** Whether front matter or the option `urls` sets a page's URL or a part of it. */
export function namesOwnUrl(entry: Entry, facts = entry.facts): boolean {
  const { slug, dirname } = entry.data.ownValues;
  return facts.urlKey !== null || listedPathOf(entry) !== null || (textOf(slug) ?? textOf(dirname)) !== null;
}

/** The name that is closest to the slug keeps it, and a folder comes before a file. */
function closestFirst([left, leftFacts]: [Entry, Facts], [right, rightFacts]: [Entry, Facts]): number {
  const distance = ({ name, slug }: Facts): number => (name === slug ? 0 : spelledSlugOf(name) === slug ? 1 : 2);
  return (
    distance(leftFacts) - distance(rightFacts) ||
    Number(right.hasFolder) - Number(left.hasFolder) ||
    compareText(labelOfEntry(left), labelOfEntry(right))
  );
}

/** The facts of a directory's children, with a new slug for each that clashes with a sibling or a file name. */
export function withUniqueSlugs(
  dir: Entry,
  children: Map<Entry, Facts>,
  attachmentPaths: ReadonlySet<string>,
): Map<Entry, Facts> {
  // A page is a folder in the output, which cannot have the name of a file there.
  const isFileName = (slug: string): boolean =>
    slug === 'index.html' ||
    (slug === '404.html' && !dir.parent) ||
    (attachmentPaths.size > 0 && attachmentPaths.has(pathIn(dir.stem ?? '', slug)));
  const bySlug = new Map<string, [Entry, Facts][]>();
  for (const [child, facts] of children) {
    const { slug, isPost } = facts;
    if ((!isPost || isFileName(slug)) && !namesOwnUrl(child, facts) && !child.page?.isScripted)
      addTo(bySlug, slug, [child, facts]);
  }
  const clashes = [...bySlug].filter(([slug, siblings]) => siblings.length > 1 || isFileName(slug));
  if (clashes.length === 0) return children;
  const taken = new Set([...children.values()].map(({ slug }) => slug));
  for (const [shared, siblings] of clashes.sort(([left], [right]) => compareText(left, right))) {
    for (const [index, [entry, facts]] of siblings.sort(closestFirst).entries()) {
      const spelled = spelledSlugOf(facts.name);
      // `page` is only the fallback slug of a name without letters, so such a name does not keep it.
      if (index === 0 && !isFileName(shared) && (spelled === shared || slugify(facts.name) !== '')) continue;
      let slug = spelled;
      for (let number = 2; taken.has(slug) || isFileName(slug); number++) slug = `${spelled}-${number}`;
      taken.add(slug);
      children.set(entry, { ...facts, slug });
      if (slug === spelled) continue;
      const message = `another name in this folder also has the slug "${spelled}", so this page's slug is "${slug}". Rename this page, or set its "slug".`;
      dir.tree.problems.hint('url-conflict', entry.place, message);
    }
  }
  return children;
}
