import type { MarkdownIt, Token } from 'markdown-it';
import { decodePath, isExternal } from '../../base/url-paths.ts';
import { type Data, setValue } from '../../source/fields.ts';
import { countLineEnds, lineCounter } from '../../source/files/decode.ts';
import { asTyped, piecesOf, STAND_IN_START, type StandIn } from '../calls/placeholders.ts';
import { type ParseEnv, setHtml } from '../construct.ts';
import {
  type Call,
  type CallSlot,
  type LinkSlot,
  type MarkerKind,
  type PlacedHeading,
  type Setting,
  type Slot,
  slotMarker,
  type WikilinkSlot,
} from '../document.ts';
import type { PlacedToken } from '../fast/fast-states.ts';
import { escapeHtml } from '../html/html-text.ts';
import { holdsUrls, rewriteAttributes } from '../html/html-urls.ts';

/** Matches the start of an image that is embedded in its URL, and gives its format. */
export const EMBEDDED_IMAGE = /^data:image\/(png|jpe?g|gif|webp|avif|svg\+xml)[;,]/i;

const OWN_DISK = /^(?:[a-z]:(?:[\\/]|%5c)|file:)/i;

function needsSlot(url: string): boolean {
  return url !== '' && (!isExternal(url) || EMBEDDED_IMAGE.test(url));
}

/** Gathers the slots and the anchors of one text, and leaves a mark in place of each slot. */
class SlotCutter {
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

