// Reads the types of all that templates can see from their TypeScript declarations, for the template checker.
import { SymbolFlags, TypeFlags } from 'typescript/sync';

const PRIMITIVES = { text: TypeFlags.StringLike, number: TypeFlags.NumberLike, boolean: TypeFlags.BooleanLike };

function isPublicField({ name, flags }) {
  // Templates cannot read `sourceFile`, which would put a path of the machine into the site.
  return (
    /^[a-z]/i.test(name) && name !== 'sourceFile' && (flags & (SymbolFlags.Property | SymbolFlags.GetAccessor)) !== 0
  );
}

function recordsIn(checker, roots) {
  const records = {};
  const describe = (declared) => {
    if (declared.flags & TypeFlags.Unknown) return { kind: 'unknown' };
    const type = declared.getNonNullableType();
    const options = type.isUnionType() ? type.getTypes() : [type];
    const kind = Object.keys(PRIMITIVES).find((name) => options.every(({ flags }) => flags & PRIMITIVES[name]));
    if (options.every((option) => option.isStringLiteralType()))
      return { kind, choices: options.map(({ value }) => value) };
    if (kind) return { kind };
    if (!type.isObjectType()) return { kind: 'unknown' };
    if (checker.isArrayType(type)) return { kind: 'list', item: describe(type.getNumberIndexType()) };
    if (type.getStringIndexType()) return { kind: 'map', item: describe(type.getStringIndexType()) };
    const { name } = type.getSymbol();
    if (!records[name]) {
      // Set before its fields are read, since a record may contain itself.
      records[name] = {};
      for (const field of type.getProperties().filter(isPublicField))
        records[name][field.name] = describe(checker.getTypeOfSymbol(field));
    }
    return { kind: 'record', name };
  };
  for (const root of roots) describe(checker.getTypeOfSymbol(root));
  return records;
}

/** The fields of each type in `DeclaredRecords` and of those that it leads to, as the checker's `ValueType`. */
export function readTemplateTypes(checker, typeOf) {
  return recordsIn(checker, typeOf('src/render/checker/declared-types.ts', 'DeclaredRecords').getProperties());
}
