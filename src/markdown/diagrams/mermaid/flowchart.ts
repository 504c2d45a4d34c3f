import { getOrInsert, lazy } from '../../../base/collections.ts';
import { matchFrom } from '../../../base/regexp.ts';
import { plainLabel } from './labels.ts';

const NAME = String.raw`(?:[A-Za-z\d_]+(?:-[A-Za-z\d_]+)*|[\u4e00-\u9fa5]+)`;
const ID = new RegExp(NAME, 'y');
/** Mermaid reads these as keywords, even at the start of a longer name. */
const KEYWORD =
  /(?:^|-|^\d+)(?:(?:end|graph|flowchart|subgraph|style|linkStyle|class|classDef|click|call|href|interpolate|_self|_blank|_parent|_top)\b|default|acc(?:Title|Descr))/;
/** Mermaid finds a direction even in a label, and drops a semicolon that follows a colour on its line. */
const MISREAD_LINE = /direction\s+(?:TB|TD|BT|LR|RL)|#.*;./;
const HEADER = /(?:graph|flowchart)(?: +(TD|TB|LR|RL|BT)(?:;|(?=\n))|(?=\n))/y;
const SEPARATOR = / *(?:[;\n]\s*|$)/y;
const SUBGRAPH = lazy(
  () => new RegExp(String.raw`subgraph +(?:(${NAME}) ?\[("[^"\n]+"|[^"\]\n]+)\]|("[^"\n]+"|[\p{L}\d_ ]+))`, 'uy'),
);
const PROPERTY = String.raw`(?:(?:fill|stroke|color):(?:#(?:[\da-fA-F]{3}){1,2}|white|black)|stroke-width:\dpx)`;
const STYLE = new RegExp(`(style|classDef) +(${NAME}) +(${PROPERTY}(?:,${PROPERTY})*)`, 'y');
const CLASS = new RegExp(`class +(${NAME}(?:,${NAME})*) +(${NAME})`, 'y');
/** Longer brackets come first. The library draws the other shapes differently, or not at all. */
const SHAPES = ['((( )))', '([ ])', '(( ))', '[[ ]]', '[( )]', '{{ }}', '[ ]', '( )', '{ }'].map(
  (pair) => pair.split(' ') as [opening: string, closing: string],
);
const LABEL = /"[^"\n]+"|[^"()[\]{}|@/\n-][^"()[\]{}|@\n]*(?<![/-])/y;
const EDGE_LABEL = String.raw`("[^"\n]+"|[^"=.|\n-]+)`;
/** Each kind of edge, with the arrow that the library takes for it. An `o` or `x` after a line is another arrowhead. */
const EDGES = [
  [`-{2,}>|-- ${EDGE_LABEL} -{2,}>`, '-->'],
  [`-{3,}(?![ox>-])|-- ${EDGE_LABEL} -{3,}(?![ox>-])`, '---'],
  [`={2,}>|== ${EDGE_LABEL} ={2,}>`, '==>'],
  ['={3,}(?![ox>=])', '==='],
  [String.raw`-\.+->|-\. ${EDGE_LABEL} \.+->`, '-.->'],
  [String.raw`-\.+-(?![ox>])`, '-.-'],
].map(([pattern, arrow]) => ({ pattern: new RegExp(` *(?:${pattern}) *`, 'y'), arrow }));
/** `&` multiplies edges, so a short text can have millions. */
const MAX_EDGES = 2000;

interface FlowNode {
  id: string;
  /** Its label, in the brackets of its shape. */
  shape: string;
  classes: string[];
  styles: string[];
  group?: Group;
}

interface Group {
  name: string;
  title: string;
  mentioned: Set<FlowNode>;
  parent?: Group;
}

/** Thrown at the first thing that the grammar does not account for. */
const UNSUPPORTED = new Error('unsupported');

function required<Value>(value: Value | null | undefined | false): Value {
  if (value === null || value === undefined || value === false) throw UNSUPPORTED;
  return value;
}

/** A label in quotes. The library ends it at the first `closing`, even inside them. */
function quoted(typed: string, closing: string): string {
  const label = required(plainLabel(typed.replace(/^"(.*)"$/, '$1')));
  return required(!label.includes(closing) && `"${label}"`);
}

class FlowchartReader {
  readonly #text: string;
  readonly #nodes = new Map<string, FlowNode>();
  readonly #classes = new Map<string, string>();
  readonly #groups: Group[] = [];
  readonly #edges: string[] = [];
  #open: Group | undefined;
  #position = 0;

  constructor(text: string) {
    this.#text = text;
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    const match = matchFrom(pattern, this.#text, this.#position);
    this.#position += match?.[0].length ?? 0;
    return match;
  }

  #skip(literal: string): boolean {
    const isNext = this.#text.startsWith(literal, this.#position);
    if (isNext) this.#position += literal.length;
    return isNext;
  }

  #takeName(): string {
    const [name] = required(this.#take(ID));
    return required(!KEYWORD.test(name) && name);
  }

  /** As in Mermaid, a node has the last shape and label that it is given. */
  #readNode(): FlowNode {
    const name = this.#takeName();
    const create = (): FlowNode => ({ id: `n${this.#nodes.size}`, shape: '', classes: [], styles: [] });
    const node = getOrInsert(this.#nodes, name, create);
    const [opening, closing = ''] = SHAPES.find(([each]) => this.#skip(each)) ?? [];
    if (opening) {
      node.shape = opening + quoted(required(this.#take(LABEL))[0], closing) + closing;
      required(this.#skip(closing));
    }
    if (this.#skip(':::')) node.classes.push(this.#takeName());
    this.#open?.mentioned.add(node);
    return node;
  }

  #readNodes(): FlowNode[] {
    const nodes = [this.#readNode()];
    while (this.#take(/ +& +/y)) nodes.push(this.#readNode());
    return nodes;
  }

  #readArrow(): string | null {
    // Mermaid takes a lone `o` or `x` before a line as an arrowhead.
    required(!matchFrom(/(?<=\b[ox])[-=]/y, this.#text, this.#position));
    for (const { pattern, arrow } of EDGES) {
      const match = this.#take(pattern);
      if (!match) continue;
      const hasLabel = match[1] === undefined && this.#skip('|');
      const label = hasLabel ? required(this.#take(LABEL))[0] : match[1];
      if (hasLabel) required(this.#take(/\| ?/y));
      return label === undefined ? `${arrow}` : `${arrow}|${quoted(label, '|')}|`;
    }
    return null;
  }

  #readChain(): void {
    let sources = this.#readNodes();
    for (let arrow = this.#readArrow(); arrow !== null; arrow = this.#readArrow()) {
      const targets = this.#readNodes();
      required(this.#edges.length + sources.length * targets.length <= MAX_EDGES);
      for (const from of sources) for (const to of targets) this.#edges.push(`${from.id} ${arrow} ${to.id}`);
      sources = targets;
    }
  }

  #openGroup([, id, bracketed, bare = '']: RegExpExecArray): void {
    const name = id ?? bare.replaceAll('"', '').trim();
    required(!name.split(' ').some((word) => KEYWORD.test(word)) && !this.#groups.some((each) => each.name === name));
    required(matchFrom(LABEL, bracketed ?? bare, 0)?.[0] === (bracketed ?? bare));
    // The library gives a title only one line.
    const title = quoted(bracketed ?? bare, '<br>');
    this.#open = { name, title, mentioned: new Set(), parent: this.#open };
    this.#groups.push(this.#open);
  }

  /** As in Mermaid, a node belongs to the first group that mentions it and then ends. */
  #closeGroup(): void {
    const group = required(this.#open);
    for (const node of group.mentioned) node.group ??= group;
    this.#open = group.parent;
  }

  #readStyle([, keyword, name = '', properties = '']: RegExpExecArray): void {
    if (keyword === 'style') required(this.#nodes.get(name)).styles.push(properties);
    else this.#classes.set(required(!KEYWORD.test(name) && !this.#classes.has(name) && name), properties);
  }

  #readStatement(): void {
    const group = this.#take(SUBGRAPH());
    const style = group ? null : this.#take(STYLE);
    const [, names, className = ''] = (!group && !style && this.#take(CLASS)) || [];
    if (group) this.#openGroup(group);
    else if (style) this.#readStyle(style);
    else if (names) for (const name of names.split(',')) required(this.#nodes.get(name)).classes.push(className);
    else if (this.#take(/end\b/y)) this.#closeGroup();
    else this.#readChain();
  }

  #linesOf(group?: Group): string[] {
    const nodes = [...this.#nodes].filter(([, node]) => node.group === group);
    const inner = this.#groups.filter(({ parent }) => parent === group);
    // Mermaid draws an empty group as a node, and an edge can end at a group.
    required(nodes.length + inner.length > 0 && !(group && this.#nodes.has(group.name)));
    return [
      ...nodes.map(([name, { id, shape }]) => id + (shape || `[${quoted(name, ']')}]`)),
      ...inner.flatMap((each) => [
        `subgraph g${this.#groups.indexOf(each)} [${each.title}]`,
        ...this.#linesOf(each),
        'end',
      ]),
    ];
  }

  read(): string[] {
    const direction = required(this.#take(HEADER))[1] ?? 'TD';
    this.#take(/\s*/y);
    while (this.#position < this.#text.length) {
      this.#readStatement();
      required(this.#take(SEPARATOR));
    }
    required(!this.#open);
    const styles = [...this.#nodes.values()].flatMap(({ id, classes, styles }) => {
      required(classes.length <= 1 && !KEYWORD.test(classes[0] ?? ''));
      return [this.#classes.get(classes[0] ?? '') ?? [], styles].flat().map((each) => `style ${id} ${each}`);
    });
    return [`graph ${direction}`, ...this.#linesOf(), ...this.#edges, ...styles];
  }
}

/** A flowchart, rewritten for the static library. Null if it uses anything outside this grammar. */
export function readFlowchart(lines: readonly string[]): string[] | null {
  if (lines.some((line) => MISREAD_LINE.test(line))) return null;
  try {
    return new FlowchartReader(lines.join('\n')).read();
  } catch (thrown) {
    if (thrown === UNSUPPORTED) return null;
    throw thrown;
  }
}
