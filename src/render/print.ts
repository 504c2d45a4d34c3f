import { hashOf } from '../base/hash.ts';
import { HOOK } from '../markdown/calls/hooks.ts';
import { type CallSlot, type LinkSlot, type MarkerKind, type Slot, walkMarkers } from '../markdown/document.ts';
import { escapeHtml, textOfHtml } from '../markdown/html/html-text.ts';
import { withOwnFootnoteIds } from '../markdown/syntax/footnotes.ts';
import { textOf } from '../source/fields.ts';
import type { Filling } from '../tree/core/entry.ts';
import { bindingsOf } from '../tree/texts/bind.ts';
import type { Embed, Plan } from '../tree/texts/plan.ts';
import { isSafeUrl, tagFilling } from '../tree/texts/tag-fillings.ts';
import type { Binding } from '../tree/texts/text.ts';
import { fitted, withWholeParagraphs } from './paragraphs.ts';

/** A call whose body is being printed. */
interface Frame {
  index: number;
  /** All that was printed before it. */
  before: string;
  title: string | null;
  /** The name that the calls directly in it share, and how many there have been. */
  group: string;
  count: number;
}

/** An embedded text's ids give way to the page's, and its links to its own anchors go to its own page. */
function moved(html: string, { text, newIds }: Embed, suffix: string): string {
  const hasFootnotes = html.includes('<section class="footnotes">');
  const withFootnotes = hasFootnotes
    ? withOwnFootnoteIds(html, suffix)
    : html.replace(/(class="footnote-ref"><a [^<>]*) id="[^"]*"/g, '$1');
  const withIds = withFootnotes.replace(
    / id="([^"]+)"(?=[^<>]*>)/g,
    (_, id: string) => ` id="${newIds.get(id) ?? id}"`,
  );
  if (!text.isOwn) return withIds;
  return withIds.replace(/ href="(#[^"]*)"(?<=<a\s[^<>]{0,1000})/g, (attribute, anchor: string) =>
    hasFootnotes && /^#fn(?:ref)?[\d:]+-/.test(anchor)
      ? attribute
      : ` href="${escapeHtml(text.page.address.url)}${anchor}"`,
  );
}

/** Prints one stretch of a text, with its components and embeds. */
class Printer {
  readonly #plan: Plan;
  readonly #newName: () => string;
  readonly #fillings: readonly Filling[];
  readonly #computed = new Map<number, Filling>();
  readonly #open: Frame[] = [];
  #html = '';

  constructor(plan: Plan, newName: () => string) {
    this.#plan = plan;
    this.#newName = newName;
    const { fillings, page, isOwn } = plan.text;
    this.#fillings = fillings ?? (isOwn ? page.linking.fillings : []);
  }

