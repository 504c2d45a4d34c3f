import { getOrInsert } from '../../base/collections.ts';
import { matchFrom } from '../../base/regexp.ts';

// beautiful-mermaid silently drops what it cannot parse, and reads `A-->B` as one node. So flowcharts are parsed here
// first, and rewritten in the form that it understands.

const STATEMENT = /(?:"[^"\n]*"|\[[^\]\n]*\]|\([^)\n]*\)|\{[^}\n]*\}|\|[^|\n]*\||[^;\n])+/g;
const SETTING = /^(?:classDef|class|style|linkStyle|direction|subgraph) |^end$/;
const ID = /\s*([\p{L}\p{N}_]+(?:[.-][\p{L}\p{N}_]+)*)/uy;
const BRACKET_PAIRS = '((( ))),([ ]),(( )),[[ ]],[( )],[/ \\],[\\ /],{{ }},> ],[ ],( ),{ }';
const SHAPES = BRACKET_PAIRS.split(',').map((pair) => pair.split(' ') as [opening: string, closing: string]);
const ARROW =
  /\s*(<?)(?:(-{2,}>|-{3,}|={2,}>|={3,}|-\.+->?)(?![ox] )|(--|==|-\.)(?![ox] )\s*([^|]+?)\s*(?:-{2,}(>)|-{3,}|={2,}(>)|={3,}|\.+-(>?)))(?:\s*\|([^|]*)\|)?/y;

/** Brackets and bars would end a label, so they are swapped for private-use characters during layout. */
function escapeLabel(label: string): string {
  return label
    .replace(/^"(.*)"$/s, '$1')
    .replace(/[[\](){}|]/g, (sign) => String.fromCharCode(0xe000 + sign.charCodeAt(0)));
}

/** Reverses `escapeLabel` in the finished SVG. */
export function unescapeLabels(svg: string): string {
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
    shape = opening + escapeLabel(text.slice(from, to).replace(/^[/\\](.*)[/\\]$/, '$1')) + closing;
    end = to + closing.length;
    break;
  }
  if (!/^[\w-]+$/.test(id) && !seen.has(id)) shape ||= `[${id}]`;
  const plainId = getOrInsert(seen, id, () => (/^[\w-]+$/.test(id) ? id : `node_${seen.size}`));
  const className = matchFrom(/:::[\w-]+(?<!-)/y, text, end)?.[0] ?? '';
  return { plain: plainId + shape + className, end: end + className.length };
}

/** Normalizes a statement such as `A-->B & C`, with spaces around each arrow. Null if it cannot be parsed. */
function normalizeChain(text: string, seen: Map<string, string>): string | null {
  let plain = '';
  for (let node = readNode(text, 0, seen); node; ) {
    plain += node.plain;
    if (node.end === text.length) return plain;
    const [joint, back = '', bare = '', opening = '', inner, ...rest] =
      matchFrom(/\s*&/y, text, node.end) ?? matchFrom(ARROW, text, node.end) ?? [];
    if (joint === undefined) return null;
    const label = inner ?? rest[3];
    const hasHead = bare.endsWith('>') || rest.slice(0, 3).includes('>');
    const stroke = bare + opening;
    const [line, arrow] = stroke.includes('.')
      ? ['-.-', '-.->']
      : stroke.includes('=')
        ? ['===', '==>']
        : ['---', '-->'];
    const caption = label === undefined ? '' : `|${escapeLabel(label)}|`;
    plain += joint.endsWith('&') ? ' & ' : ` ${back}${hasHead ? arrow : line}${caption} `;
    node = readNode(text, node.end + joint.length, seen);
  }
  return null;
}

/** Rewrites a flowchart for the library. Throws on a statement that the library would drop. */
export function normalizeFlowchart(text: string): string {
  const [header = '', ...statements] = (text.match(STATEMENT) ?? []).map((each) => each.trim()).filter(Boolean);
  const seen = new Map<string, string>();
  const lines = statements
    .filter((statement) => !statement.startsWith('click '))
    .map((statement) => {
      const plain = SETTING.test(statement) ? statement : normalizeChain(statement, seen);
      if (plain === null) throw new Error(`gen cannot read "${statement.slice(0, 60)}"`);
      return plain;
    });
  return [/\s/.test(header) ? header : `${header} TD`, ...lines].join('\n');
}
