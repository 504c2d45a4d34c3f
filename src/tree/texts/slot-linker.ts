import { posix } from 'node:path';
import { type Message, messageFields, msg } from '../../base/messages.ts';
import type { WarningCode } from '../../base/problem-codes.ts';
import type { Severity } from '../../base/problems.ts';
import { suggest, withoutSuggestion } from '../../base/suggest.ts';
import { decodePath, isExternal, urlOf, withBasePath } from '../../base/url-paths.ts';
import type { AttributeSlot, CallSlot, HashtagSlot, Slot, WikilinkSlot } from '../../markdown/document.ts';
import { escapeHtml } from '../../markdown/html/html-text.ts';
import { mapUrls } from '../../markdown/html/html-urls.ts';
import { fold, slugify } from '../../source/names.ts';
import { type Entry, labelOfEntry, type SlotHtml } from '../core/entry.ts';
import type { Tree } from '../core/tree.ts';
import { findAnchor, nearestAnchor } from '../links/anchors.ts';
import { embeddedImageIn } from '../links/embedded-images.ts';
import { lookupsOf, type Target } from '../links/lookups.ts';
import { UNSUPPORTED_IMAGE, UNSUPPORTED_IMAGE_MESSAGE } from '../links/media.ts';
import { deferPagedLink, describeHidden, describeResolution, suggestionFor } from '../links/messages.ts';
import { deferOutputLink, pageOutputAt } from '../links/page-outputs.ts';
import { resolve } from '../links/resolver.ts';
import { headingsOf } from './plan.ts';
import { embeddedFileHtml, imageHtml, isSafeUrl, type ResolvedUrl, tagHtml, wikilinkHtml } from './tag-html.ts';
import { type Binding, type PageText, report } from './text.ts';

/** Turns the slots of one document into HTML, reports broken links, and collects the pages that it links to. */
export class SlotLinker {
  readonly linked = new Set<Entry>();
  readonly #text: Pick<PageText, 'log' | 'placeOf'>;
  readonly #page: Entry;
  readonly #tree: Tree;
  #line = 0;
  #severity: Severity = 'warning';

  constructor(text: Pick<PageText, 'page' | 'log' | 'placeOf'>) {
    this.#text = text;
    this.#page = text.page;
    this.#tree = text.page.tree;
  }

  #warn(code: WarningCode, message: Message): void {
    report(this.#text, this.#line, { code, severity: this.#severity, ...messageFields(message) });
  }

  #checkedFragment(entry: Entry | null, fragment: string, subject: string): string {
    if (fragment.length < 2 || !entry || entry.file || entry.stem === null) return fragment;
    const typed = decodePath(fragment.slice(1));
    const id = findAnchor(entry, headingsOf(entry), typed);
    if (id === typed && !/[^\w%#:~=.-]/.test(fragment)) return fragment;
    if (id !== null) return id && `#${encodeURIComponent(id)}`;
    const nearest = nearestAnchor(entry, headingsOf(entry), typed);
    const remedy =
      nearest === undefined
        ? withoutSuggestion(`#${typed}`, ' Correct the anchor, or add the heading.')
        : suggest(`#${typed}`, `#${nearest}`);
    const page = entry === this.#page ? 'this page' : labelOfEntry(entry);
    this.#warn(
      'broken-anchor',
      msg`${subject} points to the anchor "#${typed}", which ${page} does not have.${remedy}`,
    );
    return fragment;
  }