  #slot(index: number): Slot {
    return this.#plan.text.document.slots[index] as Slot;
  }

  #filling(index: number): Filling {
    return this.#computed.get(index) ?? this.#fillings[index] ?? { html: '' };
  }

  /** Null for a slot that needs no template. */
  #binding(index: number): Binding | null {
    const binding = bindingsOf(this.#plan.text).get(index);
    const isRefused = binding?.insert !== undefined && !this.#plan.embeds.has(index);
    return (isRefused ? null : binding) ?? this.#filling(index).hook ?? null;
  }

  #suppliedBody(index: number, { html, reference }: Binding): string {
    const embed = this.#plan.embeds.get(index);
    if (embed) return moved(new Printer(embed, this.#newName).print(embed.html), embed, this.#newName());
    return reference === undefined ? (html ?? '') : this.#filling(index).html;
  }

  /** What a component prints. If a built-in one fails on its arguments, that is its call as typed. */
  #render(index: number, body: string | null, title: string | null = null): string {
    const { text } = this.#plan;
    const [slot, binding] = [this.#slot(index), this.#binding(index) as Binding];
    const { component, args } = binding;
    if (component === null) return '';
    const [outer, call] = [this.#open.at(-1), slot.kind === 'call' ? slot : null];
    const values = {
      name: call?.name ?? component,
      args,
      body: body ?? this.#suppliedBody(index, binding),
      title: title ?? escapeHtml(textOf(args.title) ?? ''),
      source: call?.source ?? '',
      group: outer?.group ?? this.#newName(),
      index: outer ? outer.count++ : 0,
    };
    const warn = (message: string): void => text.report('warning', slot.line, message);
    const html = text.page.tree.records.components.render(text.page, component, values, warn);
    return html ?? escapeHtml(call?.typed?.[0] ?? '') + (body ?? '') + escapeHtml(call?.typed?.[1] ?? '');
  }

  #add(index: number, printed: string): void {
    const slot = this.#slot(index);
    const setting = slot.kind === 'fence' ? 'block' : ('setting' in slot && slot.setting) || 'inline';
    const isHook = slot.kind === 'call' && slot.name.startsWith(HOOK);
    this.#html += isHook ? `${printed.trim()}\n` : fitted(printed, setting);
  }

  #close(): void {
    const { index, before, title } = this.#open.pop() as Frame;
    const body = withWholeParagraphs(this.#html);
    this.#html = before;
    this.#add(index, this.#render(index, body, title));
  }

  /** A link or a picture whose target holds calls. */
  #compute(slot: LinkSlot, pieces: readonly (string | number)[]): Filling {
    const calls = pieces.filter((piece) => typeof piece === 'number');
    const joined = (show: (index: number) => string): string =>
      pieces.map((piece) => (typeof piece === 'string' ? piece : show(piece))).join('');
    if (calls.some((index) => !this.#binding(index))) {
      const target = escapeHtml(joined((index) => (this.#slot(index) as CallSlot).typed?.[0] ?? ''));
      return slot.kind === 'link' ? { html: '[', end: `](${target})` } : { html: `![](${target})` };
    }
    const printed = new Map(calls.map((index) => [index, textOfHtml(this.#render(index, null))]));
    const url = joined((index) => printed.get(index) ?? '');
    const isBroken = calls.some((index) => this.#binding(index)?.reference !== undefined && printed.get(index) === '');
    return tagFilling(this.#plan.text.page.tree, slot, isBroken || !isSafeUrl(url) ? null : { url });
  }

  #mark(index: number, kind: MarkerKind): void {
    const slot = this.#slot(index);
    if (kind === '' && 'pieces' in slot && slot.pieces) this.#computed.set(index, this.#compute(slot, slot.pieces));
    if (!this.#binding(index)) {
      const { html, end = '' } = this.#filling(index);
      this.#html += kind === '' ? html : kind === '/' ? end : '';
    } else if (kind !== '') {
      // An excerpt or a section may hold one end of a call without the other.
      if (!this.#open.some((frame) => frame.index === index)) return;
      while (this.#open.at(-1)?.index !== index) this.#close();
      if (kind === '/') this.#close();
      else [(this.#open.at(-1) as Frame).title, this.#html] = [withWholeParagraphs(this.#html), ''];
    } else if (slot.kind === 'link' || (slot.kind === 'call' && slot.end)) {
      this.#open.push({ index, before: this.#html, title: null, group: this.#newName(), count: 0 });
      this.#html = '';
    } else this.#add(index, this.#render(index, null));
  }

  print(html: Buffer): string {
    walkMarkers(
      html,
      (bytes) => {
        this.#html += bytes.toString();
      },
      (index, kind) => this.#mark(index, kind),
    );
    while (this.#open.length > 0) this.#close();
    return withWholeParagraphs(this.#html);
  }
}

/** Some of a text's HTML, with all filled in. `seed` tells the names that it makes up from those of any other text. */
export function printText(plan: Plan, html: Buffer, seed: string): string {
  const prefix = hashOf(seed, 6);
  let count = 0;
  return new Printer(plan, () => `${prefix}-${++count}`).print(html);
}
