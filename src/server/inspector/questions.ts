import { compareText, getOrInsert } from '../../base/collections.ts';
import { formatPlace, worstFirst } from '../../base/problems.ts';
import { decodePath } from '../../base/url-paths.ts';
import type { Snapshot } from '../../publish/snapshot.ts';
import { selectorMistake } from '../../render/helpers/keys.ts';
import { isData } from '../../source/fields.ts';
import { buildTrees } from '../../tree/building/build-tree.ts';
import { type Entry, navLineOf } from '../../tree/core/entry.ts';
import { GRAPH_PROPERTIES } from '../../tree/graph.ts';
import { indexOf } from '../../tree/links/lookups.ts';
import { NODE_PROPERTIES, type Node } from '../../tree/node.ts';
import { propertyOf } from '../../tree/queries/lists.ts';
import { ancestorsOf } from '../../tree/queries/relatives.ts';
import { query, SelectorError } from '../../tree/queries/selectors.ts';
import { siteTitleOf } from '../../tree/summary.ts';
import type { LoadResult } from '../preview/live-site.ts';
import type {
  LeftOutAnswer,
  ListAnswer,
  NodeAnswer,
  OriginsAnswer,
  PageProblemsAnswer,
  SiteAnswer,
  TemplateAnswer,
} from './answers.ts';
import { originsOfPage, problemsOfPage } from './previewed-page.ts';
import { idOf, linkOf, rowsBelow, valueFrom } from './values.ts';

const ROWS = 100;
const MAX_LISTED = 1000;

/** The entry with an `id`, or at the `url` of a previewed page, which may be a later page of a paginated list. */
function entryAt({ tree }: Snapshot, params: URLSearchParams): Entry | undefined {
  const { basePath } = tree.config;
  const [id, url] = [params.get('id'), params.get('url')];
  if (id?.startsWith('link:')) return tree.trees.flatMap(({ outline }) => outline).find((each) => idOf(each) === id);
  const path = url === null ? (id ?? '/') : decodePath(url.slice(basePath.length - 1));
  const atPath = (each: string): Entry | undefined => tree.trees.map((one) => indexOf(one).atPath(each)).find(Boolean);
  const first = path.replace(/page\/\d+\/$/, '');
  return atPath(path) ?? atPath(first) ?? atPath(`${first.slice(0, -1)}.html`);
}

function dataOf(entry: Entry, node: Node): NodeAnswer['data'] {
  if (entry.file)
    return entry.dataFile ? [{ key: '(the file)', value: valueFrom(() => node.data), source: entry.file.label }] : [];
  const sources = new Map(
    Object.keys(node.data).map((key) => {
      // A map is merged with the one that the page inherits.
      const inherited = isData(node.data[key]) ? entry.data.scope?.placeOfKey(key) : null;
      const places = [entry.placeOfKey(key), ...(inherited ? [inherited] : [])].map(formatPlace);
      return [key, [...new Set(places)].join(', merged with ')];
    }),
  );
  const { scope } = entry.data;
  for (const name of scope?.sourceNames ?? [])
    getOrInsert(sources, name, () => scope?.sourceOf(name)?.file.label ?? '');
  return [...sources].map(([key, source]) => ({ key, source, value: valueFrom(() => node.data[key]) }));
}

function templatesOf({ routes }: Snapshot, entry: Entry): NodeAnswer['templates'] {
  return (entry.file || entry.type === 'link' ? [] : routes.renderer.dryRun(entry).templates).map(({ label }) => {
    const [, theme = '.', kind = '', name = ''] =
      /^(?:(.*)\/)?templates\/(layouts|includes|components|markdown)\/(.*)\.\w+$/.exec(label) ?? [];
    return { kind, name, theme: theme.replace(/^node_modules\/|^\(|\)$/g, ''), path: label };
  });
}

