import { decodePath, isExternal, splitUrl, withoutOrigin } from '../../base/url-paths.ts';
import type { Entry } from '../core/entry.ts';
import { type Lookups, lookupsOf, type Target, targetOf } from './lookups.ts';

// Links, covers, redirects and the privacy rules all resolve references here, so they cannot disagree.

/** Where a reference is written, which decides the lookups that are tried. */
export type ReferenceKind = 'link' | 'image' | 'ref' | 'redirect' | 'wikilink' | 'embed';

/** What a reference leads to. */
export interface Resolution {
  /** Undefined unless there is exactly one candidate. */
  target: Target | undefined;
  candidates: readonly Target[];
  /** The part of the reference that was looked up. */
  path: string;
  query: string;
  /** With its `#`. For a wikilink it is the text of a heading, and is not encoded. */
  fragment: string;
}

interface Reference {
  from: Entry;
  path: string;
  typed: string;
  isLastResort?: (entry: Entry) => boolean;
}

type LookupStep = (lookups: Lookups, reference: Reference) => Target | readonly Target[] | undefined;

const byPath: LookupStep = (lookups, { from, path }) => lookups.byPath(from, path);
/** A file's own name may contain a `#` or a `?`. */
const byWholeUrl: LookupStep = (lookups, { from, path, typed }) =>
  path === typed ? undefined : lookups.byPath(from, typed);
const fromTop: LookupStep = (lookups, { from, path }) => lookups.byPath(from, `/${path}`);
/** A path that leads to something unpublished must not fall through to another file of that name. */
const byPathEnding: LookupStep = (lookups, { from, path }) =>
  lookups.hidden(from, path, 'path') || lookups.leftOutByPath(from, path)
    ? undefined
    : lookups.byPathEnding(from, path);
const byName: LookupStep = (lookups, { from, path, isLastResort }) =>
  lookups.byName(from, path, isLastResort).map(targetOf);
const byUrl: LookupStep = (lookups, { from, path }) =>
  path.startsWith('/') ? lookups.published(from.tree, decodePath(path)) : undefined;
/** Note-taking apps keep their images in `assets/` or `static/`, and refer to them by name. */
const inPublicFolders: LookupStep = (lookups, { from, path }) =>
  [`/assets/${path}`, `/${path}`].map((each) => lookups.publishedIn(from.tree, each)).find((target) => target?.file);

/** The lookups for each kind of reference. The first that finds anything wins. */
const STEPS: Record<ReferenceKind, readonly LookupStep[]> = {
  link: [byPath, byWholeUrl, byPathEnding],
  image: [byPath, byWholeUrl, fromTop, byPathEnding, inPublicFolders],
  ref: [byPath, fromTop, byName],
  redirect: [byUrl, byName],
  wikilink: [byName, inPublicFolders],
  embed: [byName, inPublicFolders],
};

/** Splits `Note#A#B` into its name and its headings. The `#` of `[[C#]]` is part of the name. */
function splitWikilink(lookups: Lookups, typed: string, from: Entry): ReturnType<typeof splitUrl> {
  const hash = typed.includes('#') && lookups.byName(from, typed).length === 0 ? typed.indexOf('#') : typed.length;
  const heading = typed.slice(hash + 1);
  return { path: typed.slice(0, hash), query: '', fragment: heading && `#${heading}` };
}

/** `a.png` for `![[a.png|label]]`, as front matter may have it. Any other string is returned unchanged. */
export function withoutWikilinkBrackets(typed: string): string {
  return typed.replace(/^!?\[\[|(?:\|[^|]*)?\]\]$/g, '');
}

/** An image in front matter may be written as a wikilink, or with the site's own origin. */
function imageUrlOf(typed: string, { tree }: Entry): string {
  return withoutOrigin(withoutWikilinkBrackets(typed.trim()), tree.config.origin);
}

/** Resolves a reference that is written on a page. One with no path, such as `#top`, leads to that page. */
export function resolve(kind: ReferenceKind, written: string, from: Entry, lookups = lookupsOf(from.tree)): Resolution {
  const typed = kind === 'image' ? imageUrlOf(written, from) : written;
  const isWikilink = kind === 'wikilink' || kind === 'embed';
  const { path, query, fragment } = isWikilink ? splitWikilink(lookups, typed, from) : splitUrl(typed);
  const reference: Reference = { from, path, typed };
  if (isWikilink) {
    const needsText = kind === 'embed' || fragment !== '';
    reference.isLastResort = (entry) => entry === from || (needsText && !entry.page && !entry.file);
  }
  const isElsewhere = (kind === 'link' || kind === 'image') && isExternal(typed);
  let candidates: readonly Target[] = path === '' && kind !== 'redirect' ? [targetOf(from)] : [];
  for (const step of isElsewhere || path === '' ? [] : STEPS[kind]) {
    const found = step(lookups, reference);
    if (!found) continue;
    candidates = 'url' in found ? [found] : found;
    if (step === byWholeUrl) return { target: candidates[0], candidates, path: typed, query: '', fragment: '' };
    if (candidates.length > 0) break;
  }
  return { target: candidates.length === 1 ? candidates[0] : undefined, candidates, path, query, fragment };
}
