import { textOfChunks } from '../../base/chunks.ts';
import { at, messageOf, type Problems, SiteError } from '../../base/problems.ts';
import { isData } from '../../source/fields.ts';
import type { SourceFile } from '../../source/files/read.ts';
import { placeInModule } from '../../source/modules/modules.ts';
import type { ThemeFiles } from '../../theme/theme-files.ts';
import { ADDED_PROPERTIES, NODE_PROPERTIES, PUBLIC_NAMES, publicNamesOf } from '../../tree/core/public-names.ts';
import { propertyOf } from '../../tree/queries/lists.ts';
import { placeOfTemplateLine, type RenderState, TemplateFault } from '../render-state.ts';
import { expandMarks, Scope, unwrap } from '../values.ts';
import type { RuntimeHelper } from './built-in.ts';
import type { Block, HandlebarsOptions } from './helper.ts';

/** An export of a theme's `helpers.js`. */
export interface CustomHelper {
  file: SourceFile;
  run: RuntimeHelper;
}

/** The functions that the themes export, by name. A default export may be a map of them. */
export function customHelpersOf({ helperModules }: ThemeFiles, problems: Problems): Map<string, CustomHelper> {
  const helpers = new Map<string, CustomHelper>();
  for (const { file, exports } of helperModules) {
    for (const [name, run] of Object.entries({ ...(isData(exports.default) ? exports.default : {}), ...exports })) {
      if (typeof run !== 'function' || name === 'default' || name === 'module.exports') continue;
      if (NODE_PROPERTIES.has(name) && !ADDED_PROPERTIES.has(name)) {
        problems.warn(
          'shadowed-helper',
          at(file.label),
          `the helper "${name}" has the name of a property, and {{${name}}} gives the property. Rename it.`,
        );
      }
      helpers.set(name, { file, run: run as RuntimeHelper });
    }
  }
  return helpers;
}

/** Reads a name as a template would, so that a helper shows no more of an object than a template can. */
function lookupProperty(owner: unknown, name: unknown): unknown {
  return propertyOf(owner, String(name));
}

/** The context as a helper's `this`: a scope shows the names of its node and its own. */
function plainContext(context: unknown): unknown {
  if (
    !(context instanceof Scope) ||
    typeof context.base !== 'object' ||
    context.base === null ||
    isData(context.base)
  ) {
    return unwrap(context);
  }
  const { base, values } = context;
  const read = (_target: object, name: string | symbol): unknown => {
    const value = Object.hasOwn(values, name) ? unwrap(values[name as string]) : Reflect.get(base, name);
    return typeof value === 'function' ? value.bind(base) : value;
  };
  const names = new Set([...(publicNamesOf(base) ?? []), ...Object.keys(values)]);
  return new Proxy({}, { get: (target, name) => (name === PUBLIC_NAMES ? names : read(target, name)) });
}

/** Fits a theme's helper to Handlebars. It sees plain values, and what it throws is reported with its line. */
export function bindCustom(name: string, { file, run }: CustomHelper, stateOf: () => RenderState): RuntimeHelper {
  return function (...values) {
    const options = values.pop() as HandlebarsOptions;
    const context = plainContext(this);
    const plainBlock =
      (block: Block): Block =>
      (inner, blockOptions) =>
        textOfChunks(expandMarks(String(block(inner === context ? this : inner, blockOptions)), stateOf().pieces));
    const hash = Object.fromEntries(Object.entries(options.hash).map(([key, value]) => [key, unwrap(value)]));
    const blocks =
      options.fn && options.inverse ? { fn: plainBlock(options.fn), inverse: plainBlock(options.inverse) } : {};
    try {
      const result = run.call(context, ...values.map(unwrap), {
        name,
        hash,
        data: options.data,
        lookupProperty,
        ...blocks,
      });
      if (!(result instanceof Promise)) return result;
      result.catch(() => {});
      throw new Error('it is async, and templates cannot wait. Do that work at the top of the file, or in a script.');
    } catch (thrown) {
      if (thrown instanceof TemplateFault || thrown instanceof SiteError) throw thrown;
      const place = placeInModule(file, thrown);
      if (place.line === null) {
        throw new TemplateFault(
          placeOfTemplateLine(options.templateLine),
          `helper "${name}" of ${file.label} failed: ${messageOf(thrown)}`,
        );
      }
      throw new TemplateFault(
        place,
        `helper "${name}", called at ${options.templateLine}, failed: ${messageOf(thrown)}`,
      );
    }
  };
}
