import type { Problem } from '../../../base/problems.ts';
import type { InspectedValue, NodeAnswer } from '../answers.ts';
import { linkToNode, make } from './dom.ts';

const SHORT_TEXT = 100;
const SHORT_LIST = 8;
const RELATIONS = ['parent', 'folder', 'graph.parents', 'graph.children', 'links', 'backlinks'];
const KINDS: Record<string, string> = {
  layouts: 'Layouts',
  includes: 'Partials',
  components: 'Components',
  markdown: 'Markdown hooks',
};

/** A table in which the first cell of each row is its header. */
export function tableOf(rows: readonly (readonly (Element | string)[])[]): HTMLElement {
  const rowOf = ([name = '', ...cells]: readonly (Element | string)[]): HTMLElement =>
    make('tr', {}, make('th', { scope: 'row' }, name), ...cells.map((cell) => make('td', {}, cell)));
  return make('table', {}, make('tbody', {}, ...rows.map(rowOf)));
}

function collapsed(summary: string, content: Element): HTMLElement {
  return make('details', {}, make('summary', {}, summary), content);
}

function renderValue(value: InspectedValue): HTMLElement {
  if (value.kind === 'node') return linkToNode(value.node);
  if (value.kind === 'text') {
    const { text, length } = value;
    const whole = make('pre', {}, text, length > text.length && `… ${length.toLocaleString('en')} characters in total`);
    return length > SHORT_TEXT
      ? collapsed(`${text.slice(0, SHORT_TEXT)}…`, whole)
      : make('span', { className: 'text' }, `"${text}"`);
  }
  if (value.kind !== 'list' && value.kind !== 'map')
    return make('span', { className: value.text === 'true' ? 'true' : value.kind }, value.text);
  if (value.length === 0) return make('span', { className: 'plain' }, value.kind === 'list' ? '[]' : '{}');
  const rest = value.length - (value.kind === 'list' ? value.items : value.entries).length;
  const more = rest > 0 && make('span', { className: 'plain' }, `and ${rest.toLocaleString('en')} more`);
  if (value.kind === 'map') {
    const table = tableOf(value.entries.map(([key, item]) => [key, renderValue(item)]));
    return collapsed(value.entries.map(([key]) => key).join(', ') || '…', make('div', {}, table, more));
  }
  const list = make('div', { className: 'list' }, ...value.items.map(renderValue), more);
  return value.length > SHORT_LIST ? collapsed(`${value.length.toLocaleString('en')} items`, list) : list;
}

function templatesTable(templates: NodeAnswer['templates']): HTMLElement {
  const rows = Object.entries(KINDS).flatMap(([kind, label]) => {
    const ofKind = templates.filter((each) => each.kind === kind);
    return [...new Set(ofKind.map(({ theme }) => theme))].map((theme) => {
      const ofTheme = ofKind.filter((each) => each.theme === theme);
      const names = ofTheme.map(({ name, path }) => make('span', { title: path }, name));
      return [label, make('div', { className: 'list' }, ...names), theme];
    });
  });
  return tableOf(rows);
}

/** The details of a node, as headings and tables. */
export function detailsOf({ properties, data, templates }: NodeAnswer): HTMLElement[] {
  const section = (title: string, table: HTMLElement): HTMLElement[] => [
    make('h2', {}, title),
    table.textContent ? table : make('p', { className: 'plain' }, 'None.'),
  ];
  const rowsOf = (isRelation: boolean): HTMLElement => {
    const rows = properties.filter(([name]) => RELATIONS.includes(name) === isRelation);
    return tableOf(rows.map(([name, value]) => [name, renderValue(value)]));
  };
  return [
    ...section('Parents and links', rowsOf(true)),
    ...section('Data', tableOf(data.map(({ key, value, source }) => [`data.${key}`, renderValue(value), source]))),
    ...section('Rendered by', templatesTable(templates)),
    ...section('Properties', rowsOf(false)),
  ];
}

/** A list of problems, each with its severity and location. */
export function problemList(problems: readonly Problem[]): HTMLElement {
  const items = problems.map(({ severity, path, line, message }) => {
    const location = path !== null && make('code', {}, line === null ? path : `${path}:${line}`);
    return make('li', { className: severity }, make('b', {}, severity), ' ', location, ` ${message}`);
  });
  return make('ul', { className: 'problems' }, ...items);
}
