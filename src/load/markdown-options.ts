import { HOOK } from '../markdown/calls/hooks.ts';
import type { MarkdownOptions } from '../markdown/construct.ts';
import { loadPlugins } from '../markdown/plugins.ts';
import { hashOfModule } from '../source/modules/versions.ts';
import type { Config } from '../source/options/config.ts';
import type { ThemeFiles } from '../theme/theme-files.ts';

/** All that a site's options and themes change in a parse. It loads their `markdown.js`, and throws if one is broken. */
export async function readMarkdownOptions(
  { html, highlight, markdown, macros, scripts }: Config,
  theme: ThemeFiles,
): Promise<MarkdownOptions> {
  const hooks = [...theme.components.keys()]
    .filter((name) => name.startsWith(HOOK))
    .map((name) => name.slice(HOOK.length));
  const plugins = scripts ? theme.plugins.map((file) => ({ file, hash: hashOfModule(file.location) })) : [];
  const options = { html, highlight, markdown, macros, hooks: hooks.sort(), plugins };
  await loadPlugins(options);
  return options;
}
