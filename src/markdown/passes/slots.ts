import type { MarkdownIt, Token } from 'markdown-it';
import { decodePath, isExternal } from '../../base/url-paths.ts';
import { type Data, setValue } from '../../source/fields.ts';
import { countLineEnds, lineCounter } from '../../source/files/decode.ts';
import { asTyped, PLACEHOLDER_START, type Placeholder, piecesOf } from '../calls/placeholders.ts';
import { type ParseEnv, setHtml } from '../construct.ts';
import type {
  Call,
  CallPosition,
  CallSlot,
  LinkSlot,
  MarkerKind,
  ParsedHeading,
  Slot,
  WikilinkSlot,
} from '../document.ts';
import { PAGE_TARGET, slotMarker } from '../document.ts';
import type { OffsetToken } from '../fast/fast-states.ts';
import { rewriteCssUrls } from '../html/css-urls.ts';
import { escapeHtml, heightStyle } from '../html/html-text.ts';
import { containsUrls, rewriteAttributes } from '../html/html-urls.ts';

/** Matches the start of an image's `data:` URL, and captures its format. */
export const EMBEDDED_IMAGE = /^data:image\/(png|jpe?g|gif|webp|avif|svg\+xml)[;,]/i;

const LOCAL_FILE = /^(?:[a-z]:(?:[\\/]|%5c)|file:)/i;
const STYLE_ELEMENT =
  /<!--[\s\S]*?(?:-->|$)|<script[\s\S]*?(?:<\/script|$)|(<style(?:\s[^<>]*)?>)([\s\S]*?)(?=<\/style|$)/gi;

type SlotsAndIds = { slots: Slot[]; ids: string[] };

function needsSlot(url: string): boolean {
  return url !== '' && (!isExternal(url) || EMBEDDED_IMAGE.test(url));
}

/** Collects the slots and anchors of one document, and replaces each slot with a marker. */
class SlotExtractor {
  readonly slots: Slot[] = [];
  readonly ids: string[] = [];
  readonly #md: MarkdownIt;
  readonly #env: ParseEnv;
  readonly #hooks: readonly string[];
  readonly #calls = new Map<Call, number>();

  constructor(md: MarkdownIt, env: ParseEnv, hooks: readonly string[]) {
    this.#md = md;
    this.#env = env;
    this.#hooks = hooks;
  }

