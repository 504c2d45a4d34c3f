import { getOrInsert } from '../../base/collections.ts';
import { matchFrom } from '../../source/front-matter/front-matter.ts';

// The library draws whatever part of a line it understands, and takes `A-->B` for one node. So a flowchart is read here
// first, and written again in the form that it knows.

const STATEMENT = /(?:"[^"\n]*"|\[[^\]\n]*\]|\([^)\n]*\)|\{[^}\n]*\}|\|[^|\n]*\||[^;\n])+/g;
const SETTING = /^(?:classDef|class|style|linkStyle|direction|subgraph) |^end$/;
const ID = /\s*([\p{L}\p{N}_]+(?:[.-][\p{L}\p{N}_]+)*)/uy;
const SHAPES = [
  '((( )))',
  '([ ])',
  '(( ))',
  '[[ ]]',
  '[( )]',
  '[/ \\]',
  '[\\ /]',
  '{{ }}',
  '> ]',
  '[ ]',
  '( )',
  '{ }',
].map((pair) => pair.split(' ') as [string, string]);
const ARROW =
  /\s*(<?)(?:(-{2,}>|-{3,}|={2,}>|={3,}|-\.+->?)(?![ox] )|(--|==|-\.)(?![ox] )\s*([^|]+?)\s*(?:-{2,}(>)|-{3,}|={2,}(>)|={3,}|\.+-(>?)))(?:\s*\|([^|]*)\|)?/y;

/** The brackets and bars in a label would end it, so they wait as characters of a private plane. */
function shielded(label: string): string {
  return label
    .replace(/^"(.*)"$/s, '$1')
    .replace(/[[\](){}|]/g, (sign) => String.fromCharCode(0xe000 + sign.charCodeAt(0)));
}

/** Puts back what was shielded. */
export function unshielded(svg: string): string {
  return svg.replace(/[\ue028\ue029\ue05b\ue05d\ue07b-\ue07d]/g, (sign) =>
    String.fromCharCode(sign.charCodeAt(0) - 0xe000),
  );
}

function readNode(text: string, start: number, seen: Map<string, string>): { plain: string; end: number } | null {
  const id = matchFrom(ID, text, start)?.[1];
  if (id === undefined) return null;
  let end = ID.lastIndex;
  let shape = '';
  for (const [opening, closing] of SHAPES.filter(([each]) => text.startsWith(each, end))) {
    const from = end + opening.length;
    const to = text.indexOf(closing, text[from] === '"' ? text.indexOf('"', from + 1) : from);
    if (to < 0) continue;
    [shape, end] = [
      opening + shielded(text.slice(from, to).replace(/^[/\\](.*)[/\\]$/, '$1')) + closing,
      to + closing.length,
    ];
    break;
  }
  if (!/^[\w-]+$/.test(id) && !seen.has(id)) shape ||= `[${id}]`;
  const plainId = getOrInsert(seen, id, () => (/^[\w-]+$/.test(id) ? id : `node_${seen.size}`));
  const className = matchFrom(/:::[\w-]+(?<!-)/y, text, end)?.[0] ?? '';
  return { plain: plainId + shape + className, end: end + className.length };
}

/** `A-->B & C`, with a space round each arrow. Null if a part of it cannot be read. */
function plainChain(text: string, seen: Map<string, string>): string | null {
  let plain = '';
  for (let node = readNode(text, 0, seen); node; ) {
    plain += node.plain;
    if (node.end === text.length) return plain;
    const [joint, back = '', bare = '', opening = '', inner, ...rest] =
      matchFrom(/\s*&/y, text, node.end) ?? matchFrom(ARROW, text, node.end) ?? [];
    if (joint === undefined) return null;
    const label = inner ?? rest[3];
    const hasHead = bare.endsWith('>') || rest.slice(0, 3).includes('>');
    const arrow = (bare + opening).includes('.')
      ? ['-.-', '-.->']
      : (bare + opening).includes('=')
        ? ['===', '==>']
        : ['---', '-->'];
    plain += joint.endsWith('&')
      ? ' & '
      : ` ${back}${arrow[Number(hasHead)]}${label === undefined ? '' : `|${shielded(label)}|`} `;
    node = readNode(text, node.end + joint.length, seen);
  }
  return null;
}

/** A flowchart as the library can read it. It throws at a statement that the library would leave out. */
export function plainFlowchart(text: string): string {
  const [header = '', ...statements] = (text.match(STATEMENT) ?? [])
    .map((statement) => statement.trim())
    .filter(Boolean);
  const seen = new Map<string, string>();
  const lines = statements
    .filter((statement) => !statement.startsWith('click '))
    .map((statement) => {
      const plain = SETTING.test(statement) ? statement : plainChain(statement, seen);
      if (plain === null) throw new Error(`gen cannot read "${statement.slice(0, 60)}"`);
      return plain;
    });
  return [/\s/.test(header) ? header : `${header} TD`, ...lines].join('\n');
}
