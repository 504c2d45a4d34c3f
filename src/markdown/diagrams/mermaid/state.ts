import { idGenerator, plainLabel } from './labels.ts';

const NAME = String.raw`(?!(?:state|note|class|classDef|style|scale|hide|click|href|default|direction|acc\w+|root\w*)\b)[a-z]\w*`;
const TRANSITION = new RegExp(String.raw`^(\[\*\]|${NAME}) *--> *(\[\*\]|${NAME})(?: *: *([^:]+))?$`, 'i');
const DESCRIPTION = new RegExp(`^(${NAME}) *: *([^:]+)$`, 'i');

/** A state diagram without nested states, rewritten for the static library. Null if it uses anything else. */
export function readStateDiagram([header = '', ...lines]: readonly string[]): string[] | null {
  if (!/^stateDiagram(?:-v2)?$/.test(header)) return null;
  const [direction] = /^direction (?:TB|BT|LR|RL)$/.test(lines[0] ?? '') ? lines.splice(0, 1) : [];
  const idOf = idGenerator();
  const descriptions = new Map<string, string | null>();
  const transitions: string[] = [];
  for (const line of lines) {
    const [, from, to = '', caption] = TRANSITION.exec(line) ?? [];
    const [, name, description] = DESCRIPTION.exec(line) ?? [];
    const typed = caption ?? description;
    const label = typed === undefined ? '' : plainLabel(typed);
    if (label === null || /direction /i.test(line)) return null;
    if (name !== undefined && !descriptions.get(name)) descriptions.set(name, label);
    else if (from === undefined) return null;
    else {
      for (const each of [from, to]) if (each !== '[*]' && !descriptions.has(each)) descriptions.set(each, null);
      const [start, end] = [from, to].map((each) => (each === '[*]' ? each : idOf(each)));
      transitions.push(`${start} --> ${end}${label && `: ${label}`}`);
    }
  }
  // Mermaid has one start and one end, and the library draws one for each mention.
  const count = (pattern: RegExp): number => transitions.filter((each) => pattern.test(each)).length;
  if (count(/^\[\*\]/) > 1 || count(/^\S+ --> \[\*\]/) > 1) return null;
  const states = [...descriptions].map(([name, description]) => `${idOf(name)}: ${description ?? name}`);
  return [header, direction ?? 'direction TB', ...states, ...transitions];
}
