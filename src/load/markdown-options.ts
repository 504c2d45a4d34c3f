import type { MarkdownOptions } from '../markdown/construct.ts';
import { HOOK } from '../markdown/hooks.ts';
import { loadPlugins } from '../markdown/plugins.ts';
import type { Config } from '../source/config.ts';
import { hashOfModule } from '../source/versions.ts';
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