  #linkTo({ url, entry, file, paged }: Target, query: string, fragment: string, subject: string): ResolvedUrl {
    const { log, placeOf } = this.#text;
    if (entry?.trackedFile) log.linkedFiles.set(entry.address.path, entry.trackedFile);
    if (entry && !file && entry !== this.#page && entry.stem !== null && entry.tree === this.#tree)
      this.linked.add(entry);
    if (paged) log.deferredLinks.push(deferPagedLink(paged, placeOf(this.#line), subject));
    const resolved = { url: url + query + this.#checkedFragment(entry, fragment, subject) };
    return file ? { ...resolved, local: { file, place: placeOf(this.#line), isResizable: true } } : resolved;
  }

  #resolveExternal(typed: string): ResolvedUrl {
    const { basePath, html } = this.#tree.config;
    const file = embeddedImageIn(typed, html);
    if (!file) return { url: typed };
    this.#text.log.linkedFiles.set(`/${file.path}`, file);
    const local = { file, place: this.#text.placeOf(this.#line), isResizable: false };
    return { url: urlOf(basePath, `/${file.path}`), local };
  }

  #checkFormat({ file }: Target, subject: string): void {
    if (!file || !UNSUPPORTED_IMAGE.test(file.path)) return;
    const message = `${subject} ${UNSUPPORTED_IMAGE_MESSAGE}`;
    report(this.#text, this.#line, { code: 'unsupported-image', severity: 'hint', message });
  }

  #pageOutputAt(path: string): Entry | undefined {
    const base = decodePath(this.#tree.config.basePath);
    if (path.startsWith(base)) return pageOutputAt(this.#tree, path.slice(base.length - 1));
    // Like any link, it may start at the page's URL or at the folder of its file.
    const starts = [this.#page, this.#page.hasFolder ? null : this.#page.folder].flatMap(
      (page) => page?.address.path ?? [],
    );
    return starts
      .map((start) => pageOutputAt(this.#tree, posix.resolve(start.replace(/[^/]*$/, ''), path)))
      .find(Boolean);
  }

  /** The final form of a URL, or null if it leads to a page that is not published. */
  #resolve(typed: string, noun: 'link' | 'image'): ResolvedUrl | null {
    if (isExternal(typed)) return this.#resolveExternal(typed);
    const page = this.#page;
    const { target, path, query, fragment } = resolve('link', typed, page);
    const subject = `${noun} "${decodePath(typed)}"`;
    if (path === '') return { url: query + this.#checkedFragment(page, fragment, subject) || '#' };
    if (target && noun === 'image') this.#checkFormat(target, subject);
    if (target) return this.#linkTo(target, query, fragment, subject);

    const hidden = lookupsOf(this.#tree).hidden(page, path, 'path');
    const leftOut = lookupsOf(this.#tree).leftOutByPath(page, path);
    const cause = hidden
      ? describeHidden(hidden)
      : leftOut
        ? `points to a file that is left out because ${leftOut.reason}. Publish ${leftOut.path}, or remove this reference.`
        : msg`matches no page or file.${suggestionFor(decodePath(path), page)}`;
    const [code, message] = [noun === 'image' ? 'missing-image' : 'broken-link', msg`${subject} ${cause}`] as const;
    const output = hidden || leftOut ? undefined : this.#pageOutputAt(decodePath(path));
    if (output) {
      const problem = { code, severity: this.#severity, ...this.#text.placeOf(this.#line), ...messageFields(message) };
      this.#text.log.deferredLinks.push(deferOutputLink(output, () => problem));
    } else this.#warn(code, message);
    if (output && !path.startsWith('/')) return { url: output.address.url + query + fragment };
    return hidden ? null : { url: withBasePath(this.#tree.config.basePath, typed) };
  }

  /** The final form of a URL in a component's argument. */
  urlOf(typed: string): string {
    return isSafeUrl(typed) ? (this.#resolve(typed, 'link')?.url ?? '') : '';
  }

  /** The URL for a call of `ref`. Empty if nothing matches. */
  #urlOfRef(typed: string): string {
    const resolution = resolve('ref', typed, this.#page);
    const { target, query, fragment } = resolution;
    if (target) return this.#linkTo(target, query, fragment, `ref "${typed}"`).url;
    this.#warn('unknown-page', msg`ref "${typed}" ${describeResolution(resolution, this.#page)}`);
    return '';
  }

  /** The URL of a `ref`. For any other call, the literal text that is printed if no component renders it. */
  #callHtml({ typed, setting }: CallSlot, binding?: Binding): SlotHtml {
    if (binding?.reference !== undefined) return { html: escapeHtml(this.#urlOfRef(binding.reference)) };
    const included = binding?.insert?.text.page;
    if (included && included !== this.#page && included.tree === this.#tree) this.linked.add(included);
    const shown = (tag = ''): string =>
      setting === 'block' && tag !== '' ? `<p>${escapeHtml(tag)}</p>\n` : escapeHtml(tag);
    return { html: shown(typed?.[0]), end: shown(typed?.[1]) };
  }

  #hashtagHtml({ target }: HashtagSlot): SlotHtml {
    const slug = slugify(target);
    const tag = this.#page.edges.tags.find(({ facts }) => fold(facts.title) === fold(target) || facts.slug === slug);
    const text = escapeHtml(`#${target}`);
    return { html: tag ? `<a class="tag" href="${escapeHtml(tag.address.url)}">${text}</a>` : text };
  }

  #attributeHtml({ tag, name, target, typed, missing }: AttributeSlot): SlotHtml {
    let last: ResolvedUrl | null | undefined;
    const value = mapUrls(name, target, (url) => {
      // `url(#id)` refers to a part of an SVG.
      if ((name === 'style' && url.startsWith('#')) || (tag === 'style' && isExternal(url))) return url;
      last = this.#resolve(url, tag === 'img' ? 'image' : 'link');
      return last?.url ?? '';
    });
    if (tag === 'style' && name === 'style') return { html: value };
    if (last === null) return { html: '' };
    const html = value === target ? typed : `${name}="${escapeHtml(value)}"`;
    return last ? imageHtml(last, html, missing, '') : { html };
  }

  #wikilinkHtml({ target: name, label, isEmbed, typed }: WikilinkSlot): SlotHtml {
    const page = this.#page;
    const resolution = resolve(isEmbed ? 'embed' : 'wikilink', name, page);
    const { target, candidates, path, fragment } = resolution;
    const text = escapeHtml(label ?? (path === '' ? name.slice(1) : name)).replace(/`([^`]+)`/g, '<code>$1</code>');
    if (!target) {
      this.#warn('unknown-page', msg`wikilink ${typed} ${describeResolution(resolution, page)}`);
      const isHidden = candidates.length === 0 && lookupsOf(this.#tree).hidden(page, path, 'name');
      return { html: isHidden ? text : escapeHtml(typed) };
    }
    if (isEmbed && !/\.pdf$/i.test(path)) this.#checkFormat(target, `wikilink ${typed}`);
    const encoded = target.file ? fragment : fragment && `#${encodeURIComponent(fragment.slice(1).toWellFormed())}`;
    const resolved = this.#linkTo(target, '', encoded, `wikilink ${typed}`);
    return (isEmbed && embeddedFileHtml(this.#tree, resolved, label)) || wikilinkHtml(this.#tree, resolved, text);
  }

  htmlOf(slot: Slot, binding?: Binding): SlotHtml {
    this.#line = slot.line;
    // A broken URL in a stylesheet is a hint, in a page as in `assets/`.
    this.#severity = slot.kind === 'attribute' && slot.tag === 'style' ? 'hint' : 'warning';
    if (binding?.component === null) return { html: '' };
    if (slot.kind === 'wikilink') return this.#wikilinkHtml(slot);
    if (slot.kind === 'attribute') return this.#attributeHtml(slot);
    if (slot.kind === 'call') return this.#callHtml(slot, binding);
    if (slot.kind === 'tag') return this.#hashtagHtml(slot);
    if (slot.kind === 'fence') return { html: slot.html };
    // A target that contains calls is only known once they have been rendered.
    if (slot.pieces) return { html: '' };
    return tagHtml(this.#tree, slot, slot.target === '' ? { url: '' } : this.#resolve(slot.target, slot.kind));
  }
}
