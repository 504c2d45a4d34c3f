import type { Images } from '../assets/images.ts';
import { hashOf } from '../base/hash.ts';
import type { Place } from '../base/problems.ts';
import { HOOK } from '../markdown/calls/hooks.ts';
import { type CallSlot, type LinkSlot, type MarkerKind, type Slot, walkMarkers } from '../markdown/document.ts';
import { escapeHtml, textOfHtml } from '../markdown/html/html-text.ts';
import { withUniqueFootnoteIds } from '../markdown/syntax/footnotes.ts';
import { type Data, textOf } from '../source/fields.ts';
import type { Entry, SlotHtml } from '../tree/core/entry.ts';
import { bindingsOf } from '../tree/texts/bind.ts';
import type { Embed, TextPlan } from '../tree/texts/plan.ts';
import { sectionOf } from '../tree/texts/sections.ts';
import { isSafeUrl, tagHtml } from '../tree/texts/tag-html.ts';
import type { Binding } from '../tree/texts/text.ts';
import { hookOf, slotToHtml } from './image-tags.ts';
import { fitted, withWholeParagraphs } from './paragraphs.ts';
import type { Trace } from './trace.ts';

/** What a component's template gets, each as `@name`. `body`, `title` and the slots are HTML. */
export interface CallValues {
  name: string;
  args: Data;
  body: string;
  title: string;
  slots: Record<string, string>;
  source: string;
  group: string;
  index: number;
}

/** What printing a text needs besides the tree. */
export interface PrintTools {
  images: Images;
  trace?: Trace;
  /** Null if a built-in component cannot use its arguments. */
  renderCall(page: Entry, component: string, values: CallValues, place: Place): string | null;
}

/** A call whose body is being printed. */
interface OpenCall {
  index: number;
  /** The output before it. */
  before: string;
  title: string | null;
  slots: CallValues['slots'];
  /** The `@group` of the calls directly inside it, and how many of them have been printed. */
  group: string;
  count: number;
}

