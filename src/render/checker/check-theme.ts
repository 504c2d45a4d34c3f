import { compareText } from '../../base/collections.ts';
import { type Message, msg } from '../../base/messages.ts';
import type { Problem } from '../../base/problems.ts';
import { isTypoOf, suggest } from '../../base/suggest.ts';
import {
  analysisOf,
  argumentsReadBy,
  isReadByOwnTemplates,
  partialArgumentsIn,
  withPartials,
} from '../../theme/analysis.ts';
import { type TemplateFile, type ThemeFiles, withTemplate } from '../../theme/theme-files.ts';
import { vocabularyFinder } from '../../theme/vocabulary.ts';
import { placeInPage } from '../../tree/texts/text.ts';
import { BUILT_IN_HELPERS } from '../helpers/built-in.ts';
import { usableLayouts } from '../layouts.ts';
import { CallGraph } from './call-graph.ts';
import { declaredFieldsOf } from './declared-types.ts';
import type { Environment } from './environment.ts';
import { Findings } from './findings.ts';
import { Properties } from './properties.ts';
import { SiteData } from './site-data.ts';
import { UsedNames } from './used-names.ts';
import { type CheckedSite, type FieldTypes, NODE, recordType, type ValueType } from './value-types.ts';
import type { CheckTools } from './walker.ts';

/** What the checker found in a site's own templates. */
export interface ThemeReport {
  hints: Problem[];
  /** The paths of the partials that no template calls. Empty if some partial is called by a computed name. */
  unusedPartials: string[];
}

/** Finds the arguments in the content that are typos of those that a component reads. */
function checkComponentCalls(name: string, file: TemplateFile, { theme, data, findings, usedNames }: CheckTools): void {
  const read = argumentsReadBy(file, theme.partials);
  // A name that no call passes is reported in the template.
  const isPassed = (key: string): boolean => key === 'title' || data.argumentsOf(name).keys().has(key);
  for (const { page, line, args } of read.length > 0 ? data.callsOf(name) : []) {
    for (const key in args) {
      const meant = read.find((other) => !(other in args) && isTypoOf(key, other) && isPassed(other));
      if (meant === undefined || usedNames.mayRead(file, key)) continue;
      const describe = (): Message =>
        msg`the component "${name}" does not use the argument "${key}".${suggest(key, meant)}`;
      const place = placeInPage(page, line);
      findings.add(place, args, key, () => ({ code: 'unknown-argument', isEvident: true, describe }));
    }
  }
}

function toolsFor(
  theme: ThemeFiles,
  site: CheckedSite,
  given: Pick<CheckTools, 'vocabularyOf' | 'findings' | 'onRead'>,
): CheckTools {
  const [data, usedNames] = [new SiteData(site), new UsedNames(theme)];
  const isRead = (name: string): boolean => isReadByOwnTemplates(theme.templates, name);
  const properties = new Properties(data, { helpers: given.vocabularyOf().helpers, isRead });
  return { site, theme, data, properties, usedNames, partialArguments: partialArgumentsIn(theme.templates), ...given };
}

function variablesOf({ data }: CheckTools): FieldTypes {
  return { root: NODE, page: NODE, meta: data.typeOf('meta'), paging: recordType('Paging') };
}

/** Walks the layouts, outputs and components that call a wanted template, or are one. */
function walkEntries(tools: CheckTools, isWanted: (file: TemplateFile) => boolean): CallGraph {
  const [{ theme, data }, graph, variables] = [tools, new CallGraph(tools), variablesOf(tools)];
  const leadsToWanted = (file: TemplateFile): boolean => withPartials(file, theme.partials).some(isWanted);
  for (const [name, file] of usableLayouts(theme))
    if (leadsToWanted(file)) graph.checkEntry(file, name === 'base' ? name : 'layout', variables);
  for (const file of [...theme.outputs.values(), ...theme.pageOutputs.values(), ...theme.createTemplates.values()])
    if (leadsToWanted(file)) graph.checkEntry(file, 'output', variables);
  for (const [name, file] of theme.components) {
    if (!leadsToWanted(file)) continue;
    graph.checkEntry(file, 'component', {
      ...variables,
      ...declaredFieldsOf('CallValues'),
      args: data.argumentsOf(name),
      slots: data.slotsOf(name),
    });
    checkComponentCalls(name, file, tools);
  }
  return graph;
}

/** Checks every branch of a site's own templates, without running any. */
export function checkTheme(
  theme: ThemeFiles,
  site: CheckedSite,
  vocabularyOf: CheckTools['vocabularyOf'],
): ThemeReport {
  if (theme.templates.every(({ isBuiltIn }) => isBuiltIn)) return { hints: [], unusedPartials: [] };
  const findings = new Findings();
  const tools = toolsFor(theme, site, { vocabularyOf, findings });
  const graph = walkEntries(tools, ({ isBuiltIn }) => !isBuiltIn);
  const unused = [...theme.partials.values()].filter((file) => !file.isBuiltIn && !graph.hasVisited(file));
  // The calls in a template that does not parse are not known.
  const areCallsKnown = !graph.hasComputedName && theme.templates.every((file) => analysisOf(file).isValid);
  const unusedPartials = areCallsKnown ? unused.map(({ label }) => label).sort(compareText) : [];
  graph.checkUnreached(unused, variablesOf(tools));
  return { hints: findings.hints, unusedPartials };
}

/** What the checker knows where a template reads a name: for each context, the value that it is read from. */
export interface NameContexts {
  reads: { owner: ValueType; environment: Environment }[];
  properties: Properties;
}

/** Finds those for a name that only one place in `file` has. That file replaces the theme's with the same label. */
export function contextsOfName(
  name: string,
  file: TemplateFile,
  original: ThemeFiles,
  site: CheckedSite,
): NameContexts {
  const theme = withTemplate(original, file);
  const reads: NameContexts['reads'] = [];
  const tools = toolsFor(theme, site, {
    vocabularyOf: vocabularyFinder(theme, [...BUILT_IN_HELPERS.keys()]),
    findings: { add: () => {} },
    onRead: (read, owner, environment) => void (read === name && reads.push({ owner, environment })),
  });
  const graph = walkEntries(tools, (each) => each === file);
  if (reads.length === 0) graph.checkUnreached([file], variablesOf(tools));
  return { reads, properties: tools.properties };
}
