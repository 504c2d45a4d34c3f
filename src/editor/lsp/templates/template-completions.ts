import type { CompletionItem, CompletionList } from 'vscode-languageserver';
import { isDeclaredField } from '../../../render/checker/declared-types.ts';
import type { ValueType } from '../../../render/checker/value-types.ts';
import { BUILT_IN_HELPERS } from '../../../render/helpers/built-in.ts';
import { usageOf } from '../../../render/helpers/usage.ts';
import { analysisOf } from '../../../theme/analysis.ts';
import { blocksIn } from '../../../theme/theme-checks.ts';
import { lsp } from '../library.ts';
import { bestMatches, completionList, type EditorRequest, ownFirst } from '../request.ts';
import { customHelpersOf } from './helper-sources.ts';
import { contextsAt } from './probes.ts';
import { helperText, propertyText, typeText, variableText } from './reference-texts.ts';
import { type CallAtCursor, callAt, inlinePartialsIn, openBlocks, type TemplateTag, tagAround } from './tags.ts';

function documented(item: CompletionItem, text: string | undefined): CompletionItem {
  return text === undefined ? item : { ...item, documentation: { kind: 'markdown', value: text } };
}

function partialItems({ snapshot: { theme }, file }: EditorRequest): CompletionItem[] {
  const kind = lsp().CompletionItemKind.Module;
  const inline = inlinePartialsIn(file.text).map(({ name }) => ({ label: name, kind, detail: 'inline' }));
  const files = ownFirst(theme.partials);
  return [...inline, ...files.map(([label, partial]) => ({ label, kind, detail: partial.label }))];
}

/** The strings that a helper takes as its first argument. */
function stringItems({ snapshot: { theme, tree } }: EditorRequest, helper: string, word: string): CompletionItem[] {
  const { File, Value } = lsp().CompletionItemKind;
  if (helper === 'asset' || helper === 'inline') {
    const assets = ownFirst(theme.assets);
    return bestMatches(assets, word, ([name]) => [name]).map(([label, { file }]) => ({
      label,
      kind: File,
      detail: file.label,
    }));
  }
  if (helper === 't')
    return Object.entries(tree.uiStrings).map(([label, text]) => ({
      label,
      kind: Value,
      detail: typeof text === 'string' ? text : undefined,
    }));
  if (helper === 'find') {
    const pages = bestMatches(tree.pages.slice(1), word, ({ stem, title }) => (stem === null ? [] : [stem, title]));
    return pages.map(({ stem, title }) => ({
      label: stem ?? '',
      kind: File,
      detail: title,
      filterText: `${stem} ${title}`,
    }));
  }
  const blocks = helper === 'contentFor' ? blocksIn([...theme.layouts.values(), ...theme.partials.values()]) : [];
  return blocks.map((label) => ({ label, kind: Value }));
}

function helperItems(request: EditorRequest, isBlock: boolean): CompletionItem[] {
  const kind = lsp().CompletionItemKind.Function;
  const builtIn = [...BUILT_IN_HELPERS].filter(([, { usage }]) => isBlock || !usage.startsWith('#'));
  // After a `#`, the helpers that need a block are the likely ones.
  const ordered = builtIn.sort(([, left], [, right]) => Number(right.usage[0] === '#') - Number(left.usage[0] === '#'));
  return [
    ...[...customHelpersOf(request)].map(([label, { file }]) => ({ label, kind, detail: file.label })),
    ...ordered.map(([label, { usage }]) => documented({ label, kind, detail: `{{${usage}}}` }, helperText(label))),
  ];
}

/** The options of a built-in helper that its call does not have yet. */
function optionItems({ tokens }: CallAtCursor): CompletionItem[] {
  const helper = BUILT_IN_HELPERS.get(tokens[0]?.text ?? '');
  const options = ((helper && usageOf(helper).keys) ?? []).map((key) => `${key}=`);
  return options
    .filter((option) => !tokens.some(({ text }) => text === option))
    .map((label) => ({ label, kind: lsp().CompletionItemKind.Keyword, detail: `{{${helper?.usage}}}` }));
}

