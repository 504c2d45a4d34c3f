import { getOrInsert } from '../../base/collections.ts';
import { formatPlace, type Place, type Problem, Problems, worstFirst } from '../../base/problems.ts';
import { loadGraphviz } from '../../markdown/diagrams/graphviz.ts';
import { PageRoute } from '../../publish/page-route.ts';
import type { Snapshot } from '../../publish/snapshot.ts';
import type { TracedPage } from '../../render/trace.ts';
import type { Entry } from '../../tree/core/entry.ts';
import { bindingsOf } from '../../tree/texts/bind.ts';
import { planOf, type TextPlan } from '../../tree/texts/plan.ts';
import { newIncludeState, textOfPage } from '../../tree/texts/text.ts';
import type { OriginsAnswer, PageProblemsAnswer } from './answers.ts';
import { SourceFiles } from './source-files.ts';

// What the inspector shows on a previewed page itself. A page is named by its output file.

const MAX_PROBLEMS = 200;

function labelsIn({ text, embeds }: TextPlan): string[] {
  return [text.label, ...[...embeds.values()].flatMap(labelsIn)];
}

/** A site only lists the first page with an unknown component or another tool's syntax, so these are found again. */
function problemsListedOnce(entry: Entry): Problem[] {
  const problems = new Problems();
  for (const note of entry.page?.notes ?? [])
    problems.add({ ...note, ...(entry.page?.placeOfLine(note.line) ?? entry.place) });
  const log = { problems, linkedFiles: new Map(), deferredLinks: [] };
  bindingsOf({ ...textOfPage(entry), ...newIncludeState(), bindings: undefined, log });
  return problems.list;
}

function keyOf(problem: Problem): string {
  return `${formatPlace(problem)} ${problem.code}`;
}

/** The problems in a page's source files, those of rendering it, and the checker's findings in its templates. */
export function problemsOfPage(snapshot: Snapshot, file: string): PageProblemsAnswer {
  const { routes, problems, themeReport } = snapshot;
  const route = routes.routeAt(file);
  const own = Object.assign(new Problems(), { levels: problems.levels });
  const all = problems.list;
  const sources = new Set([route?.place().path]);
  const templates = new Set(sources);
  if (route instanceof PageRoute) {
    const { templates: used, effects } = routes.renderer.dryRun(route.entry, route.number);
    for (const label of labelsIn(planOf(route.entry))) sources.add(label);
    own.addAll(problemsListedOnce(route.entry));
    for (const { label } of used) templates.add(label);
    // These links were checked when the page was served.
    const found = new Set(all.map(keyOf));
    own.addAll([
      ...effects.problems,
      ...effects.deferredLinks.map((link) => link.problem()).filter((each) => found.has(keyOf(each))),
    ]);
  }
  own.addAll(all.filter(({ path }) => sources.has(path)));
  for (const hint of themeReport.hints) if (templates.has(hint.path)) own.predict(hint);
  const files = new SourceFiles(snapshot);
  const sorted = worstFirst(own.list);
  return { problems: sorted.slice(0, MAX_PROBLEMS).map((problem) => ({ ...problem, ...files.describe(problem) })) };
}

function trace({ routes, theme, tree }: Snapshot, file: string): TracedPage | null {
  const route = routes.routeAt(file);
  if (route instanceof PageRoute) return routes.renderer.trace(route.entry, route.number);
  const output = [...theme.outputs.values()].find(({ label }) => label === route?.place().path);
  const { root } = tree.trees.findLast(({ config }) => `/${file}`.startsWith(`${config.prefix}/`)) ?? tree;
  return output ? routes.renderer.trace(root, 1, output) : null;
}

/** Renders a page again with the origin of each element. A file that is copied has itself as its only origin. */
export async function originsOfPage(snapshot: Snapshot, file: string): Promise<OriginsAnswer> {
  let traced = trace(snapshot, file);
  if (traced?.needsGraphviz) traced = await loadGraphviz().then(() => trace(snapshot, file));
  const place = snapshot.routes.routeAt(file)?.place();
  const [files, places, indexes] = [new SourceFiles(snapshot), [] as Place[], new Map<string, number>()];
  const indexOf = (each: Place): number => getOrInsert(indexes, formatPlace(each), () => places.push(each) - 1);
  const origins = (traced?.origins ?? (place ? [[place]] : [])).map((origin) => origin.map(indexOf));
  return { html: traced?.html ?? null, origins, places: places.map((each) => files.describe(each)) };
}
