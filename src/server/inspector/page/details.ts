import type { Problem } from '../../../base/problems.ts';
import type { NodeAnswer, Value } from '../answers.ts';
import { linkToNode, make } from './dom.ts';

const SHORT_TEXT = 100;
const SHORT_LIST = 8;
const RELATIONS = ['parent', 'graph.parents', 'graph.children', 'links', 'backlinks'];
const KINDS: Record<string, string> = {
  layouts: 'Layouts',
  includes: 'Includes',
  components: 'Components',
  markdown: 'Markdown hooks',
};

/** Rows that each start with their name. */
export function tableOf(rows: readonly (readonly (Element | string)[])[]): HTMLElement {
  const rowOf = ([name = '', ...cells]: readonly (Element | string)[]): HTMLElement =>
    make('tr', {}, make('th', { scope: 'row' }, name), ...cells.map((cell) => make('td', {}, cell)));
  return make('table', {}, make('tbody', {}, ...rows.map(rowOf)));
}

function folded(summary: string, content: Element): HTMLElement {
  return make('details', {}, make('summary', {}, summary), content);
}

function shown(value: Value): HTMLElement {
  if (value.kind === 'node') return linkToNode(value.node);
  if (value.kind === 'text') {
    const { text, length } = value;
    const whole = make('pre', {}, text, length > text.length && `… ${length.toLocaleString('en')} characters in all`);
    return length > SHORT_TEXT
      ? folded(`${text.slice(0, SHORT_TEXT)}…`, whole)
      : make('span', { className: 'text' }, `"${text}"`);
  }
  if (value.kind !== 'list' && value.kind !== 'map')
    return make('span', { className: value.text === 'true' ? 'true' : value.kind }, value.text);
  if (value.length === 0) return make('span', { className: 'plain' }, value.kind === 'list' ? '[]' : '{}');
  const rest = value.length - (value.kind === 'list' ? value.items : value.entries).length;
  const more = rest > 0 && make('span', { className: 'plain' }, `and ${rest.toLocaleString('en')} more`);
  if (value.kind === 'map')
    return folded(
      value.entries.map(([key]) => key).join(', ') || '…',
      make('div', {}, tableOf(value.entries.map(([key, item]) => [key, shown(item)])), more),
    );
  const list = make('div', { className: 'list' }, ...value.items.map(shown), more);
  return value.length > SHORT_LIST ? folded(`${value.length.toLocaleString('en')} items`, list) : list;
}

function templatesTable(templates: NodeAnswer['templates']): HTMLElement {
  const rows = Object.entries(KINDS).flatMap(([kind, label]) => {
    const ofKind = templates.filter((each) => each.kind === kind);
    return [...new Set(ofKind.map(({ theme }) => theme))].map((theme) => {
      const names = ofKind
        .filter((each) => each.theme === theme)
        .map(({ name, path }) => make('span', { title: path }, name));
      return [label, make('div', { className: 'list' }, ...names), theme];
    });
  });
  return tableOf(rows);
}

/** All that is known of a node, as headings and tables. */
export function detailsOf({ properties, data, templates }: NodeAnswer): HTMLElement[] {
  const section = (title: string, table: HTMLElement): HTMLElement[] => [
    make('h2', {}, title),
    table.textContent ? table : make('p', { className: 'plain' }, 'None.'),
  ];
  const rowsOf = (isRelation: boolean): HTMLElement =>
    tableOf(
      properties
        .filter(([name]) => RELATIONS.includes(name) === isRelation)
        .map(([name, value]) => [name, shown(value)]),
    );
  return [
    ...section('Parents and links', rowsOf(true)),
    ...section('Data', tableOf(data.map(({ key, value, source }) => [`data.${key}`, shown(value), source]))),
    ...section('Rendered by', templatesTable(templates)),
    ...section('Properties', rowsOf(false)),
  ];
}

/** Problems, each with its severity and place. */
export function problemList(problems: readonly Problem[]): HTMLElement {
  const itemOf = ({ severity, path, line, message }: Problem): HTMLElement =>
    make(
      'li',
      { className: severity },
      make('b', {}, severity),
      ' ',
      path !== null && make('code', {}, `${path}${line === null ? '' : `:${line}`}`),
      ` ${message}`,
    );
  return make('ul', { className: 'problems' }, ...problems.map(itemOf));
}
