import { loadLibrary } from '../base/libraries.ts';
import { at, messageOf } from '../base/problems.ts';
import { urlOf, withBasePath } from '../base/url-paths.ts';
import { copyRoute } from '../publish/file-routes.ts';
import { type PageTools, rewritePageUrls } from '../publish/page-route.ts';
import { formatOfOutput } from '../theme/formats.ts';
import type { TemplateFile, ThemeFiles } from '../theme/theme-files.ts';
import type { Tree } from '../tree/core/tree.ts';
import type { Route } from './route.ts';

/** JSON that a template has broken, as by a last comma, would only fail in whatever reads it. */
function checkJson(tree: Tree, { label }: TemplateFile, text: string): void {
  try {
    JSON.parse(text);
  } catch (thrown) {
    const position = Number(/position (\d+)/.exec(messageOf(thrown))?.[1] ?? Number.NaN);
    const near = Number.isNaN(position)
      ? (/"(.*)"/s.exec(messageOf(thrown))?.[1] ?? '')
      : text.slice(Math.max(0, position - 30), position + 10);
    tree.problems.warn(
      'invalid-output',
      at(label),
      `this gives no valid JSON, near ${near.replace(/\s+/g, ' ').trim()}. Put each value in quotes, and commas inside {{#unless @last}}.`,
    );
  }
}

function checkXml(tree: Tree, { label }: TemplateFile, text: string): void {
  try {
    new (loadLibrary<typeof import('saxes')>('saxes').SaxesParser)().write(text).close();
  } catch (thrown) {
    const [, line, cause] = /^(\d+):\d+: (.*?)\.?$/.exec(messageOf(thrown)) ?? [];
    tree.problems.warn(
      'invalid-output',
      at(label),
      `this gives no valid XML: ${cause}, near ${text.split('\n')[Number(line) - 1]?.trim().slice(0, 80)}. Close each tag, and write & as &amp;.`,
    );
  }
}

/** The routes of the themes' `static/`, and of `outputs/` in each language. They give way to the site's own files, and gen's give way to them. */
export function themeRoutes(trees: readonly Tree[], { outputs, staticFiles }: ThemeFiles, tools: PageTools): Route[] {
  const render = (tree: Tree, file: string, template: TemplateFile): string => {
    const { root, config } = tree;
    const format = formatOfOutput(file);
    const text = tools.renderer.renderText(template, root, format, urlOf(config.basePath, `/${file}`));
    if (format === 'json' && !/\.m?js$/i.test(file)) checkJson(tree, template, text);
    if (format === 'xml') checkXml(tree, template, text.trimStart());
    if (format !== 'html') return format === 'xml' ? text.trimStart() : text;
    return rewritePageUrls(text, (url) => {
      const hosted = withBasePath(config.basePath, url);
      return tools.relativize?.(hosted, file) ?? hosted;
    });
  };
  return [
    ...trees.flatMap((tree) =>
      [...outputs].map(([name, template]) => {
        const file = `${tree.config.prefix}/${name}`.slice(1);
        return { file, isFallback: true, place: () => at(template.label), content: () => render(tree, file, template) };
      }),
    ),
    ...[...staticFiles].map(([file, source]) => ({ ...copyRoute(file, source), isFallback: true })),
  ];
}
