import type { Hover } from 'vscode-languageserver';
import { BUILT_IN_HELPERS } from '../../../render/helpers/built-in.ts';
import type { EditorRequest } from '../request.ts';
import { customHelpersOf } from './helper-sources.ts';
import { contextsAt } from './probes.ts';
import { realValueAt } from './real-values.ts';
import { helperText, propertyText, typeText, variableText } from './reference-texts.ts';
import { type CallAtCursor, callAt, type TagToken, type TemplateTag, tagAround } from './tags.ts';

/** What a hover says about a name. */
interface NameDescription {
  heading: string;
  text?: string;
  /** The expression whose real value is shown. */
  expression?: string;
}

/** One name of a path, such as `title` or `[a b]`. */
const PATH_PART = /(?:\[[^\]]*\]|[^./[])+/g;

function describeHelper(
  request: EditorRequest,
  tag: TemplateTag,
  { tokens, isSubexpression }: CallAtCursor,
): NameDescription | null {
  const name = tokens[0]?.text ?? '';
  const [custom, builtIn] = [customHelpersOf(request).get(name), BUILT_IN_HELPERS.get(name)];
  // A block, or a helper that places something, has no value of its own.
  const hasValue = (isSubexpression || tag.sign === '') && builtIn?.kind !== 'block' && !/^(?:log|body)$/.test(name);
  const expression = hasValue ? `(${request.file.text.slice(tokens[0]?.start, tokens.at(-1)?.end)})` : undefined;
  if (custom) return { heading: `\`${name}\`: a helper from ${custom.file.label}`, expression };
  return builtIn ? { heading: `\`{{${builtIn.usage}}}\``, text: helperText(name), expression } : null;
}

function describeProperty(
  request: EditorRequest,
  tag: TemplateTag,
  owner: string,
  typed: string,
): NameDescription | null {
  const expression = owner + typed;
  const name = typed.replace(/^\[|\]$/g, '');
  const { reads, properties } = contextsAt(request, tag, owner);
  const [described] = reads.flatMap(({ owner: type, environment: { variables, locals } }) => {
    const [names, key] = name.startsWith('@') ? [variables, name.slice(1)] : [locals, name];
    if (owner === '' && Object.hasOwn(names, key))
      return { type: names[key], text: names === variables ? variableText(key) : undefined };
    if (name === 'this') return { type, text: undefined };
    return properties.namesOf(type).includes(name)
      ? { type: properties.typeOf(type, name), text: propertyText(type, name) }
      : [];
  });
  const type = described?.type && typeText(described.type);
  const isUnknown = !described && reads.every((read) => properties.check(read.owner, { name }) !== 'unknown');
  return isUnknown
    ? null
    : { heading: `\`${expression}\`${type ? `: ${type}` : ''}`, text: described?.text, expression };
}

function describe(
  request: EditorRequest,
  tag: TemplateTag,
  call: CallAtCursor,
  token: TagToken,
): [NameDescription | null, number, number] {
  const parts = [...token.text.matchAll(PATH_PART)];
  const part = parts.findLast(({ index }) => token.start + index <= request.offset) ?? parts[0];
  const [start, typed] = [part?.index ?? 0, part?.[0] ?? ''];
  const ofProperty = (): NameDescription | null => describeProperty(request, tag, token.text.slice(0, start), typed);
  const ofHelper = call.isAtName ? describeHelper(request, tag, call) : null;
  // Without arguments, a name such as `length` may be a property of the context.
  const property =
    !ofHelper || (call.tokens.length === 1 && !call.isSubexpression && ofHelper.text) ? ofProperty() : null;
  return [property ?? ofHelper, token.start + start, token.start + start + typed.length];
}

/** A value between fences that it cannot close. */
function codeBlock(text: string): string {
  const fence = '`'.repeat(Math.max(2, ...(text.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  return `${fence}text\n${text}\n${fence}`;
}

/** The manual's text for the name at the cursor, and its value on a page of the site. */
export function hoverInTemplate(request: EditorRequest): Hover | null {
  const { file, offset } = request;
  const tag = tagAround(file.text, offset);
  const call = tag && callAt(tag, offset);
  const token = call?.current;
  if (!tag || !token || /^["'\d-]|=$|^(?:true|false|null|as|\.+\/?)$/.test(token.text) || /[/*]/.test(tag.sign))
    return null;
  if (tag.sign.endsWith('>') && token === tag.tokens[0]) return null;
  const [description, start, end] = describe(request, tag, call, token);
  if (!description) return null;
  const { heading, text, expression } = description;
  const value = expression === undefined ? null : realValueAt(request, tag, expression);
  const parts = [heading, text, value && `On ${value.page}:\n${codeBlock(value.text)}`];
  return { contents: { kind: 'markdown', value: parts.filter(Boolean).join('\n\n') }, range: file.rangeOf(start, end) };
}
