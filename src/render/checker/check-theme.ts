import { compareText } from '../../base/collections.ts';
import type { Problem } from '../../base/problems.ts';
import { isTypoOf } from '../../base/suggest.ts';
import {
  analysisOf,
  isReadByOwnTemplates,
  partialArgumentsIn,
  pathsWithPartials,
  withPartials,
} from '../../theme/analysis.ts';
import type { TemplateFile, ThemeFiles } from '../../theme/theme-files.ts';
import { placeInPage } from '../../tree/texts/text.ts';
import { usableLayouts } from '../layouts.ts';
import { CallGraph } from './call-graph.ts';
import { declaredFieldsOf } from './declared-types.ts';
import { Findings } from './findings.ts';
import { Properties } from './properties.ts';
import { SiteData } from './site-data.ts';
import { UsedNames } from './used-names.ts';
import { type CheckedSite, NODE, recordType } from './value-types.ts';
import type { CheckTools } from './walker.ts';

/** What the checker found in a site's own templates. */
export interface ThemeReport {
  hints: Problem[];
  /** The paths of the partials that no template calls. Empty if some partial is called by a computed name. */
  unusedPartials: string[];
}

/** Finds the arguments in the content that are typos of those that a component reads. */
function checkComponentCalls(name: string, file: TemplateFile, { theme, data, findings, usedNames }: CheckTools): void {
  const paths = pathsWithPartials(file, theme.partials);
  const read = paths.flatMap(({ path }) => /^@args\.([^.]+)/.exec(path)?.[1] ?? (path === '@title' ? 'title' : []));
  // A name that no call passes is reported in the template.
  const isPassed = (key: string): boolean => key === 'title' || data.argumentsOf(name).keys().has(key);
  for (const { page, line, args } of read.length > 0 ? data.callsOf(name) : []) {
    for (const key in args) {
      const meant = read.find((other) => !(other in args) && isTypoOf(key, other) && isPassed(other));
      if (meant === undefined || usedNames.mayRead(file, key)) continue;
      const describe = (): string => `the component "${name}" does not read "${key}". Did you mean "${meant}"?`;
      const place = placeInPage(page, line);
      findings.add(place, args, key, () => ({ code: 'unknown-argument', isEvident: true, describe }));
    }
  }
}

/** Checks every branch of a site's own templates, without running any. */
export function checkTheme(
  theme: ThemeFiles,
  site: CheckedSite,
  vocabularyOf: CheckTools['vocabularyOf'],
): ThemeReport {
  if (theme.templates.every(({ isBuiltIn }) => isBuiltIn)) return { hints: [], unusedPartials: [] };
  const [data, usedNames, findings] = [new SiteData(site), new UsedNames(theme), new Findings()];
  const isRead = (name: string): boolean => isReadByOwnTemplates(theme.templates, name);
  const properties = new Properties(data, { helpers: vocabularyOf().helpers, isRead });
  const partialArguments = partialArgumentsIn(theme.templates);
  const tools = { site, theme, data, properties, findings, usedNames, partialArguments, vocabularyOf };
  const graph = new CallGraph(tools);

  const variables = { root: NODE, page: NODE, meta: data.typeOf('meta'), paging: recordType('Paging') };
  const leadsToOwn = (file: TemplateFile): boolean =>
    withPartials(file, theme.partials).some(({ isBuiltIn }) => !isBuiltIn);
  for (const [name, file] of usableLayouts(theme))
    if (leadsToOwn(file)) graph.checkEntry(file, name === 'base' ? name : 'layout', variables);
  for (const file of [...theme.outputs.values(), ...(theme.newPost ? [theme.newPost] : [])])
    graph.checkEntry(file, 'output', variables);
  for (const [name, file] of theme.components) {
    if (!leadsToOwn(file)) continue;
    graph.checkEntry(file, 'component', {
      ...variables,
      ...declaredFieldsOf('CallValues'),
      args: data.argumentsOf(name),
    });
    checkComponentCalls(name, file, tools);
  }

  const unused = [...theme.partials.values()].filter((file) => !file.isBuiltIn && !graph.hasVisited(file));
  // The calls in a template that does not parse are not known.
  const areCallsKnown = !graph.hasComputedName && theme.templates.every((file) => analysisOf(file).isValid);
  const unusedPartials = areCallsKnown ? unused.map(({ label }) => label).sort(compareText) : [];
  graph.checkUnreached(unused, variables);
  return { hints: findings.hints, unusedPartials };
}