function aboutNode(snapshot: Snapshot, entry: Entry): NodeAnswer {
  const node = snapshot.nodes.of(entry);
  const names = [...NODE_PROPERTIES].flatMap((name) =>
    name === 'graph' ? [...GRAPH_PROPERTIES].map((inner) => `graph.${inner}`) : name === 'data' ? [] : name,
  );
  const read = (name: string): unknown => name.split('.').reduce(propertyOf, node);
  return {
    node: linkOf(entry),
    nav: navLineOf(entry),
    trail: [...ancestorsOf(entry), entry].map((step) => ({
      id: idOf(step),
      row: step.parent ? rowsBelow(step.parent).indexOf(step) : 0,
    })),
    properties: names.map((name) => [name, valueFrom(() => read(name))]),
    data: dataOf(entry, node),
    templates: templatesOf(snapshot, entry),
  };
}

function listOf(entries: readonly Entry[], params: URLSearchParams): ListAnswer {
  const start = Number(params.get('start')) || 0;
  return { nodes: entries.slice(start, start + ROWS).map(linkOf), length: entries.length };
}

function matchesOf({ nodes }: Snapshot, entry: Entry, params: URLSearchParams): ListAnswer {
  const { tree } = entry;
  const selector = params.get('selector') ?? '';
  if (selector.trim() === ':root') {
    const error = 'A query never returns the node that it starts from. In a template, write root.';
    return { nodes: [], length: 0, error };
  }
  try {
    const matches = query(/^\s*[>+~]|:scope/.test(selector) ? entry : tree.root, selector, nodes);
    const mistake = selectorMistake(selector, tree);
    return { ...listOf(matches, params), error: mistake ? `This selector ${mistake}` : undefined };
  } catch (thrown) {
    if (thrown instanceof SelectorError) return { nodes: [], length: 0, error: thrown.message };
    throw thrown;
  }
}

/** The preview includes drafts and their files, so the tree is built again as `gen build` would see it. */
function leftOutOf({ tree }: Snapshot): LeftOutAnswer {
  const published = { drafts: false, future: false };
  const languages = tree.trees.map(({ config, records }) => ({ config: { ...config, ...published }, records }));
  const { leftOut } = tree.cached('as built', () => buildTrees(languages));
  const files = leftOut.toSorted((left, right) => compareText(left.path, right.path));
  return { files: files.slice(0, MAX_LISTED), length: files.length };
}

async function aboutSite({ snapshot, errors }: LoadResult, params: URLSearchParams): Promise<SiteAnswer> {
  if (params.has('render')) await snapshot?.routes.renderPages();
  const trees = snapshot?.tree.trees ?? [];
  const problems = worstFirst(snapshot?.problems.list ?? errors);
  return {
    title: snapshot ? siteTitleOf(snapshot.tree) : '',
    roots: trees.map(({ root, config }) => ({
      ...linkOf(root),
      ...(trees.length > 1 && { title: `${root.facts.title} (${config.language})` }),
    })),
    pages: trees.reduce((sum, { pages }) => sum + pages.length, 0),
    problems: problems.slice(0, MAX_LISTED),
    problemCount: problems.length,
  };
}

/** Answers one request from the inspector's page. Null if there is no such question or node. */
export async function answerQuestion(
  name: string,
  params: URLSearchParams,
  loaded: LoadResult,
): Promise<
  SiteAnswer | LeftOutAnswer | NodeAnswer | ListAnswer | TemplateAnswer | PageProblemsAnswer | OriginsAnswer | null
> {
  const { snapshot } = loaded;
  if (name === 'site') return aboutSite(loaded, params);
  if (name === 'page-problems') return snapshot && problemsOfPage(snapshot, params.get('file') ?? '');
  if (name === 'origins') return snapshot && originsOfPage(snapshot, params.get('file') ?? '');
  if (name === 'left-out') return snapshot && leftOutOf(snapshot);
  const entry = snapshot && entryAt(snapshot, params);
  if (!snapshot || !entry) return null;
  if (name === 'node') return aboutNode(snapshot, entry);
  if (name === 'rows') return listOf(rowsBelow(entry), params);
  if (name === 'select') return matchesOf(snapshot, entry, params);
  if (name !== 'eval') return null;
  const { output, effects } = snapshot.routes.renderer.evaluate(params.get('template') ?? '', entry);
  return { text: output, problems: [...effects.problems] };
}
