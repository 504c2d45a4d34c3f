import { lazy } from '../../../base/collections.ts';
import { idGenerator, plainLabel } from './labels.ts';

const KEYWORDS =
  'participant|actor|create|destroy|box|loop|rect|opt|alt|else|par|par_over|and|critical|option|break|end|left|right|links?|properties|details|over|note|(?:de)?activate|title|autonumber|off|as|acc\\w+|sequenceDiagram';
const NAME = String.raw`(?!(?:${KEYWORDS})\b)\p{L}[\p{L}\d_]*`;
const PARTICIPANT = lazy(() => new RegExp(`^(participant|actor) +(${NAME})(?: +as +(.+))?$`, 'iu'));
const MESSAGE = lazy(() => new RegExp(String.raw`^(${NAME}) *(--?(?:>>|\))) *(${NAME}) *:(.+)$`, 'iu'));
const NOTE = lazy(() => new RegExp(`^note +(left of|right of|over) +(${NAME}) *:(.+)$`, 'iu'));
const FRAME = /^(loop|opt|alt|par|critical|break|else|and)(?: +(.+))?$/;
/** The frame that each divider belongs in. */
const FRAME_OF: Readonly<Record<string, string>> = { else: 'alt', and: 'par' };

/**
 * A sequence diagram, rewritten for the static library. Null if it uses anything outside this grammar.
 * The library places frames and notes by counting messages. So frames may not nest, each of their branches needs a
 * message, and a note must follow a message outside any frame.
 */
export function readSequenceDiagram([header, ...lines]: readonly string[]): string[] | null {
  if (header !== 'sequenceDiagram') return null;
  const idOf = idGenerator();
  const participants = new Map<string, string>();
  const mention = (name: string): string => {
    if (!participants.has(name)) participants.set(name, `participant ${idOf(name)} as ${name}`);
    return idOf(name);
  };
  const body: string[] = [];
  let frame: string | null = null;
  let followsMessage = false;
  for (const line of lines) {
    const [, kind, name = '', alias] = PARTICIPANT().exec(line) ?? [];
    const [, from, arrow, to = '', message] = MESSAGE().exec(line) ?? [];
    const [, side, subject = '', note] = NOTE().exec(line) ?? [];
    const [, keyword, condition] = FRAME.exec(line) ?? [];
    const typed = alias ?? message ?? note ?? condition;
    const label = typed === undefined ? '' : plainLabel(typed, false);
    if (label === null || /^:?(?:no)?wrap:/i.test(label)) return null;
    if (kind !== undefined && !participants.has(name)) {
      participants.set(name, `${kind.toLowerCase()} ${idOf(name)} as ${label || name}`);
    } else if (from !== undefined) {
      body.push(`${mention(from)}${arrow}${mention(to)}: ${label}`);
      followsMessage = true;
    } else if (side !== undefined && frame === null && followsMessage) {
      body.push(`note ${side} ${mention(subject)}: ${label}`);
    } else if (
      keyword !== undefined &&
      (keyword in FRAME_OF ? frame === FRAME_OF[keyword] && followsMessage : !frame)
    ) {
      body.push(`${keyword} ${label}`);
      frame ??= keyword;
      followsMessage = false;
    } else if (line === 'end' && frame !== null && followsMessage) {
      body.push(line);
      [frame, followsMessage] = [null, false];
    } else return null;
  }
  return frame === null && body.length > 0 ? [header, ...participants.values(), ...body] : null;
}
