import { textOfChunks } from '../../base/chunks.ts';
import { messageOf, SiteError } from '../../base/problems.ts';
import { type Data, isData } from '../../source/fields.ts';
import { placeInModule } from '../../source/modules/modules.ts';
import type { CustomHelper } from '../../theme/theme-files.ts';
import { PUBLIC_NAMES, publicNamesOf } from '../../tree/core/public-names.ts';
import { propertyOf } from '../../tree/queries/lists.ts';
import { placeOfLine, type RenderState, STATE, stateOf, TemplateError } from '../render-state.ts';
import { expandMarkers, Html, Scope, unwrap, unwrapEach } from '../values.ts';
import type { Block, HandlebarsOptions, RuntimeHelper } from './helper.ts';
import type { HelperOptions, HelperVariables } from './helper-types.ts';
import { ImageView } from './images.ts';

/**
 * HTML in `options.data`. It works as a string, and a template prints it unescaped. It is no subclass of `String`,
 * as declaring one makes V8 slower at every string method in the process.
 */
function htmlString(text: string): object {
  return Object.defineProperties(Object(text), { text: { value: text }, toHTML: { value: () => text } });
}

/** Reads a name as a template would, so that a helper shows no more of an object than a template can. */
function lookupProperty(owner: unknown, name: unknown): unknown {
  return propertyOf(owner, String(name));
}

/** The context as a helper's `this`: a scope has its node's properties and its own names. */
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

/** A block as a helper calls it. It returns plain HTML, and keeps the state whatever `data` it is given. */
function plainBlock(block: Block, state: RenderState, contextOf = (inner: unknown) => inner): Block {
  return (inner, options) => {
    const withState = options?.data ? { ...options, data: { ...options.data, [STATE]: state } } : options;
    return textOfChunks(expandMarkers(String(block(contextOf(inner), withState)), state.pieces));
  };
}

/** The `@` variables, without gen's state and markers. */
function plainData(frame: Data, state: RenderState): Data {
  const data: Data = {};
  for (const key in frame) {
    const value = frame[key];
    if (key === '_parent' && value) data[key] = plainData(value as Data, state);
    else if (key === 'slots' && isData(value)) data[key] = plainData(value, state);
    else if (typeof value === 'function') data[key] = plainBlock(value as Block, state);
    else data[key] = value instanceof Html ? htmlString(value.text) : value;
  }
  return data;
}

/** A helper may rewrite a URL. It may even encode one for an image proxy, so a resized image that it gets is used. */
function trackUrls(values: readonly unknown[], result: unknown, { site, effects, rewrittenUrls }: RenderState): void {
  const texts = (): string[] =>
    values.flatMap((value) => (typeof value === 'string' || value instanceof ImageView ? String(value) : []));
  site.printedUrls.addResizedImages(texts, effects.files);
  site.printedUrls.trackRewrite(values, result, rewrittenUrls);
}

/** Adapts a theme's helper to Handlebars. It sees plain values, and what it throws is reported with its line. */
export function bindCustom(name: string, { file, run }: CustomHelper): RuntimeHelper {
  return function (...values) {
    const options = values.pop() as HandlebarsOptions;
    const { fn, inverse } = options;
    const state = stateOf(options.data);
    const context = plainContext(this);
    const contextOf = (inner: unknown): unknown => (inner === context ? this : inner);
    const blocks = fn &&
      inverse && { fn: plainBlock(fn, state, contextOf), inverse: plainBlock(inverse, state, contextOf) };
    const data = plainData(options.data, state) as HelperVariables;
    const plain: HelperOptions = { name, hash: unwrapEach(options.hash), data, lookupProperty, ...blocks };
    try {
      const given = values.map(unwrap);
      const result = run.call(context, ...given, plain);
      if (!(result instanceof Promise)) {
        trackUrls([context, ...given, ...Object.values(plain.hash)], result, state);
        return result;
      }
      result.catch(() => {});
      throw new Error(
        'the helper is async, but templates are rendered synchronously. Use a top-level await, or move the work into a script.',
      );
    } catch (thrown) {
      if (thrown instanceof TemplateError || thrown instanceof SiteError) throw thrown;
      const place = placeInModule(file, thrown);
      if (place.line === null) {
        throw new TemplateError(
          placeOfLine(options.templateLine),
          `helper "${name}" in ${file.label} failed: ${messageOf(thrown)}`,
        );
      }
      throw new TemplateError(
        place,
        `helper "${name}", called at ${options.templateLine}, failed: ${messageOf(thrown)}`,
      );
    }
  };
}
