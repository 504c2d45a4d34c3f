import { withoutExtension } from '../../base/locations.ts';
import { CALLOUT_KINDS } from '../../markdown/calls/callout-kinds.ts';
import type { Call, Slot } from '../../markdown/document.ts';
import { type Data, textOf } from '../../source/fields.ts';
import { slugify, titleFromName } from '../../source/names.ts';
import type { Records } from '../core/records.ts';

/** Generic names for a callout, which take its kind as an argument. */
const CALLOUTS = new Set(['callout', 'admonition', 'aside', 'alert', 'notice', 'hint']);
const STATEMENT = /^(?:if|elsif|elif|else|unless|for|case|when|assign|capture|set|break|continue|end\w*)$/;
const ALIASES = new Map([
  ['relref', 'ref'],
  ['post-url', 'ref'],
  ['tab-item', 'tab'],
  ['tab-set', 'tabs'],
  ['tabpane', 'tabs'],
  ['you-tube', 'youtube'],
  ['expand', 'details'],
  ['collapse', 'details'],
  ['card-grid', 'cards'],
  ['card-group', 'cards'],
  ['cardpane', 'cards'],
  ['link-card', 'card'],
]);

/** The arguments of a callout, with its `type` and a `label` as the fallback title. */
function calloutArguments(name: string, args: Data): Data {
  const first = textOf(args[0])?.toLowerCase() ?? '';
  const isGeneric = CALLOUTS.has(name);
  const chosen =
    textOf(args.type) ?? textOf(args.style) ?? (CALLOUT_KINDS.has(first) ? first : name === 'hint' ? name : 'note');
  const type = slugify(isGeneric ? chosen : name) || 'note';
  const isFirstKind = isGeneric && first === type;
  return { title: args[isFirstKind ? 1 : 0], label: titleFromName(type), ...args, type };
}

/** The file or URL that a call of `video` plays. */
export function videoSourceOf(args: Data): string | null {
  const first = textOf(args[0]);
  return textOf(args.src ?? args.url ?? args.path) ?? (first !== null && /\.\w+(?:[?#]|$)/.test(first) ? first : null);
}

function isLiquid({ typed }: Call): boolean {
  return typed?.[0].startsWith('{%') ?? false;
}

/** Whether a call is a loop, a condition or an assignment of a template language, which no component can replace. */
export function isStatement(call: Call): boolean {
  return isLiquid(call) && STATEMENT.test(call.name);
}

/** `pic` for `{% include pic.html %}`. Liquid's `include` refers to a template, while gen's refers to content. */
export function partialNameOf(call: Call): string | null {
  if (!isLiquid(call) || !/^(?:include|include_cached|render)$/.test(call.name)) return null;
  const name = withoutExtension(String(call.args[0]));
  return call.args[0] !== undefined && /^[\w/-]+$/.test(name) ? name : null;
}

/** `footer` for `::: slot footer`, and empty if the name is missing. Null for any other call. */
export function slotNameOf({ name, args, source }: Call): string | null {
  return name === 'slot' && source !== null ? (textOf(args[0] ?? args.name) ?? '') : null;
}

/** The index of the nearest call whose body contains the one at `index`, or -1. */
export function outerCallOf(slots: readonly Slot[], index: number): number {
  for (let other = index - 1; other >= 0; other--) {
    const slot = slots[other];
    if (slot?.kind === 'call' && slot.end && slot.end.slot >= index) return other;
  }
  return -1;
}

/** The component that renders a call, and its arguments. A component with exactly that name comes first. */
export function componentFor(call: Call, components: Records['components']): { component: string; args: Data } | null {
  const { name, args, typed } = call;
  const partial = partialNameOf(call) ?? '';
  if (components.get(partial)?.isBuiltIn === false) return { component: partial, args };
  const plain = name.replace(/(?<=[a-z])(?=[A-Z])|_/g, '-').toLowerCase();
  const other = isLiquid(call) && plain === 'link' ? 'ref' : ALIASES.get(plain);
  const component = [name, plain, other].find((each) => each !== undefined && components.has(each));
  // As a block, `badge` stays a callout, and so does `video` without a file, as in `> [!video]`.
  const staysCallout =
    typed === null &&
    components.get(component ?? '')?.isBuiltIn &&
    (component === 'badge' || (component === 'video' && videoSourceOf(args) === null));
  if (component !== undefined && component !== 'callout' && !staysCallout) return { component, args };
  const isCallout = typed === null || CALLOUT_KINDS.has(plain) || CALLOUTS.has(plain);
  return isCallout && components.has('callout') ? { component: 'callout', args: calloutArguments(plain, args) } : null;
}
