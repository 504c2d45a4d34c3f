import { HOOK } from '../markdown/calls/hooks.ts';
import { LITERAL_BODY_COMPONENTS, type MarkdownOptions } from '../markdown/construct.ts';
import { loadPlugins } from '../markdown/plugins.ts';
import { hashOfModule } from '../source/modules/versions.ts';
import type { Config } from '../source/options/config.ts';
import { analysisOf } from '../theme/analysis.ts';
import { ownMermaidOf } from '../theme/library-assets.ts';
import type { TemplateFile, ThemeFiles } from '../theme/theme-files.ts';

function printsAnything(file: TemplateFile): boolean {
  const { texts, paths, partials } = analysisOf(file);
  return paths.length + partials.length > 0 || texts.some(({ text }) => text.trim() !== '');
}

/** The options and theme parts that affect parsing. Loads each theme's `markdown.js`, and throws if one is broken. */
export async function readMarkdownOptions(config: Config, theme: ThemeFiles): Promise<MarkdownOptions> {
  const { html, highlight, markdown, macros, scripts } = config;
  const hooks = [...theme.components.keys()].flatMap((name) => (name.startsWith(HOOK) ? name.slice(HOOK.length) : []));
  const plugins = scripts ? theme.plugins.map((file) => ({ file, hash: hashOfModule(file.location) })) : [];
  const hasOwnComment = [...theme.components].some(([name, file]) => /^comment$/i.test(name) && printsAnything(file));
  const options = {
    html,
    highlight,
    markdown,
    macros,
    hooks: hooks.sort(),
    hasOwnComment,
    ownComponents: LITERAL_BODY_COMPONENTS.filter((name) => theme.components.get(name)?.isBuiltIn === false),
    hasOwnMermaid: ownMermaidOf(config) !== null,
    plugins,
  };
  await loadPlugins(options);
  return options;
}
