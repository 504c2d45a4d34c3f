import { extensionOf } from '../../base/locations.ts';
import { messageFields, msg } from '../../base/messages.ts';
import { didYouMean } from '../../base/suggest.ts';
import { withFlags } from '../../markdown/calls/arguments.ts';
import { isOn } from '../../markdown/construct.ts';
import { type CallSlot, type Slot, slotMarker } from '../../markdown/document.ts';
import { textOf } from '../../source/fields.ts';
import { MARKDOWN_EXTENSIONS } from '../../source/names.ts';
import { ownThemeLabelOf } from '../../source/options/site-folders.ts';
import { componentFor, isStatement, outerCallOf, partialNameOf, slotNameOf, videoSourceOf } from './component-names.ts';
import { bindEmbed, bindFence, bindInclude } from './includes.ts';
import { type Binding, mayEmbed, type PageText, report } from './text.ts';

const UNPRINTED: Binding = { component: null, args: {} };

function componentsFolderOf({ page }: PageText): string {
  return `${ownThemeLabelOf(page.tree.config.themes)}/templates/components`;
}

function reportUnknown(text: PageText, name: string, line: number): null {
  const key = `component ${name}`;
  if (text.log.problems.knows(key)) return null;
  const others = [...text.page.tree.records.components.keys()].filter((each) => each !== name);
  const near = name.length > 3 ? didYouMean(name, others) : '';
  const remedy = `Create ${componentsFolderOf(text)}/${name}.hbs, or put the call in backticks.`;
  const message = msg`there is no component "${name}", so its calls are shown as plain text.${near} ${remedy}`;
  report(text, line, { code: 'unknown-component', severity: 'hint', ...messageFields(message) }, key);
  return null;
}

function reportStatement(text: PageText, { name, line }: CallSlot): null {
  const remedy =
    name === 'for'
      ? `To list pages, call {{< pages >}}. For any other loop, use {{#each}} in a component in ${componentsFolderOf(text)}/, and call that component`
      : `Write the result itself, or move the logic into a component in ${componentsFolderOf(text)}/ and call that component`;
  const message = `"{% ${name} %}" is shown as plain text because pages are not templates. ${remedy}.`;
  report(text, line, { code: 'unknown-component', severity: 'hint', message }, `statement ${name} ${text.label}`);
  return null;
}

