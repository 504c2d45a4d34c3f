import { decodePath, isExternal, splitUrl, urlOf, withBasePath } from '../../base/url-paths.ts';
import type { AttributeSlot, CallSlot, HashtagSlot, Slot, WikilinkSlot } from '../../markdown/document.ts';
import { escapeHtml, textOfHtml } from '../../markdown/html/html-text.ts';
import { mapUrls } from '../../markdown/html/html-urls.ts';
import { isLargePicture, sourceSetInText } from '../../render/resizing.ts';
import { imageSizeOf } from '../../source/images/image-size.ts';
import { fold, slugify } from '../../source/names.ts';
import { type Entry, type Filling, labelOfEntry } from '../core/entry.ts';
import type { Tree } from '../core/tree.ts';
import { findAnchor, nearestAnchor } from '../links/anchors.ts';
import { publishEmbedded } from '../links/embedded-images.ts';
import { referencesOf } from '../links/entry-index.ts';
import { embedHtml, sizeAttributes } from '../links/media.ts';
import {
  describeHidden,
  describeLeftOut,
  describeUnresolved,
  hiddenMatchOf,
  suggestionFor,
} from '../links/reference-messages.ts';
import { findHidden, findLoosely, findPublicFile, findTarget, type Target, targetOf } from '../links/resolver.ts';
import { readWikilink } from '../links/wikilink-targets.ts';
import { headingsOf } from './plan.ts';
import { hooked, isSafeUrl, type Resolved, tagFilling, withSourceSet } from './tag-fillings.ts';
import type { Binding } from './text.ts';

/** Is told of a link that is broken. */
type Report = (message: string, line: number) => void;

/** Fills the slots of one page, reports what is broken, and gathers the pages that it links to. */
export class PageLinker {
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
    const id = findAnchor(entry, headingsOf(entry), typed);
    if (id !== null) {
      return id === typed && !/[^\w%#:~=.-]/.test(fragment) ? fragment : id && `#${encodeURIComponent(id)}`;
    }
    const nearest = nearestAnchor(entry, headingsOf(entry), typed);
    const remedy = nearest === undefined ? 'Correct it, or add the heading.' : `Did you mean "#${nearest}"?`;
    this.#warn(
      `${subject} names the anchor "#${typed}", which ${entry === this.#page ? 'this page' : labelOfEntry(entry)} lacks. ${remedy}`,
    );
    return fragment;
  }

  #follow({ url, entry, file }: Target, query: string, fragment: string, subject: string): Resolved {
    if (entry?.file) this.#tree.linkedFiles.add(entry);
    else if (entry && entry !== this.#page && entry.stem !== null && entry.tree === this.#tree) this.linked.add(entry);
    const resolved = { url: url + query + this.#checkedFragment(entry, fragment, subject) };
    if (!file) return resolved;
    const [tree, page, line] = [this.#tree, this.#page, this.#line];
    const sourceSet = (width?: number): ReturnType<typeof sourceSetInText> =>
      sourceSetInText(tree, file, page.page?.placeOfLine(line) ?? page.place, width);
    return {
      ...resolved,
      measure: () => tree.records.imageSize(file),
      ...(isLargePicture(tree, file) && { sourceSet }),
    };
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

  /** The final form of a URL that a component was given. */
  urlOf(typed: string): string {
    return isSafeUrl(typed) ? (this.#resolve(typed, 'link')?.url ?? '') : '';
  }

  /** The URL of what `ref` names: a path from the page or from the top, or any reference. Empty if it names nothing. */
  #urlOfReference(typed: string): string {
    const page = this.#page;
    const { path, query, fragment } = splitUrl(typed);
    const byPath = path === '' ? targetOf(page) : (findTarget(page, path) ?? findTarget(page, `/${path}`));
    const matches = byPath ? [] : referencesOf(this.#tree).resolve(path, page);
    const target = byPath ?? (matches.length === 1 ? targetOf(matches[0] as Entry) : null);
    if (target) return this.#follow(target, query, fragment, `ref "${typed}"`).url;
    this.#warn(`ref "${typed}" ${describeUnresolved(path, page, matches)}`);
    return '';
  }

  /** What a call shows as where no component prints it, or the URL of a reference. */
  #fillCall({ typed, setting }: CallSlot, binding?: Binding): Filling {
    if (binding?.reference !== undefined) return { html: escapeHtml(this.#urlOfReference(binding.reference)) };
    const included = binding?.insert?.text.page;
    if (included && included !== this.#page && included.tree === this.#tree) this.linked.add(included);
    const shown = (tag = ''): string =>
      setting === 'block' && tag !== '' ? `<p>${escapeHtml(tag)}</p>\n` : escapeHtml(tag);
    return { html: shown(typed?.[0]), end: shown(typed?.[1]) };
  }

  #fillTagName({ target }: HashtagSlot): Filling {
    const slug = slugify(target);
    const tag = this.#page.edges.tags.find(({ facts }) => fold(facts.title) === fold(target) || facts.slug === slug);
    const text = escapeHtml(`#${target}`);
    return { html: tag ? `<a class="tag" href="${escapeHtml(tag.address.url)}">${text}</a>` : text };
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
    const html = (value === target ? typed : `${name}="${escapeHtml(value)}"`) + size + loading;
    return last && missing.srcset ? withSourceSet(html, '', last) : { html };
  }

  #fillWikilink({ target, label, isEmbed, typed }: WikilinkSlot): Filling {
    const page = this.#page;
    const { name, heading, matches } = readWikilink(target, page, isEmbed);
    const text = escapeHtml(label ?? (name === '' ? target.slice(1) : target)).replace(/`([^`]+)`/g, '<code>$1</code>');
    const [entry] = matches;
    const found = entry ? targetOf(entry) : findPublicFile(page, name);
    if (!found || matches.length > 1) {
      this.#warn(`wikilink ${typed} ${describeUnresolved(name, page, matches)}`);
      return { html: !entry && hiddenMatchOf(name, page) ? text : escapeHtml(typed) };
    }
    const fragment = heading && `#${found.file ? heading : encodeURIComponent(heading.toWellFormed())}`;
    const resolved = this.#follow(found, '', fragment, `wikilink ${typed}`);
    const embedded = isEmbed && found.file ? embedHtml(resolved.url, found.file.path, label, resolved.measure) : null;
    if (embedded === null)
      return hooked(
        this.#tree,
        'link',
        { html: `<a href="${escapeHtml(resolved.url)}">${text}</a>` },
        resolved,
        {},
        text,
      );
    const parts = Object.fromEntries(
      [...embedded.matchAll(/ (alt|width|height)="([^"]*)"/g)].map(([, key, value = '']) => [key, textOfHtml(value)]),
    );
    return embedded.startsWith('<img')
      ? hooked(this.#tree, 'image', withSourceSet(embedded.slice(0, -1), '>', resolved), resolved, parts)
      : { html: embedded };
  }

  fill(slot: Slot, binding?: Binding): Filling {
    this.#line = slot.line;
    if (binding?.component === null) return { html: '' };
    if (slot.kind === 'wikilink') return this.#fillWikilink(slot);
    if (slot.kind === 'attribute') return this.#fillAttribute(slot);
    if (slot.kind === 'call') return this.#fillCall(slot, binding);
    if (slot.kind === 'tag') return this.#fillTagName(slot);
    if (slot.kind === 'fence') return { html: slot.html };
    // A target that holds calls is only known once they have been printed.
    if (slot.pieces) return { html: '' };
    return tagFilling(this.#tree, slot, slot.target === '' ? { url: '' } : this.#resolve(slot.target, slot.kind));
  }
}
