import type { LeftOutAnswer, ListAnswer, NodeAnswer, SiteAnswer, TemplateAnswer } from '../answers.ts';
import { detailsOf, problemList, tableOf } from './details.ts';
import { ask, byId, createView, linkToNode, listenForVersions, make } from './dom.ts';
import { pagedList, reveal, rowOf } from './rows.ts';

/** A site with more pages is only rendered in full when the user asks for it. */
const MAX_AUTO_RENDER_PAGES = 1000;

const [selector, template] = [byId<HTMLInputElement>('selector'), byId<HTMLTextAreaElement>('template')];
const viewButtons = [...document.querySelectorAll<HTMLButtonElement>('[data-view]')];
let site: SiteAnswer | null = null;
let view = 'node';
let firstMatch = 0;
let wantsAllProblems = false;

const selectedId = (): string => decodeURI(location.hash.slice(1)) || '/';

const drawRows = createView('tree', async () => [
  make('ul', {}, ...(await Promise.all(site?.roots.map((root) => rowOf(root, selectedId(), drawTree)) ?? []))),
]);

async function drawTree(focused = document.activeElement?.id): Promise<void> {
  await drawRows();
  if (focused && document.activeElement === document.body) byId(focused)?.focus();
}

const drawMatches = createView('matches', async () => {
  byId('tree').hidden = selector.value.trim() !== '';
  const found = byId('tree').hidden
    ? await ask<ListAnswer>('select', { id: selectedId(), selector: selector.value, start: String(firstMatch) })
    : null;
  if (!found) return [];
  const goTo = (start: number): void => {
    firstMatch = start;
    void drawMatches();
  };
  const items = found.nodes.map((node) =>
    make('li', { className: 'row' }, linkToNode(node), make('small', {}, node.id)),
  );
  const count = `${found.length.toLocaleString('en')} ${found.length === 1 ? 'match' : 'matches'}`;
  return [
    make('p', { className: found.error ? 'error' : 'plain' }, found.error ?? count),
    pagedList(items, firstMatch, found.length, goTo),
  ];
});

const drawResult = createView('result', async () => {
  const result =
    template.value === '' ? null : await ask<TemplateAnswer>('eval', { id: selectedId(), template: template.value });
  return result ? [result.text !== null && make('pre', {}, result.text), problemList(result.problems)] : [];
});

function andMore(listed: number, length: number): HTMLElement | false {
  const text = `"gen check --verbose" lists ${(length - listed).toLocaleString('en')} more.`;
  return length > listed && make('p', { className: 'plain' }, text);
}

const drawProblems = createView('problems', async () => {
  const rendersAll = wantsAllProblems || (site?.pages ?? 0) <= MAX_AUTO_RENDER_PAGES;
  const { problems, problemCount } = (await ask<SiteAnswer>('site', rendersAll ? { render: '' } : {})) as SiteAnswer;
  const renderAll = (event: MouseEvent): void => {
    Object.assign(event.target as HTMLButtonElement, { disabled: true, textContent: 'Rendering…' });
    wantsAllProblems = true;
    void drawProblems();
  };
  const button = make('button', { onclick: renderAll }, 'Render every page');
  const errors = problems.filter(({ severity }) => severity === 'error');
  byId('errors').replaceChildren(...(errors.length > 0 ? [problemList(errors.slice(0, 3))] : []));
  byId('count').textContent = problemCount > 0 ? String(problemCount) : '';
  return [
    make('h1', {}, 'Problems'),
    !rendersAll && make('p', {}, 'Some template problems only appear after a page has been rendered. ', button),
    problemCount > 0 ? problemList(problems) : make('p', { className: 'plain' }, 'None.'),
    andMore(problems.length, problemCount),
  ];
});

const drawLeftOut = createView('left-out', async () => {
  const { files = [], length = 0 } = (await ask<LeftOutAnswer>('left-out')) ?? {};
  const lead =
    length > 0
      ? 'A build does not publish these files. The preview still shows drafts and future posts.'
      : 'Nothing is left out.';
  return [
    make('h1', {}, 'Left out'),
    make('p', { className: 'plain' }, lead),
    tableOf(files.map(({ path, reason }) => [path, `Because ${reason}.`])),
    andMore(files.length, length),
  ];
});

/** The URL of a link may have a stray `%`. */
function readable(url: string): string {
  try {
    return decodeURI(url);
  } catch {
    return url;
  }
}

const drawNode = createView('details', async () => {
  const id = selectedId();
  const answer = await ask<NodeAnswer>('node', { id });
  if (id !== selectedId()) return [];
  const { title = 'No such node', type, url, status } = answer?.node ?? {};
  const link =
    type === 'data' ? 'published only if a page links to it' : make('a', { href: url }, `Open ${readable(url ?? '')}`);
  const about = answer
    ? make('p', {}, `${type} · `, answer.nav && `placed by ${answer.nav} · `, link)
    : `There is no node at ${id}.`;
  byId('heading').replaceChildren(make('h1', {}, title, status && make('mark', {}, status)), about);
  if (answer && !byId(`row ${id}`)) reveal(answer.trail);
  await drawTree();
  byId(`row ${id}`)?.scrollIntoView({ block: 'nearest' });
  return answer ? detailsOf(answer) : [];
});

function show(name: string): void {
  view = name;
  for (const button of viewButtons) {
    button.ariaPressed = String(button.dataset.view === name);
    byId(button.dataset.view ?? '').hidden = button.dataset.view !== name;
  }
  if (name === 'left-out') void drawLeftOut();
}

async function refresh(): Promise<void> {
  site = await ask<SiteAnswer>('site');
  wantsAllProblems = false;
  document.title = `Inspector · ${site?.title}`;
  byId('site').textContent = site?.roots[0]
    ? `${site.title} · ${site.pages.toLocaleString('en')} pages`
    : 'The site cannot be read';
  show(site?.roots[0] ? view : 'problems');
  await Promise.all([drawNode(), drawMatches(), drawResult()]);
  await drawProblems();
}

async function start(): Promise<void> {
  const url = new URLSearchParams(location.search).get('url');
  if (url !== null)
    history.replaceState(null, '', `/-/#${encodeURI((await ask<NodeAnswer>('node', { url }))?.node.id ?? '/')}`);
  for (const button of viewButtons) button.addEventListener('click', () => show(button.dataset.view ?? ''));
  selector.addEventListener('input', () => {
    firstMatch = 0;
    void drawMatches();
  });
  template.addEventListener('input', drawResult);
  addEventListener('hashchange', () => {
    show('node');
    void Promise.all([drawNode(), drawResult()]);
  });
  listenForVersions(refresh);
}

void start();
