import { HOOK } from '../markdown/calls/hooks.ts';
import type { MarkdownOptions } from '../markdown/construct.ts';
import { loadPlugins } from '../markdown/plugins.ts';
import { hashOfModule } from '../source/modules/versions.ts';
import type { Config } from '../source/options/config.ts';
import type { ThemeFiles } from '../theme/theme-files.ts';

/** The options and theme parts that affect parsing. Loads each theme's `markdown.js`, and throws if one is broken. */
export async function readMarkdownOptions(
  { html, highlight, markdown, macros, scripts }: Config,
  theme: ThemeFiles,
): Promise<MarkdownOptions> {
  const hooks = [...theme.components.keys()].flatMap((name) => (name.startsWith(HOOK) ? name.slice(HOOK.length) : []));
  const plugins = scripts ? theme.plugins.map((file) => ({ file, hash: hashOfModule(file.location) })) : [];
  const options = { html, highlight, markdown, macros, hooks: hooks.sort(), plugins };
  await loadPlugins(options);
  return options;
}
