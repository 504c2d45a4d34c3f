import type { MarkdownIt, Token } from 'markdown-it';
import type { Note } from '../base/problems.ts';
import { decodePath, isExternal } from '../base/url-paths.ts';
import { countLineEnds } from '../source/decode.ts';
import { setHtml } from './construct.ts';
import { type Slot, slotMark } from './document.ts';
import type { PlacedToken } from './fast-states.ts';
import { holdsUrls, rewriteAttributes } from './html-urls.ts';

/** Matches the start of an image that is embedded in its URL, and gives its format. */
export const EMBEDDED_IMAGE = /^data:image\/(png|jpe?g|gif|webp|avif|svg\+xml)[;,]/i;

const OWN_DISK = /^(?:[a-z]:(?:[\\/]|%5c)|file:)/i;

function needsSlot(url: string): boolean {
  return url !== '' && (!isExternal(url) || EMBEDDED_IMAGE.test(url));
}

/** Tells the line of each offset in a text. Offsets must be asked for in order, which keeps the cost linear. */
function lineCounter(text: string, firstLine: number): (offset: number) => number {
  let line = firstLine;
  let counted = 0;
  return (offset) => {
    line += countLineEnds(text, counted, offset);
    counted = Math.max(counted, offset);
    return line;
  };
}

/** Gathers the slots and the anchors of one text, and leaves a mark in place of each slot. */
class SlotCutter {
  readonly slots: Slot[] = [];
  readonly ids: string[] = [];
  readonly #md: MarkdownIt;

  readonly #notes: Note[];

  constructor(md: MarkdownIt, notes: Note[]) {
    this.#md = md;
    this.#notes = notes;
  }

  #noteOwnDisk(url: string, line: number): void {
    const message = `"${decodePath(url)}" lies on your own disk, where no reader can get it. Copy it into the content, and link to the copy.`;
    this.#notes.push({ severity: 'hint', line, message });
  }

  #add(slot: Slot): string {
    return slotMark(this.slots.push(slot) - 1);
  }

  #cutTag(token: Token, kind: 'link' | 'image', target: string, line: number): void {
    token.attrs = token.attrs?.slice(1) ?? null;
    if (kind === 'image') {
      token.attrSet('alt', this.#md.renderer.renderInlineAsText(token.children ?? [], this.#md.options, {}));
    }
    setHtml(token, this.#add({ kind, target, line, attributes: this.#md.renderer.renderAttrs(token) }));
  }

  cutRawHtml(token: Token, firstLine: number): void {
    if (!token.content.includes('=')) return;
    const lineOf = lineCounter(token.content, firstLine);
    token.content = rewriteAttributes(token.content, (attribute) => {
      const { tag, name, value, typed, all, offset } = attribute;
      if (name === 'id' || (name === 'name' && tag === 'a')) this.ids.push(value);
      if (holdsUrls(attribute) && OWN_DISK.test(value)) this.#noteOwnDisk(value, lineOf(offset));
      if (!holdsUrls(attribute) || (!/srcset|style/.test(name) && !needsSlot(value.trim()))) return undefined;
      const isImage = tag === 'img' && name === 'src';
      const missing = {
        size: isImage && !/\s(?:width|height|style)\s*=/i.test(all),
        loading: isImage && !/\sloading\s*=/i.test(all),
      };
      return this.#add({ kind: 'attribute', tag, name, target: value, typed, missing, line: lineOf(offset) });
    });
  }

  cutInline(inline: Token, firstLine: number): void {
    const lineOf = lineCounter(inline.content, firstLine);
    const mayHoldFileUrl = inline.content.includes('file:');
    const openLinks: (number | null)[] = [];
    for (const token of (inline.children ?? []) as PlacedToken[]) {
      const { type, offset = 0 } = token;
      if (type === 'text') {
        // Markdown refuses such a link, and leaves it as text.
        const refused = mayHoldFileUrl ? /(?<=\]\(<?)file:[^\s)>]*/.exec(token.content)?.[0] : undefined;
        if (refused !== undefined) this.#noteOwnDisk(refused, firstLine);
        continue;
      }
      if (type === 'link_open' || type === 'image') {
        const target = String(token.attrs?.[0]?.[1] ?? '');
        const isSlot = needsSlot(target);
        if (type === 'link_open') openLinks.push(isSlot ? this.slots.length : null);
        if (isSlot) this.#cutTag(token, type === 'image' ? 'image' : 'link', target, lineOf(offset));
        else if (OWN_DISK.test(target)) this.#noteOwnDisk(target, lineOf(offset));
      } else if (type === 'link_close') {
        const slot = openLinks.pop() ?? null;
        if (slot !== null) setHtml(token, slotMark(slot, true));
      } else if (type === 'slot') setHtml(token, this.#add({ ...(token.meta?.slot as Slot), line: lineOf(offset) }));
      else if (type === 'html_inline') this.cutRawHtml(token, lineOf(offset));
    }
  }
}

/** Cuts every local URL out of the tokens, and lists the anchors that are no headings. */
export function cutSlots(
  md: MarkdownIt,
  tokens: readonly Token[],
  firstLine: number,
  notes: Note[],
): { slots: Slot[]; ids: string[] } {
  const cutter = new SlotCutter(md, notes);
  let line = firstLine;
  for (const token of tokens) {
    if (token.map) line = firstLine + token.map[0];
    if (token.type === 'inline') cutter.cutInline(token, line);
    else if (token.type === 'html_block') cutter.cutRawHtml(token, line);
    else if (token.meta?.anchors) cutter.ids.push(...(token.meta.anchors as string[]));
  }
  return { slots: cutter.slots, ids: cutter.ids };
}