/** Null for a call that is printed literally. */
function bindCall(text: PageText, slot: CallSlot): Binding | null {
  const { components } = text.page.tree.records;
  const { name, line, isOpenEnded } = slot;
  const asTyped = (cause: string, code: 'invalid-call' | 'broken-include' = 'invalid-call'): null => {
    const message = `"${slot.typed?.[0].slice(0, 200) ?? name}" is shown as plain text: ${cause}`;
    report(text, line, { code, severity: 'hint', message });
    return null;
  };
  const found = componentFor(slot, components);
  const partial = partialNameOf(slot);
  if (!found) return isStatement(slot) ? reportStatement(text, slot) : reportUnknown(text, partial ?? name, line);
  const { component, args } = found;
  const { usesBody, needsBody, isBuiltIn } = components.get(component) ?? {};
  if (usesBody && component === 'include' && slot.source === null) {
    const bound = bindInclude(text, args);
    if (typeof bound !== 'string') return bound;
    const isTemplate = partial !== null && !MARKDOWN_EXTENSIONS.has(extensionOf(String(args[0])));
    return isTemplate ? reportUnknown(text, partial, line) : asTyped(bound, 'broken-include');
  }
  if (usesBody && component === 'ref') {
    const reference = textOf(args[0] ?? args.path);
    return reference === null
      ? asTyped('it does not specify a page. Add the path of a page.')
      : { ...found, reference };
  }
  if (isBuiltIn && /^(?:youtube|vimeo)$/.test(component) && !/^[\w-]+$/.test(textOf(args.id ?? args[0]) ?? ''))
    return asTyped('it needs a video id. Add the id, which is the last part of the video URL.');
  if (isBuiltIn && component === 'figure' && !slot.source && !(args.src ?? args[0]))
    return asTyped('it has no "src" and no body. Add a "src" or a body.');
  if (isBuiltIn && component === 'video') {
    const source = videoSourceOf(args);
    if (source === null) return asTyped('it has no "src". Add the path of a video file.');
    if (/\/\/(?:[\w-]+\.)?(?:youtube\.com|youtu\.be|vimeo\.com)\//.test(source))
      return asTyped(
        '"video" plays video files, but this URL is a web page. Call "youtube" or "vimeo" with the video id.',
      );
    return { ...found, args: { ...withFlags(args), src: source } };
  }
  // An unclosed comment would vanish, and silently publish the text that it was meant to hide.
  if (isOpenEnded && (needsBody || component === 'comment'))
    return asTyped('it is never closed. Add its closing tag, or if it has no body, write {{< name />}}.');
  return { ...found, html: slot.html, codePlace: slot.html ? text.placeOf(line + 1) : undefined };
}

/** Binds `::: slot name` if the call around it reads that slot. Otherwise it is a call like any other. */
function bindSlot(text: PageText, call: CallSlot, outer: Binding | undefined): Binding | null {
  const { components } = text.page.tree.records;
  const { component = null } = outer ?? {};
  const { slots, isBuiltIn } = components.get(component ?? '') ?? {};
  if (components.has(call.name)) return null;
  if (!slots || isBuiltIn) {
    const message =
      'this slot is not directly inside a call of one of your components, so it is shown as a callout. Move the slot directly inside such a call.';
    report(text, call.line, { code: 'invalid-call', severity: 'hint', message });
    return null;
  }
  const slotName = slotNameOf(call) ?? '';
  if (slotName !== '' && (slots === 'any' || slots.includes(slotName))) return { component, args: {}, slotName };
  const remedy = didYouMean(slotName, slots === 'any' ? [] : slots, `Print {{@slots.${slotName}}} in its template.`);
  const message =
    slotName === ''
      ? 'this slot has no name. Add a name, as in "::: slot footer".'
      : msg`the component "${component ?? ''}" has no slot "${slotName}".${remedy}`;
  report(text, call.line, { code: 'invalid-call', severity: 'hint', ...messageFields(message) });
  return null;
}

function bind(text: PageText, slot: Slot): Binding | null {
  if (slot.kind === 'call') return bindCall(text, slot);
  if (slot.kind === 'fence') return bindFence(text, slot);
  return mayEmbed(slot) && isOn(text.page.tree.config, 'embeds') ? bindEmbed(text, slot) : null;
}

/** Whether a call has a body that its component never prints. */
export function dropsBody({ page }: PageText, { component }: Binding): boolean {
  return component !== null && page.tree.records.components.get(component)?.usesBody === false;
}

function checkCallInTitle(text: PageText, { typed, name, line }: CallSlot, index: number): void {
  const title = text.isOwn && !text.page.facts.showsHeading ? text.document.lead.heading : null;
  if (!typed || text.page.tree.records.showsTitleHtml || !title?.html.includes(slotMarker(index))) return;
  const message = `this heading is the page title, which the theme prints as plain text, so the call of "${name}" is left out. Move the call below the heading, or print {{titleHtml}} in the theme.`;
  report(text, line, { code: 'call-in-title', severity: 'hint', message });
}

/** Finds the component for each call in a document, and reports the calls that have none. */
export function bindingsOf(text: PageText): ReadonlyMap<number, Binding> {
  if (text.bindings) return text.bindings;
  const bindings = new Map<number, Binding>();
  let lastUnprinted = -1;
  for (const [index, slot] of text.document.slots.entries()) {
    const bindIfSlot = (): Binding | null =>
      slot.kind === 'call' && slotNameOf(slot) !== null
        ? bindSlot(text, slot, bindings.get(outerCallOf(text.document.slots, index)))
        : null;
    const binding = index <= lastUnprinted ? UNPRINTED : (bindIfSlot() ?? bind(text, slot));
    if (!binding) continue;
    bindings.set(index, binding);
    if (slot.kind === 'call') checkCallInTitle(text, slot, index);
    if (slot.kind === 'call' && slot.end && dropsBody(text, binding)) lastUnprinted = slot.end.slot;
  }
  text.bindings = bindings;
  return bindings;
}
