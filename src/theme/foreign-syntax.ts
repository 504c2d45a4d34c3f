import { NODE_PROPERTIES } from '../tree/node.ts';

// The Handlebars way to write what people know from Go templates, Liquid, Nunjucks and JavaScript.

const KEYWORDS: readonly [keyword: RegExp, advice: string][] = [
  [/^(?:if|unless|case)$/, 'Write a condition as {{#if title}}…{{else}}…{{/if}}.'],
  [/^(?:else|elsif|elif)$/, 'Write {{else}} or {{else if title}} inside an {{#if}}.'],
  [/^(?:for|range)$/, 'Write a loop as {{#each children}}…{{/each}}.'],
  [/^(?:include|include_cached|partial|partialCached|render|template)$/, 'Call a partial as {{> name}}.'],
  [/^(?:assign|set|capture)$/, 'Name a value with {{#with value as |name|}}…{{/with}}.'],
  [
    /^(?:extends|block|define)$/,
    'Every layout is wrapped in base.hbs automatically. Fill a block of base.hbs with {{#contentFor "name"}}.',
  ],
  [/^comment$/, 'Write a comment as {{! text }}.'],
  [/^end(?:if|unless|for|block)?$/, 'End a block with its name, as in {{/if}} or {{/each}}.'],
];

/** The usual fields of Go templates whose names here differ in more than their first letter. */
const GO_FIELDS = new Map([
  ['Content', 'html'],
  ['Summary', 'excerpt'],
  ['Pages', 'children'],
  ['RelPermalink', 'url'],
  ['Params', 'data'],
  ['Site', '@meta'],
  ['Site.Params', '@meta'],
]);

/** How to write a statement such as `for` or `include`. Undefined for any other word. */
export function adviceForKeyword(keyword: string): string | undefined {
  return KEYWORDS.find(([pattern]) => pattern.test(keyword))?.[1];
}

/** `data.subtitle` for `Params.subtitle`. Null if gen has no such property. */
function fromGoField(field: string): string | null {
  const [, first = '', rest = ''] = /^(Site\.Params|\w+)(.*)/.exec(field) ?? [];
  const lower = (text: string): string => text.replace(/\b[A-Z]/g, (letter) => letter.toLowerCase());
  const name = GO_FIELDS.get(first) ?? (NODE_PROPERTIES.has(lower(first)) ? lower(first) : null);
  return name && name + lower(rest);
}

/** `upper (truncate title 20)` for `title | truncate: 20 | upper`. */
function fromFilters(tag: string): string {
  const [value = '', ...filters] = tag.split(/\|(?=(?:[^"]*"[^"]*")*[^"]*$)/).map((part) => part.trim());
  return filters.reduce((inner, filter, index) => {
    const [, name = '', rest = ''] = /^(\w*)[:(\s]*(.*?)\)?$/.exec(filter) ?? [];
    const values = rest.match(/"[^"]*"|'[^']*'|[^\s,]+/g) ?? [];
    return [name, index > 0 ? `(${inner})` : inner, ...values].join(' ');
  }, value);
}

/** `tag` is what stands between the braces. */
function adviceForTag(tag: string): string | undefined {
  const code = tag.replace(/"[^"]*"|'[^']*'/g, '""').replace(/\bas\s+\|[^|]*\|/, '');
  const field = /(?:^|[\s(])\$?\.([A-Z][\w.]*)/.exec(code)?.[1];
  if (field !== undefined) {
    const statement = adviceForKeyword(/^-?\s*(\w*)/.exec(code)?.[1] ?? '');
    const name = fromGoField(field);
    const remedy = name ? `For ".${field}", write "${name}".` : 'Write a name without the dot, as in {{title}}.';
    return `this is Go template syntax, but gen uses Handlebars. ${statement ? `${statement} ` : ''}${remedy}`;
  }
  if (/\s(?:[=!]==?|[<>]=?|&&|\|\||[?+*])\s|[=!]==?\s*""|==/.test(code))
    return 'templates have no operators. Use a helper, as in {{#if (eq title "A")}}.';
  const negated = /[\s(]!\s*([\w@./-]+)/.exec(code)?.[1];
  if (negated !== undefined)
    return `templates have no "!". Write {{#unless ${negated}}}…{{/unless}}, or (not ${negated}) inside another helper.`;
  if (/^[^#|]+\|\s*\w/.test(code))
    return `templates have no filters. Put the helper before its value: {{${fromFilters(tag)}}}.`;
  const [, list, index] =
    /([\w@.]*\w)(?:\[(\d+)\]|\.(\d+)\b)/.exec(code.replace(/(?<![\w.])\d+\.\d+/g, ''))?.filter(Boolean) ?? [];
  return list === undefined ? undefined : `an index needs a dot and brackets. Write "${list}.[${index}]".`;
}

/** Explains a line that does not parse, if one of its tags is in the syntax of another language. */
export function adviceFor(line: string): string | undefined {
  return [...line.matchAll(/\{\{+~?(?!!)\s*(.*?)\s*~?\}\}/g)].map(([, tag = '']) => adviceForTag(tag)).find(Boolean);
}
