import { decodePath, isExternal, splitUrl, urlOf, withBasePath } from '../../base/url-paths.ts';
import type { AttributeSlot, Slot, TagSlot, WikilinkSlot } from '../../markdown/document.ts';
import { escapeHtml } from '../../markdown/html-text.ts';
import { mapUrls } from '../../markdown/html-urls.ts';
import { type ImageSize, imageSizeOf } from '../../source/image-size.ts';
import { append, type Entry, type Filling, labelOfEntry } from '../core/entry.ts';
import { usualOrder } from '../core/order.ts';
import type { Tree } from '../core/tree.ts';
import { findAnchor, nearestAnchor } from './anchors.ts';
import { publishEmbedded } from './embedded-images.ts';
import { findHidden, findLoosely, findPublicFile, findTarget, type Target, targetOf } from './link-targets.ts';
import { embedHtml, sizeAttributes } from './media.ts';
import {
  describeHidden,
  describeLeftOut,
  describeUnresolved,
  hiddenMatchOf,
  suggestionFor,
} from './reference-messages.ts';
import { referencesOf } from './references.ts';

/** A final URL. `measure` is there when it leads to a file of the site. */
interface Resolved {
  url: string;
  measure?: () => ImageSize | null;
}

/** Is told of a link that is broken. */
type Report = (message: string, line: number) => void;

/** Fills the slots of one page, reports what is broken, and gathers the pages that it links to. */
class PageLinker {
  readonly linked = new Set<Entry>();
  readonly #page: Entry;
  readonly #tree: Tree;
  #line = 0;

  readonly #report: Report;

  constructor(page: Entry, report: Report) {
    this.#report = report;
    this.#page = page;
    this.#tree = page.tree;
  }

