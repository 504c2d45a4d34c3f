import { getOrInsert } from '../../base/collections.ts';
import { type Message, msg } from '../../base/messages.ts';
import { PageDate } from '../../source/page-date.ts';
import type { CallExpression, Position } from '../../theme/statements.ts';
import { NODE_PROPERTIES } from '../../tree/node.ts';
import { asCollection, asList, asNode, type BuiltInHelper, type Converter, WrongType } from '../helpers/helper.ts';
import { howToCall, type Usage, usageMistake, usageOf } from '../helpers/usage.ts';
import type { Environment } from './environment.ts';
import { combined, type Outcome } from './findings.ts';
import { describeType } from './properties.ts';
import {
  type CheckedCall,
  type CheckedSite,
  type FieldTypes,
  isRecord,
  literalOf,
  mapOptions,
  optionsOf,
  TEXT,
  UNKNOWN,
  type ValueType,
} from './value-types.ts';
import type { Walker } from './walker.ts';

/** A call of a built-in helper, with the types of its arguments. */
interface TypedCall {
  call: CallExpression;
  helper: BuiltInHelper;
  values: ValueType[];
  hash: FieldTypes;
}

const BODY_REMEDIES = {
  layout: 'For the content of the page, write {{html}}.',
  output: 'For the content of a page, write {{html}}.',
  component: 'For the body of the call, write {{@body}}.',
};

const usages = new Map<BuiltInHelper, Usage>();

/** A value of a type, for a helper's own converter to judge. Undefined if values of the type differ too much. */
function sampleOf(type: ValueType, convert: Converter, { tree, nodes }: CheckedSite): unknown {
  if (literalOf(type) !== undefined) return literalOf(type);
  if (type.kind === 'list') return [];
  if (isRecord(type, 'Node')) return nodes.of(tree.root);
  if (isRecord(type, 'PageDate')) return new PageDate({ year: 2000, month: 1, day: 1 }, null, null);
  if (type.kind === 'record') return {};
  // A text may hold a number, a date or a format, so only a converter that takes no text at all can judge it.
  const takesNoText = convert === asList || convert === asNode || convert === asCollection;
  return takesNoText ? { text: 'text', number: 1, boolean: true }[type.kind as 'text'] : undefined;
}

function checkArgument(type: ValueType, convert: Converter, typed: TypedCall, site: CheckedSite): Outcome {
  const { call, helper } = typed;
  if (type.kind === 'scope') return checkArgument(type.base, convert, typed, site);
  if (type.kind === 'union') return combined(type.options.map((option) => checkArgument(option, convert, typed, site)));
  const sample = sampleOf(type, convert, site);
  if (sample === undefined) return 'unknown';
  try {
    convert(sample);
    return 'valid';
  } catch (thrown) {
    if (!(thrown instanceof WrongType)) throw thrown;
    const isLiteral = literalOf(type) !== undefined;
    const cause = isLiteral ? thrown.message : `needs ${thrown.expected}, but gets ${describeType(type)}`;
    const describe = (): string => `"${call.path.typed}" ${cause}.${howToCall(helper)}`;
    return { code: 'invalid-helper-call', isEvident: isLiteral, describe };
  }
}

/** Checks the number, the names and the kinds of the arguments. Returns false if their number is wrong. */
function checkArguments(walker: Walker, environment: Environment, typed: TypedCall): boolean {
  const { call, helper, values, hash } = typed;
  const [name, usage] = [call.path.typed, getOrInsert(usages, helper, () => usageOf(helper))];
  const wrong = usageMistake(usage, values.length, hash, call.form === 'block');
  if (wrong !== null) {
    const describe = (): Message => msg`"${name}" ${wrong}${howToCall(helper)}`;
    walker.record(environment, call, name, () => ({ code: 'invalid-helper-call', isEvident: true, describe }));
    return values.length >= usage.least;
  }
  const check = (key: number | string, type: ValueType | undefined, expression: Position): void => {
    const convert = usage.converterOf(key);
    if (convert && type)
      walker.record(
        environment,
        expression,
        name,
        () => checkArgument(type, convert, typed, walker.tools.site),
        call.line,
      );
  };
  for (const [index, param] of call.params.entries()) check(index, values[index], param);
  for (const argument of call.hash) check(argument.key, hash[argument.key], argument);
  return true;
}

/** The type at a key such as `date.year` of an item. */
function readKey(
  walker: Walker,
  environment: Environment,
  call: CallExpression,
  item: ValueType,
  path: string,
): ValueType {
  const { properties, data } = walker.tools;
  let type = item;
  for (const name of path.split('.').filter((part) => part !== 'this' && part !== '')) {
    const owners = optionsOf(type).map((option) => (option.kind === 'scope' ? option.base : option));
    const check = (owner: ValueType): Outcome =>
      properties.isDataKey(owner, name)
        ? properties.checkDataKey(data.typeOf('data'), name, NODE_PROPERTIES)
        : properties.check(owner, { name });
    walker.record(environment, call, name, () => combined(owners.map(check)));
    type = mapOptions(type, (owner) =>
      properties.typeOf(properties.isDataKey(owner, name) ? data.typeOf('data') : owner, name),
    );
  }
  return type;
}

function checkBody({ role }: Environment): Outcome {
  if (role === null || role === 'base') return role ? 'valid' : 'unknown';
  const describe = (): string =>
    `"body" is empty here because it is only set in the base layout. ${BODY_REMEDIES[role]}`;
  return { code: 'lost-content', isEvident: false, describe };
}

/** Checks a call of a built-in helper and its block, and returns the type of its result. */
export function checkHelperCall(walker: Walker, environment: Environment, typed: TypedCall): ValueType {
  const { call, helper, values, hash } = typed;
  const { site, properties } = walker.tools;
  const record = (subject: string, check: () => Outcome): void => walker.record(environment, call, subject, check);
  let { block } = call;
  const withBlock = (walk: () => void): ValueType => {
    walk();
    block = undefined;
    return TEXT;
  };
  const [first] = call.params;
  // As in Handlebars, `../` skips a block that keeps the context.
  const keepsContext = first?.kind === 'path' && ['this', '.', environment.context.name].includes(first.typed);
  const checked: CheckedCall = {
    name: call.path.typed,
    context: environment.context.type,
    hash,
    site,
    isReported: !environment.file.isBuiltIn,
    report: (code, subject, message) => record(subject, () => ({ code, isEvident: true, describe: () => message })),
    read(owner, name) {
      record(name, () => properties.check(owner, { name }));
      return properties.typeOf(owner, name);
    },
    readKey: (item, path) => readKey(walker, environment, call, item, path),
    checkBlock: (type) =>
      withBlock(() => walker.walkWith(block, environment, type, [type], keepsContext && type === checked.context)),
    checkLoop: (list) => withBlock(() => walker.walkLoop(block, environment, list)),
    checkBody() {
      record('body', () => checkBody(environment));
      return TEXT;
    },
  };
  const { returns, kind } = helper;
  // A missing argument has been reported, and is unknown from here on.
  const given = checkArguments(walker, environment, typed) ? values : [...values, UNKNOWN, UNKNOWN, UNKNOWN];
  const type = typeof returns === 'function' ? returns(checked, ...given) : returns;
  if (kind) walker.walk(block, environment);
  else walker.walkSection(block, environment, type);
  return type;
}
