import type { MarkdownIt } from 'markdown-it';
import { at, failure, messageOf, SiteError } from '../base/problems.ts';
import { importModule, placeInModule } from '../source/modules/modules.ts';
import type { Construct, MarkdownOptions } from './construct.ts';

/** The construct for each `markdown.js`, by location. Only the latest version of a file is kept. */
const loaded = new Map<string, { hash: string; construct: Construct }>();

/** Imports the themes' `markdown.js` files. Each thread must call it before parsing. Throws if one is broken. */
export async function loadPlugins({ plugins }: MarkdownOptions): Promise<void> {
  for (const { file, hash } of plugins) {
    if (loaded.get(file.location)?.hash === hash) continue;
    const { default: setUp } = await importModule(file);
    if (typeof setUp !== 'function')
      throw failure('script-error', at(file.label, 1), 'must export a function: export default function (md) { … }');
    const use = (md: MarkdownIt): void => {
      const result: unknown = setUp(md);
      if (!(result instanceof Promise)) return;
      result.catch(() => {});
      throw new Error(
        'the exported function is async, but Markdown is parsed synchronously. Use a top-level await instead.',
      );
    };
    loaded.set(file.location, { hash, construct: { use } });
  }
}

/** Plugins have no `startsAt`, so they turn off the fast rules. */
export function pluginConstructs({ plugins }: MarkdownOptions): Construct[] {
  return plugins.flatMap(({ file }) => loaded.get(file.location)?.construct ?? []);
}

/** Attributes an exception thrown during parsing to the last `markdown.js`, if there is one. */
export function pluginFailure({ plugins }: MarkdownOptions, thrown: unknown): unknown {
  const file = plugins.at(-1)?.file;
  return file && !(thrown instanceof SiteError)
    ? failure('script-error', placeInModule(file, thrown), `a plugin failed: ${messageOf(thrown)}`)
    : thrown;
}