  #add(slot: Slot): string {
    return slotMarker(this.slots.push(slot) - 1);
  }

  #noteLocalFile(url: string, line: number): void {
    const remedy = 'Copy the file into the content folder, and link to the copy.';
    const message = `"${decodePath(url)}" is a path on your computer, so readers cannot open it. ${remedy}`;
    this.#env.notes.push({ code: 'local-path', severity: 'hint', line, message });
  }

  /** Returns a call's marker. A closing tag whose opening tag was not seen (it may be in alt text) gets none. */
  #markCall(call: Call, mark: MarkerKind, setting: CallPosition, line: number): string {
    if (mark === '') {
      const args: Data = {};
      for (const key in call.args) {
        const value = call.args[key];
        setValue(args, key, typeof value === 'string' ? asTyped(value, this.#env) : value);
      }
      this.#calls.set(call, this.slots.length);
      const { name, typed, isOpenEnded, html, line } = call;
      const source = call.source && asTyped(call.source, this.#env);
      return this.#add({ kind: 'call', name, args, source, typed, isOpenEnded, html, line, setting, end: null });
    }
    const index = this.#calls.get(call);
    if (index === undefined) return '';
    if (mark === '/') (this.slots[index] as CallSlot).end = { slot: this.slots.length - 1, line };
    return slotMarker(index, mark);
  }

  /** Handles a token that a construct turned into a call or a slot, or gave anchors. */
  extractMarked(token: Token, setting: CallPosition, line: number): void {
    const { call, mark, slot, anchors, heading } = token.meta ?? {};
    if (anchors) this.ids.push(...(anchors as string[]));
    if (heading) (heading as ParsedHeading).slot = this.slots.length;
    if (token.type === 'call') setHtml(token, this.#markCall(call as Call, mark as MarkerKind, setting, line));
    else if (token.type === 'slot') setHtml(token, this.#add({ ...(slot as WikilinkSlot), setting, line }));
  }

  /** Splits a link target that contains calls into strings and slot indexes. */
  #piecesOf(target: string, line: number): (string | number)[] | undefined {
    const pieces = this.#env.placeholders ? piecesOf(target, this.#env) : [];
    if (pieces.length < 2) return undefined;
    return pieces.map((piece) => {
      if (typeof piece === 'string') return piece;
      if (!piece.call || piece.mark !== '') return piece.typed;
      this.#markCall(piece.call, '', 'inline', line);
      return this.slots.length - 1;
    });
  }

  /** Turns a link or an image into a slot if it needs one, and returns whether it did. */
  #extractLink(token: Token, kind: 'link' | 'image', line: number, setting?: CallPosition): boolean {
    const target = String(token.attrs?.[0]?.[1] ?? '');
    if (LOCAL_FILE.test(target)) this.#noteLocalFile(target, line);
    const pieces = this.#piecesOf(target, line);
    const isHooked = this.#hooks.includes(kind);
    if (!needsSlot(target) && !isHooked && !pieces) return false;
    const { renderer, options } = this.#md;
    token.attrs = token.attrs?.slice(1) ?? null;
    if (kind === 'image') token.attrSet('alt', renderer.renderInlineAsText(token.children ?? [], options, {}));
    const attributes = asTyped(renderer.renderAttrs(token), this.#env, escapeHtml);
    const slot: LinkSlot = { kind, target, line, attributes };
    if (isHooked) {
      const parts = (token.attrs ?? []).map(([name, value]) => [name, asTyped(String(value), this.#env)]);
      slot.parts = Object.fromEntries(parts);
    }
    if (pieces) slot.pieces = pieces;
    if (setting && PAGE_TARGET.test(target)) slot.setting = setting;
    setHtml(token, this.#add(slot));
    return true;
  }

  /** Makes a slot of the CSS in each `<style>` element that has a local URL. */
  #extractFromStyles(html: string, firstLine: number): string {
    const lineOf = lineCounter(html, firstLine);
    return html.replace(STYLE_ELEMENT, (all, opening: string | undefined, css: string, offset: number) => {
      if (opening === undefined || css.includes(PLACEHOLDER_START)) return all;
      if (rewriteCssUrls(css, (url) => (url[0] === '#' || isExternal(url) ? url : '')) === css) return all;
      const missing = { size: false, loading: false, srcset: false };
      const slot = { tag: 'style', name: 'style', target: css, typed: css, missing, line: lineOf(offset) };
      return opening + this.#add({ kind: 'attribute', ...slot });
    });
  }

  extractFromHtml(token: Token, firstLine: number): void {
    const lineOf = lineCounter(token.content, firstLine);
    if (token.content.includes('=')) {
      token.content = rewriteAttributes(token.content, (attribute) => {
        const { tag, name, value, typed, all, offset } = attribute;
        if (name === 'id' || (name === 'name' && tag === 'a')) this.ids.push(value);
        const isOnlyHeight = tag === 'img' && name === 'height' && !/\s(?:width|style)\s*=/i.test(all);
        const style = isOnlyHeight ? heightStyle(value) : null;
        if (style !== null) return `${typed} style="${style}"`;
        if (!containsUrls(attribute) || value.includes(PLACEHOLDER_START)) return undefined;
        if (LOCAL_FILE.test(value)) this.#noteLocalFile(value, lineOf(offset));
        if (!/srcset|style/.test(name) && !needsSlot(value.trim())) return undefined;
        const isImage = tag === 'img' && name === 'src';
        const missing = {
          size: isImage && !/\s(?:width|height|style)\s*=/i.test(all),
          loading: isImage && !/\sloading\s*=/i.test(all),
          srcset: isImage && !/\s(?:srcset|sizes)\s*=/i.test(all),
        };
        return this.#add({ kind: 'attribute', tag, name, target: value, typed, missing, line: lineOf(offset) });
      });
    }
    if (/<style/i.test(token.content)) token.content = this.#extractFromStyles(token.content, firstLine);
    if (!this.#env.placeholders) return;
    const lastLine = firstLine + countLineEnds(token.content);
    const cut = (piece: string | Placeholder): string => {
      if (typeof piece === 'string') return piece;
      return piece.call ? this.#markCall(piece.call, piece.mark, 'html', lastLine) : piece.typed;
    };
    token.content = piecesOf(token.content, this.#env).map(cut).join('');
  }

  extractFromInline(inline: Token, firstLine: number, isInParagraph: boolean): void {
    const lineOf = lineCounter(inline.content, firstLine);
    const mayContainFileUrl = inline.content.includes('file:');
    const openLinks: (number | null)[] = [];
    let depth = 0;
    for (const token of (inline.children ?? []) as OffsetToken[]) {
      const { type, offset = 0 } = token;
      if (type === 'text') {
        // markdown-it rejects `file:` links, and leaves them as text.
        const refused = mayContainFileUrl ? /(?<=\]\(<?)file:[^\s)>]*/.exec(token.content)?.[0] : undefined;
        if (refused !== undefined) this.#noteLocalFile(refused, firstLine);
        continue;
      }
      depth += token.nesting;
      const setting = isInParagraph && depth === 0 ? 'paragraph' : 'inline';
      if (token.meta) this.extractMarked(token, setting, lineOf(offset));
      if (type === 'image') this.#extractLink(token, 'image', lineOf(offset), setting);
      else if (type === 'link_open')
        openLinks.push(this.#extractLink(token, 'link', lineOf(offset)) ? this.slots.length - 1 : null);
      else if (type === 'link_close') {
        const slot = openLinks.pop() ?? null;
        if (slot !== null) setHtml(token, slotMarker(slot, '/'));
      } else if (type === 'html_inline') this.extractFromHtml(token, lineOf(offset));
    }
  }
}

/** Replaces every local URL and every call with a slot marker, and lists the anchors other than headings. */
export function extractSlots(md: MarkdownIt, tokens: Token[], env: ParseEnv, hooks: readonly string[]): SlotsAndIds {
  const extractor = new SlotExtractor(md, env, hooks);
  let line = env.firstLine;
  let previous: Token | undefined;
  for (const token of tokens) {
    if (token.map) line = env.firstLine + token.map[0];
    if (token.meta) extractor.extractMarked(token, 'block', line);
    if (token.type === 'inline')
      extractor.extractFromInline(token, line, previous?.type === 'paragraph_open' && !previous.hidden);
    else if (token.type === 'html_block') extractor.extractFromHtml(token, line);
    previous = token;
  }
  return { slots: extractor.slots, ids: extractor.ids };
}
