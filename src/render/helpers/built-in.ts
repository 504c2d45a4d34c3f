import { type Message, msg } from '../../base/messages.ts';
import { messageOf, SiteError } from '../../base/problems.ts';
import { SelectorError } from '../../tree/queries/selectors.ts';
import type { Lookup } from '../lookup.ts';
import { placeOfLine, stateOf, TemplateError } from '../render-state.ts';
import { isTruthy, unwrap } from '../values.ts';
import { ASSET_HELPERS } from './assets.ts';
import { BLOCK_HELPERS, branch, renderSection } from './blocks.ts';
import { DATE_HELPERS } from './dates.ts';
import { FINDING_HELPERS } from './finding.ts';
import { type BuiltInHelper, type HandlebarsOptions, type RuntimeHelper, WrongType } from './helper.ts';
import { PICTURE_HELPERS } from './images.ts';
import { LAYOUT_HELPERS } from './layout.ts';
import { LIST_HELPERS } from './lists.ts';
import { LOGIC_HELPERS } from './logic.ts';
import { NUMBER_HELPERS } from './numbers.ts';
import { OUTPUT_HELPERS } from './outputs.ts';
import { TEXT_HELPERS } from './text.ts';
import { WORD_HELPERS } from './ui-strings.ts';
import { URL_HELPERS } from './urls.ts';
import { howToCall, usageMistake, usageOf } from './usage.ts';

const ALL = [
  BLOCK_HELPERS,
  LOGIC_HELPERS,
  NUMBER_HELPERS,
  LIST_HELPERS,
  FINDING_HELPERS,
  LAYOUT_HELPERS,
  DATE_HELPERS,
  TEXT_HELPERS,
  URL_HELPERS,
  ASSET_HELPERS,
  PICTURE_HELPERS,
  OUTPUT_HELPERS,
  WORD_HELPERS,
].flat();

/** Every built-in helper, by name. */
export const BUILT_IN_HELPERS: ReadonlyMap<string, BuiltInHelper> = new Map(
  ALL.map((helper) => [/\w+/.exec(helper.usage)?.[0] ?? '', helper]),
);

/** Adapts a built-in helper to Handlebars. Its errors are reported with the template's line. */
export function bindBuiltIn(name: string, helper: BuiltInHelper, lookup: Lookup): RuntimeHelper {
  const { kind, keepsWrapping, run } = helper;
  const usage = usageOf(helper);
  const misuse = (options: HandlebarsOptions, message: Message): TemplateError =>
    new TemplateError(placeOfLine(options.templateLine), msg`"${name}" ${message}`, {
      usage: howToCall(helper),
      key: name,
    });
  return function (...values) {
    const options = values.pop() as HandlebarsOptions;
    const wrong = usageMistake(usage, values.length, options.hash, options.fn !== undefined);
    if (wrong !== null) throw misuse(options, wrong);
    if (!keepsWrapping) for (let index = 0; index < values.length; index++) values[index] = unwrap(values[index]);
    for (const key in options.hash) options.hash[key] = unwrap(options.hash[key]);
    try {
      const state = stateOf(options.data);
      const result = run({ context: this, options, state, lookup }, ...values);
      if (!kind && typeof result === 'string') state.site.printedUrls.trackRewrite(values, result, state.rewrittenUrls);
      if (!options.fn || kind === 'block') return result;
      return kind === 'test' ? branch(this, options, isTruthy(result)) : renderSection(this, options, result);
    } catch (thrown) {
      if (thrown instanceof WrongType) throw misuse(options, `${thrown.message}.`);
      if (thrown instanceof SelectorError)
        throw new TemplateError(placeOfLine(options.templateLine), thrown.original, { key: name });
      if (thrown instanceof TemplateError || thrown instanceof SiteError || thrown instanceof RangeError) throw thrown;
      throw new TemplateError(placeOfLine(options.templateLine), `"${name}" failed: ${messageOf(thrown)}`);
    }
  };
}