/** The names that a partial reads and that nodes lack, which its caller probably passes. */
function argumentItems({ snapshot: { theme } }: EditorRequest, { tokens }: CallAtCursor): CompletionItem[] {
  const partial = theme.partials.get(tokens[0]?.text ?? '');
  const names = partial ? analysisOf(partial).paths.flatMap(({ path }) => /^[\w-]+/.exec(path) ?? []) : [];
  return names
    .filter((name) => !isDeclaredField(name) && !BUILT_IN_HELPERS.has(name) && !theme.helpers.has(name))
    .map((name) => ({ label: `${name}=`, kind: lsp().CompletionItemKind.Keyword }));
}

/** The names of a value in any context of the tag. Without an owner, block parameters and `@` variables count too. */
function nameItems(request: EditorRequest, tag: TemplateTag, owner: string): CompletionItem[] {
  const { Property, Variable } = lsp().CompletionItemKind;
  const { reads, properties } = contextsAt(request, tag, owner);
  const variable = (label: string, type: ValueType): CompletionItem => ({
    label,
    kind: Variable,
    detail: typeText(type),
  });
  const ofOwners = [...new Set(reads.map((read) => read.owner))].flatMap((type) =>
    properties.namesOf(type).map((label) => {
      const insertText = /^[^\s!-#%-,./;->@[-^`{-~\d][^\s!-#%-,./;->@[-^`{-~]*$/.test(label) ? label : `[${label}]`;
      return documented(
        { label, insertText, kind: Property, detail: typeText(properties.typeOf(type, label)) },
        propertyText(type, label),
      );
    }),
  );
  const environments = owner === '' ? reads.map(({ environment }) => environment) : [];
  return [
    ...environments.flatMap(({ locals }) => Object.entries(locals).map(([name, type]) => variable(name, type))),
    ...ofOwners,
    ...environments.flatMap(({ variables }) =>
      Object.entries(variables).map(([name, type]) => documented(variable(`@${name}`, type), variableText(name))),
    ),
  ];
}

/** Completions in a tag of a template, which need not be closed yet. */
export function completeTemplate(request: EditorRequest): CompletionList | null {
  const { file, offset } = request;
  const tag = tagAround(file.text, offset);
  if (!tag || tag.tokens.some(({ text, end }) => text === '|' && end <= offset)) return null;
  const call = callAt(tag, offset);
  const typed = call.current ? file.text.slice(call.current.start, offset) : '';
  // A word that starts at the cursor is not the one that is being typed.
  const rest = /^["']/.test(typed)
    ? /^[^"'\s{}]*/
    : /\[[^\]]*$/.test(typed)
      ? /^[^\]{}]*\]/
      : typed === ''
        ? /^/
        : /^[\p{L}\p{N}_-]*/u;
  const list = (word: string, items: CompletionItem[]): CompletionList => completionList(request, word, rest, items);
  const isTagName = call.isAtName && !call.isSubexpression;
  if (isTagName && tag.sign.endsWith('>')) return list(typed.replace(/^["']/, ''), partialItems(request));
  if (tag.sign === '/') {
    const label = openBlocks(file.text, tag.start).at(-1)?.[0]?.tokens[0]?.text;
    return list(typed, label === undefined ? [] : [{ label, kind: lsp().CompletionItemKind.Keyword }]);
  }
  if (/^["']/.test(typed)) {
    const isOpen = call.current === call.tokens[1] && !/.["']$/.test(typed);
    return isOpen ? list(typed.slice(1), stringItems(request, call.tokens[0]?.text ?? '', typed.slice(1))) : null;
  }
  const [, owner = '', word = ''] = /^(.*[./])?(.*)$/s.exec(typed) ?? [];
  if (call.isAtName && call.isSubexpression) return list(typed, helperItems(request, false));
  const names = nameItems(request, tag, owner);
  if (owner !== '' || word.startsWith('@'))
    return list(
      word,
      names.filter(({ label }) => owner !== '' || label.startsWith('@')),
    );
  if (!call.isAtName)
    return list(word, [
      ...names,
      ...(tag.sign.endsWith('>') && !call.isSubexpression ? argumentItems(request, call) : optionItems(call)),
    ]);
  const isBlock = tag.sign === '#' || tag.sign === 'else';
  return list(word, isBlock ? [...helperItems(request, true), ...names] : [...names, ...helperItems(request, false)]);
}