/** Renames the ids of an embedded text that the page already has, and points its anchor links at its own page. */
function relocate(html: string, { text, newIds }: Embed, suffix: string): string {
  const hasFootnotes = html.includes('<section class="footnotes">');
  const withFootnotes = hasFootnotes
    ? withUniqueFootnoteIds(html, suffix)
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

/** Prints one part of a text, with its components and embeds. */
class Printer {
  readonly #plan: TextPlan;
  readonly #tools: PrintTools;
  readonly #newName: () => string;
  readonly #slotHtml: readonly SlotHtml[];
  readonly #computed = new Map<number, SlotHtml>();
  readonly #open: OpenCall[] = [];
  #html = '';

  constructor(plan: TextPlan, tools: PrintTools, newName: () => string) {
    this.#tools = tools;
    this.#plan = plan;
    this.#newName = newName;
    const { slotHtml, page, isOwn } = plan.text;
    this.#slotHtml = slotHtml ?? (isOwn ? page.linking.slotHtml : []);
  }

  #slot(index: number): Slot {
    return this.#plan.text.document.slots[index] as Slot;
  }

  #htmlOf(index: number): SlotHtml {
    return this.#computed.get(index) ?? this.#slotHtml[index] ?? { html: '' };
  }

  /** Null for a slot that needs no template. */
  #binding(index: number): Binding | null {
    const binding = this.#plan.refused.has(index) ? null : bindingsOf(this.#plan.text).get(index);
    return binding ?? hookOf(this.#htmlOf(index), this.#tools.images);
  }

  #suppliedBody(index: number, { html, reference, insert, codePlace }: Binding): string {
    const embed = this.#plan.embeds.get(index);
    if (this.#tools.trace && html && codePlace) return this.#tools.trace.addLines(html, codePlace);
    if (!embed) return this.#traced(index, reference === undefined ? (html ?? '') : this.#htmlOf(index).html);
    const { text } = embed;
    const anchor = insert?.anchor ?? null;
    const traced = this.#tools.trace?.partOf(
      text,
      (document) => sectionOf({ text: { ...text, document }, anchor }).html,
    );
    return relocate(new Printer(embed, this.#tools, this.#newName).print(traced ?? embed.html), embed, this.#newName());
  }

  /** In a trace, adds the line of a slot to the origin of what it prints. */
  #traced(index: number, html: string): string {
    return this.#tools.trace?.add(html, this.#plan.text.placeOf(this.#slot(index).line)) ?? html;
  }

  /** A component's output. If a built-in one cannot use its arguments, the call shows as typed. */
  #render(index: number, body: string | null, title: string | null = null, slots: CallValues['slots'] = {}): string {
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
      slots,
      source: call?.source ?? '',
      group: outer?.group ?? this.#newName(),
      index: outer ? outer.count++ : 0,
    };
    const html = this.#tools.renderCall(text.page, component, values, text.placeOf(slot.line));
    if (html !== null) return this.#traced(index, html);
    return escapeHtml(call?.typed?.[0] ?? '') + (body ?? '') + escapeHtml(call?.typed?.[1] ?? '');
  }

  #add(index: number, printed: string): void {
    const slot = this.#slot(index);
    const setting = slot.kind === 'fence' ? 'block' : ('setting' in slot && slot.setting) || 'inline';
    const isHook = slot.kind === 'call' && slot.name.startsWith(HOOK);
    this.#html += isHook ? `${printed.trim()}\n` : fitted(printed, setting);
  }

  #close(): void {
    const { index, before, title, slots } = this.#open.pop() as OpenCall;
    const body = withWholeParagraphs(this.#html);
    const [{ slotName }, outer] = [this.#binding(index) as Binding, this.#open.at(-1)];
    this.#html = before;
    if (slotName === undefined) this.#add(index, this.#render(index, body, title, slots));
    else if (outer) outer.slots[slotName] = (outer.slots[slotName] ?? '') + body;
    // An embedded section may start inside the call that the slot belongs to.
    else this.#html += body;
  }

  /** A link or an image whose URL contains calls. */
  #compute(slot: LinkSlot, pieces: readonly (string | number)[]): SlotHtml {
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
    return tagHtml(this.#plan.text.page.tree, slot, isBroken || !isSafeUrl(url) ? null : { url });
  }

  #atMarker(index: number, kind: MarkerKind): void {
    const slot = this.#slot(index);
    if (kind === '' && 'pieces' in slot && slot.pieces) this.#computed.set(index, this.#compute(slot, slot.pieces));
    if (!this.#binding(index)) {
      const printed = this.#htmlOf(index);
      if (kind === '') this.#html += this.#traced(index, slotToHtml(printed, this.#tools.images));
      else if (kind === '/') this.#html += printed.end ?? '';
    } else if (kind !== '') {
      // An excerpt or a section may contain one end of a call without the other.
      if (!this.#open.some((call) => call.index === index)) return;
      while (this.#open.at(-1)?.index !== index) this.#close();
      if (kind === '/') this.#close();
      else [(this.#open.at(-1) as OpenCall).title, this.#html] = [withWholeParagraphs(this.#html), ''];
    } else if (slot.kind === 'link' || (slot.kind === 'call' && slot.end)) {
      this.#open.push({
        index,
        before: this.#html,
        title: null,
        slots: Object.create(null),
        group: this.#newName(),
        count: 0,
      });
      this.#html = '';
    } else this.#add(index, this.#render(index, null));
  }

  print(html: Buffer): string {
    walkMarkers(
      html,
      (bytes) => {
        this.#html += bytes.toString();
      },
      (index, kind) => this.#atMarker(index, kind),
    );
    while (this.#open.length > 0) this.#close();
    return withWholeParagraphs(this.#html);
  }
}

/** Prints some of a text's HTML with its slots and components. `seed` makes its generated names unique. */
export function printText(plan: TextPlan, html: Buffer, seed: string, tools: PrintTools): string {
  const prefix = hashOf(seed, 6);
  let count = 0;
  return new Printer(plan, tools, () => `${prefix}-${++count}`).print(html);
}