  #noteOwnDisk(url: string, line: number): void {
    const message = `"${decodePath(url)}" lies on your own disk, where no reader can get it. Copy it into the content, and link to the copy.`;
    this.#env.notes.push({ code: 'local-path', severity: 'hint', line, message });
  }

  /** The mark of a call. The end of one that never started, as it may have in a picture's text, has none. */
  #markCall(call: Call, mark: MarkerKind, setting: Setting, line: number): string {
    if (mark === '') {
      const args: Data = {};
      for (const key in call.args) {
        const value = call.args[key];
        setValue(args, key, typeof value === 'string' ? asTyped(value, this.#env) : value);
      }
      this.#calls.set(call, this.slots.length);
      const { name, typed, isOpenEnded, html } = call;
      const source = call.source && asTyped(call.source, this.#env);
      return this.#add({
        kind: 'call',
        name,
        args,
        source,
        typed,
        isOpenEnded,
        html,
        line: call.line,
        setting,
        end: null,
      });
    }
    const index = this.#calls.get(call);
    if (index === undefined) return '';
    if (mark === '/') (this.slots[index] as CallSlot).end = { slot: this.slots.length - 1, line };
    return slotMarker(index, mark);
  }

  /** A token that a construct has made into a call or a slot, or given ids. */
  cutMarked(token: Token, setting: Setting, line: number): void {
    const { call, mark, slot, anchors, heading } = token.meta ?? {};
    if (anchors) this.ids.push(...(anchors as string[]));
    if (heading) (heading as PlacedHeading).slot = this.slots.length;
    if (token.type === 'call') setHtml(token, this.#markCall(call as Call, mark as MarkerKind, setting, line));
    else if (token.type === 'slot') setHtml(token, this.#add({ ...(slot as WikilinkSlot), setting, line }));
  }

  /** The pieces of a target that holds calls. */
  #piecesOf(target: string, line: number): (string | number)[] | undefined {
    const pieces = this.#env.standIns ? piecesOf(target, this.#env) : [];
    if (pieces.length < 2) return undefined;
    return pieces.map((piece) => {
      if (typeof piece === 'string' || !piece.call || piece.mark !== '')
        return typeof piece === 'string' ? piece : piece.typed;
      this.#markCall(piece.call, '', 'inline', line);
      return this.slots.length - 1;
    });
  }

  /** Makes a slot of a link or a picture if it needs one, and tells whether it did. */
  #cutTag(token: Token, kind: 'link' | 'image', line: number): boolean {
    const target = String(token.attrs?.[0]?.[1] ?? '');
    if (OWN_DISK.test(target)) this.#noteOwnDisk(target, line);
    const pieces = this.#piecesOf(target, line);
    const isHooked = this.#hooks.includes(kind);
    if (!needsSlot(target) && !isHooked && !pieces) return false;
    const { renderer, options } = this.#md;
    token.attrs = token.attrs?.slice(1) ?? null;
    if (kind === 'image') token.attrSet('alt', renderer.renderInlineAsText(token.children ?? [], options, {}));
    const slot: LinkSlot = {
      kind,
      target,
      line,
      attributes: asTyped(renderer.renderAttrs(token), this.#env, escapeHtml),
    };
    if (isHooked)
      slot.parts = Object.fromEntries(
        (token.attrs ?? []).map(([name, value]) => [name, asTyped(String(value), this.#env)]),
      );
    if (pieces) slot.pieces = pieces;
    setHtml(token, this.#add(slot));
    return true;
  }

  cutRawHtml(token: Token, firstLine: number): void {
    const lineOf = lineCounter(token.content, firstLine);
    if (token.content.includes('=')) {
      token.content = rewriteAttributes(token.content, (attribute) => {
        const { tag, name, value, typed, all, offset } = attribute;
        if (name === 'id' || (name === 'name' && tag === 'a')) this.ids.push(value);
        if (!holdsUrls(attribute) || value.includes(STAND_IN_START)) return undefined;
        if (OWN_DISK.test(value)) this.#noteOwnDisk(value, lineOf(offset));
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
    if (!this.#env.standIns) return;
    const lastLine = firstLine + countLineEnds(token.content);
    const cut = (piece: string | StandIn): string =>
      typeof piece === 'string'
        ? piece
        : piece.call
          ? this.#markCall(piece.call, piece.mark, 'html', lastLine)
          : piece.typed;
    token.content = piecesOf(token.content, this.#env).map(cut).join('');
  }

  cutInline(inline: Token, firstLine: number, isInParagraph: boolean): void {
    const lineOf = lineCounter(inline.content, firstLine);
    const mayHoldFileUrl = inline.content.includes('file:');
    const openLinks: (number | null)[] = [];
    let depth = 0;
    for (const token of (inline.children ?? []) as PlacedToken[]) {
      const { type, offset = 0 } = token;
      if (type === 'text') {
        // Markdown refuses such a link, and leaves it as text.
        const refused = mayHoldFileUrl ? /(?<=\]\(<?)file:[^\s)>]*/.exec(token.content)?.[0] : undefined;
        if (refused !== undefined) this.#noteOwnDisk(refused, firstLine);
        continue;
      }
      depth += token.nesting;
      if (token.meta) this.cutMarked(token, isInParagraph && depth === 0 ? 'paragraph' : 'inline', lineOf(offset));
      if (type === 'image') this.#cutTag(token, 'image', lineOf(offset));
      else if (type === 'link_open')
        openLinks.push(this.#cutTag(token, 'link', lineOf(offset)) ? this.slots.length - 1 : null);
      else if (type === 'link_close') {
        const slot = openLinks.pop() ?? null;
        if (slot !== null) setHtml(token, slotMarker(slot, '/'));
      } else if (type === 'html_inline') this.cutRawHtml(token, lineOf(offset));
    }
  }
}

/** Cuts every local URL and every call out of the tokens, and lists the anchors that are no headings. */
export function cutSlots(
  md: MarkdownIt,
  tokens: readonly Token[],
  env: ParseEnv,
  hooks: readonly string[],
): { slots: Slot[]; ids: string[] } {
  const cutter = new SlotCutter(md, env, hooks);
  let line = env.firstLine;
  let previous: Token | undefined;
  for (const token of tokens) {
    if (token.map) line = env.firstLine + token.map[0];
    if (token.meta) cutter.cutMarked(token, 'block', line);
    if (token.type === 'inline') cutter.cutInline(token, line, previous?.type === 'paragraph_open' && !previous.hidden);
    else if (token.type === 'html_block') cutter.cutRawHtml(token, line);
    previous = token;
  }
  return { slots: cutter.slots, ids: cutter.ids };
}