  #warn(message: string): void {
    this.#report(message, this.#line);
  }

  #checkedFragment(entry: Entry | null, fragment: string, subject: string): string {
    if (fragment.length < 2 || !entry || entry.file || entry.stem === null) return fragment;
    const typed = decodePath(fragment.slice(1));
    const id = findAnchor(entry, typed);
    if (id !== null) {
      return id === typed && !/[^\w%#:~=.-]/.test(fragment) ? fragment : id && `#${encodeURIComponent(id)}`;
    }
    const nearest = nearestAnchor(entry, typed);
    const remedy = nearest === undefined ? 'Correct it, or add the heading.' : `Did you mean "#${nearest}"?`;
    this.#warn(
      `${subject} names the anchor "#${typed}", which ${entry === this.#page ? 'this page' : labelOfEntry(entry)} lacks. ${remedy}`,
    );
    return fragment;
  }

  #follow({ url, entry, file }: Target, query: string, fragment: string, subject: string): Resolved {
    if (entry?.file) this.#tree.linkedFiles.add(entry);
    else if (entry && entry !== this.#page && entry.stem !== null) this.linked.add(entry);
    const resolved = { url: url + query + this.#checkedFragment(entry, fragment, subject) };
    return file ? { ...resolved, measure: () => this.#tree.records.imageSize(file) } : resolved;
  }

  /** The final form of a URL, or null if it leads to a page that is not published. */
  #resolve(typed: string, noun: string): Resolved | null {
    const { basePath } = this.#tree.config;
    if (isExternal(typed)) {
      const image = publishEmbedded(this.#tree, typed);
      return image ? { url: urlOf(basePath, image.path), measure: () => imageSizeOf(image.bytes) } : { url: typed };
    }
    const { path, query, fragment } = splitUrl(typed);
    const subject = `${noun} "${decodePath(typed)}"`;
    if (path === '') return { url: query + this.#checkedFragment(this.#page, fragment, subject) || '#' };
    const target = findTarget(this.#page, path);
    if (target) return this.#follow(target, query, fragment, subject);
    // A file's own name may hold a `#` or a `?`.
    const whole = path === typed ? undefined : findTarget(this.#page, typed);
    if (whole) return this.#follow(whole, '', '', subject);

    const hidden = findHidden(this.#page, path);
    const leftOut = hidden ? undefined : describeLeftOut(this.#page, decodePath(path));
    const loose = hidden || leftOut ? undefined : findLoosely(this.#page, path);
    if (loose) return this.#follow(loose, query, fragment, subject);
    this.#warn(
      `${subject} ${hidden ? describeHidden(hidden) : (leftOut ?? `matches no page or file.${suggestionFor(decodePath(path), this.#page)}`)}`,
    );
    return hidden ? null : { url: withBasePath(basePath, typed) };
  }

  #fillTag({ kind, target, attributes }: TagSlot): Filling {
    const resolved = this.#resolve(target, kind);
    if (!resolved || (kind === 'link' && /^data:image\/svg/i.test(resolved.url))) return { html: '', end: '' };
    if (kind === 'link') return { html: `<a href="${escapeHtml(resolved.url)}"${attributes}>`, end: '</a>' };
    const extras = resolved.measure ? `${sizeAttributes(resolved.measure())} loading="lazy"` : '';
    return { html: `<img src="${escapeHtml(resolved.url)}"${attributes}${extras}>` };
  }

  #fillAttribute({ tag, name, target, typed, missing }: AttributeSlot): Filling {
    let last: Resolved | null | undefined;
    const value = mapUrls(name, target, (url) => {
      // `url(#id)` names a part of an SVG.
      if (name === 'style' && url.startsWith('#')) return url;
      last = this.#resolve(url, tag === 'img' ? 'image' : 'link');
      return last?.url ?? '';
    });
    if (last === null) return { html: '' };
    const size = missing.size && last?.measure ? sizeAttributes(last.measure()) : '';
    const loading = missing.loading && last?.measure ? ' loading="lazy"' : '';
    return { html: (value === target ? typed : `${name}="${escapeHtml(value)}"`) + size + loading };
  }

  #fillWikilink({ target, label, isEmbed, typed }: WikilinkSlot): Filling {
    const page = this.#page;
    const resolve = (name: string): readonly Entry[] =>
      referencesOf(this.#tree).resolve(name, page, (entry) => entry === page);
    // The `#` of `[[C#]]` is part of the name.
    const hash = target.includes('#') && resolve(target).length === 0 ? target.indexOf('#') : target.length;
    const name = target.slice(0, hash);
    const matches = name === '' ? [page] : resolve(name);
    const text = escapeHtml(label ?? (name === '' ? target.slice(1) : target));
    const [entry] = matches;
    const found = entry ? targetOf(entry) : findPublicFile(page, name);
    if (!found || matches.length > 1) {
      this.#warn(`wikilink ${typed} ${describeUnresolved(name, page, matches)}`);
      return { html: !entry && hiddenMatchOf(name, page) ? text : escapeHtml(typed) };
    }
    const heading = target.slice(hash + 1);
    const fragment = heading && `#${found.file ? heading : encodeURIComponent(heading.toWellFormed())}`;
    const resolved = this.#follow(found, '', fragment, `wikilink ${typed}`);
    const embedded = isEmbed && found.file ? embedHtml(resolved.url, found.file.path, label, resolved.measure) : null;
    return { html: embedded ?? `<a href="${escapeHtml(resolved.url)}">${text}</a>` };
  }

  fill(slot: Slot): Filling {
    this.#line = slot.line;
    if (slot.kind === 'wikilink') return this.#fillWikilink(slot);
    return slot.kind === 'attribute' ? this.#fillAttribute(slot) : this.#fillTag(slot);
  }
}

/** Resolves slots as if they stood on a page, and gives the pages that they link to. */
export function linkSlots(
  page: Entry,
  slots: readonly Slot[],
  report: Report,
): { fillings: Filling[]; links: Entry[] } {
  const linker = new PageLinker(page, report);
  return { fillings: slots.map((slot) => linker.fill(slot)), links: [...linker.linked] };
}

/** Turns every link, image and wikilink into its final URL, and sets `links` and `backlinks`. */
export function linkPages(tree: Tree): void {
  const linking = [...tree.pages, ...tree.extras].filter((page) => page.document.slots.length > 0);
  for (const page of linking) {
    const report: Report = (message, line) => tree.problems.warn(page.page?.placeOfLine(line) ?? page.place, message);
    Object.assign(page.linking, linkSlots(page, page.document.slots, report));
  }
  const outside = new Set(tree.extras);
  for (const page of linking.filter((each) => each.linking.links.length > 0 && !outside.has(each)).sort(usualOrder)) {
    for (const target of page.linking.links) target.linking.backlinks = append(target.linking.backlinks, page);
  }
}
