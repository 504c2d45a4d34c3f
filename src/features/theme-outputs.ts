import { saxes } from '../base/libraries.ts';
import { extensionOf } from '../base/locations.ts';
import { at, messageOf } from '../base/problems.ts';
import { urlOf, withBasePath } from '../base/url-paths.ts';
import { rewritePageUrls } from '../render/relative.ts';
import { formatOfOutput } from '../theme/formats.ts';
import type { TemplateFile, ThemeFiles } from '../theme/theme-files.ts';
import { labelOfEntry } from '../tree/core/entry.ts';
import type { Tree } from '../tree/core/tree.ts';
import type { Feature, FeatureContext } from './feature.ts';
import { copyRoute, type Route } from './route.ts';

/** Without this check, a mistake such as a trailing comma would only show up in the program that reads the file. */
function jsonError(text: string): string | null {
  try {
    JSON.parse(text);
    return null;
  } catch (thrown) {
    const position = Number(/position (\d+)/.exec(messageOf(thrown))?.[1] ?? Number.NaN);
    const near = Number.isNaN(position)
      ? (/"(.*)"/s.exec(messageOf(thrown))?.[1] ?? '')
      : text.slice(Math.max(0, position - 30), position + 10);
    return `the output of this template is not valid JSON, near ${near.replace(/\s+/g, ' ').trim()}. Put each value in quotes, and put commas inside {{#unless @last}}.`;
  }
}

/** What is wrong with a text that should be XML. Null if it is well-formed. */
export function xmlError(text: string): string | null {
  try {
    new (saxes().SaxesParser)().write(text).close();
    return null;
  } catch (thrown) {
    const [, line, cause] = /^(\d+):\d+: (.*?)\.?$/.exec(messageOf(thrown)) ?? [];
    return `the output of this template is not valid XML: ${cause}, near ${text.split('\n')[Number(line) - 1]?.trim().slice(0, 80)}. Close each tag, and write & as &amp;.`;
  }
}

/** Checks what a template has printed for an output file, and gives the URLs in HTML their final form. */
export function finishOutput(rendered: string, file: string, template: TemplateFile, site: FeatureContext): string {
  const [format, { config }] = [formatOfOutput(file), site.tree];
  const text = format === 'xml' ? rendered.trimStart() : rendered;
  const error =
    format === 'xml' ? xmlError(text) : format === 'json' && !/\.m?js$/i.test(file) ? jsonError(text) : null;
  if (error !== null) site.problems.warn('invalid-output', at(template.label), error);
  if (/\.(?:png|jpe?g|webp|avif|gif|ico|pdf)$/i.test(file) && /^\s*</.test(text)) {
    const message = `the output of this template is published as text, and is not converted to ${extensionOf(file)}. gen only makes images from templates in page-outputs/ whose names end in .png.hbs or .jpg.hbs.`;
    site.problems.hint('invalid-output', at(template.label), message);
  }
  if (format !== 'html') return text;
  return rewritePageUrls(text, (url) => {
    const hosted = withBasePath(config.basePath, url);
    return site.relativize?.(hosted, file) ?? hosted;
  });
}

function render({ root, config }: Tree, file: string, template: TemplateFile, site: FeatureContext): string {
  const rendered = site.renderText(template, root, formatOfOutput(file), urlOf(config.basePath, `/${file}`));
  return finishOutput(rendered, file, template, site);
}

/** The themes' `outputs/`, in each language, and their `static/`. The site's own files take precedence over them. */
export function themeOutputs({ outputs, staticFiles }: ThemeFiles): Feature {
  const routes = (site: FeatureContext): Route[] => [
    ...site.trees.flatMap((tree) =>
      [...outputs].map(([name, template]) => {
        const file = `${tree.config.prefix}/${name}`.slice(1);
        const content = (): string => render(tree, file, template, site);
        return { file, isFallback: true, place: () => at(template.label), content };
      }),
    ),
    ...[...staticFiles].map(([file, source]) => ({ ...copyRoute(file, source), isFallback: true })),
  ];
  return {
    paths: ({ config }) => [...outputs.keys()].map((name) => ({ path: `${config.prefix}/${name}` })),
    routes,
    laterRoutes(site) {
      for (const { file, place } of routes(site)) {
        const page = site.routeAt(file)?.entry;
        const message =
          page &&
          `this output is not published because ${labelOfEntry(page)} has the same URL. Rename the template or the page.`;
        if (message) site.problems.hint('url-conflict', place(), message);
      }
      return [];
    },
  };
}
