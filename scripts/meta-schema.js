// Makes the JSON Schema of meta.yaml from the declaration of the options, their comments and their defaults.

import { readFileSync } from 'node:fs';
import { transformSync } from 'esbuild';
import { TypeFlags } from 'typescript/sync';

const OPTIONS_FILE = 'src/source/options/options.ts';
const RECURSIVE_TYPE = 'NavEntry';

// gen reads more than the types say: a number as a text, `yes` as true, and one item or an empty value as a list.
const TEXT = { type: ['string', 'number'] };
const FLAG_WORDS = { type: 'string', pattern: '^([Yy](es|ES)?|[Nn][oO]?|[Oo](n|N|ff|FF)|true|false)$' };

function anyOf(schemas) {
  const flat = schemas.flatMap((schema) => (Object.keys(schema).join() === 'anyOf' ? schema.anyOf : schema));
  const unique = [...new Map(flat.map((schema) => [JSON.stringify(schema), schema])).values()];
  if (unique.length === 1) return unique[0];
  // Editors repeat a hover for each alternative, so those of different types become one schema.
  const types = unique.flatMap(({ type }) => type);
  const areDistinct = !types.includes(undefined) && new Set(types).size === types.length;
  return areDistinct ? Object.assign({}, ...unique, { type: types }) : { anyOf: unique };
}

/** A key with no value counts as not set. */
function orNull(schema) {
  if (Object.keys(schema).length === 0) return schema;
  if (schema.enum) return { enum: [...schema.enum, null] };
  return schema.type ? { ...schema, type: [schema.type, 'null'].flat() } : anyOf([schema, { type: 'null' }]);
}

function schemaReader(checker) {
  const ofOptions = (options) => {
    const has = (flags) => options.filter((option) => option.flags & flags);
    const words = options.filter((option) => option.isStringLiteralType()).map(({ value }) => value);
    const flags = has(TypeFlags.BooleanLike).length;
    return anyOf([
      ...(words.length > 0 ? [{ enum: words.includes('off') ? [...words, false] : words }] : []),
      ...(has(TypeFlags.String).length > 0 ? [TEXT] : []),
      ...(has(TypeFlags.Number).length > 0 ? [{ type: 'integer', minimum: 1 }] : []),
      ...[[], [{ const: false }], [{ type: 'boolean' }, FLAG_WORDS]][flags],
      ...options.filter((option) => option.isObjectType()).map(ofObject),
    ]);
  };
  const ofObject = (type) => {
    if (checker.isArrayType(type)) {
      const items = schemaOf(type.getNumberIndexType());
      return items.$ref ? { type: 'array', items } : anyOf([{ type: 'array', items }, items]);
    }
    const values = type.getStringIndexType();
    const properties = type.getProperties().map((symbol) => [symbol.name, ofProperty(symbol)]);
    return {
      type: 'object',
      ...(properties.length > 0 && { properties: Object.fromEntries(properties) }),
      additionalProperties: values ? orNull(schemaOf(values)) : false,
    };
  };
  const ofProperty = (symbol) => {
    const description = checker.getDocumentationCommentOfSymbol(symbol).replace(/\s+/g, ' ');
    return { ...(description && { description }), ...orNull(schemaOf(checker.getTypeOfSymbol(symbol))) };
  };
  const schemaOf = (declared, isDefinition = false) => {
    if (declared.flags & TypeFlags.Unknown) return {};
    if (!isDefinition && declared.getAliasSymbol()?.name === RECURSIVE_TYPE)
      return { $ref: `#/definitions/${RECURSIVE_TYPE}` };
    const type = declared.getNonNullableType();
    return ofOptions(type.isUnionType() ? type.getTypes() : [type]);
  };
  return schemaOf;
}

/** The module with the options imports only types, so it runs by itself. */
export async function readDefaults() {
  const { code } = transformSync(readFileSync(OPTIONS_FILE, 'utf8'), { loader: 'ts' });
  return (await import(`data:text/javascript,${encodeURIComponent(code)}`)).DEFAULT_OPTIONS;
}

export function readMetaSchema(checker, typeOf, defaults) {
  const schemaOf = schemaReader(checker);
  const [meta, otherForms, navEntry] = ['MetaFile', 'OtherOptionForms', RECURSIVE_TYPE].map((name) =>
    schemaOf(typeOf(OPTIONS_FILE, name), true),
  );
  const options = meta.properties.gen.properties;
  for (const [name, { description, ...schema }] of Object.entries(options)) {
    const value = defaults[name];
    const other = otherForms.properties[name];
    options[name] = {
      description,
      ...(typeof value !== 'object' && { default: value }),
      ...(other ? anyOf([schema, other]) : schema),
    };
  }
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: "gen's meta.yaml",
    ...meta,
    type: ['object', 'null'],
    definitions: { [RECURSIVE_TYPE]: navEntry },
  };
}
