// A message that asks "Did you mean …?" also carries its answer as data, which an editor offers as a quick fix.

/** A likely fix for a problem: at its line, `typed` should be `meant`. */
export interface Correction {
  typed: string;
  /** Null if nothing is close. An editor then only marks `typed`. */
  meant: string | null;
  /** The page or file that is meant, if `typed` is a reference. How to write it depends on the kind of reference. */
  label?: string;
}

/** A message with corrections. It prints as its text. */
export class CorrectingMessage {
  readonly text: string;
  readonly corrections: readonly Correction[];

  constructor(text: string, corrections: readonly Correction[]) {
    this.text = text;
    this.corrections = corrections;
  }

  toString(): string {
    return this.text;
  }
}

/** The text of a problem, or a part of it. */
export type Message = string | CorrectingMessage;

/** A template literal tag that keeps the corrections of its parts. A plain template literal would drop them. */
export function msg(strings: TemplateStringsArray, ...parts: readonly Message[]): Message {
  const text = String.raw({ raw: strings }, ...parts);
  const corrections = parts.flatMap((part) => (typeof part === 'string' ? [] : part.corrections));
  return corrections.length === 0 ? text : new CorrectingMessage(text, corrections);
}

/** A message as the fields of a problem. */
export function messageFields(message: Message): { message: string; corrections?: readonly Correction[] } {
  return typeof message === 'string' ? { message } : { message: message.text, corrections: message.corrections };
}

/** The message of a problem that has those fields. */
export function messageFrom({ message, corrections }: ReturnType<typeof messageFields>): Message {
  return corrections ? new CorrectingMessage(message, corrections) : message;
}

/** An error that becomes a problem, and so keeps the corrections of its message. */
export class MessageError extends Error {
  readonly original: Message;

  constructor(message: Message) {
    super(String(message));
    this.original = message;
  }
}
