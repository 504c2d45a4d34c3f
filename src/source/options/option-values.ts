import { type Message, MessageError } from '../../base/messages.ts';
import type { Place } from '../../base/problems.ts';
import { textOf } from '../fields.ts';

/** Finds where an option, or one of its values, is set: under `gen:`, or for one language. */
export type PlaceOfOption = (key: string, value?: string, language?: string) => Place;

/** Thrown by an option reader. Its message completes the sentence `option "name" …`. */
export class OptionError extends MessageError {
  /** The nested key that is invalid. */
  readonly key: string | undefined;

  constructor(message: Message, key?: string) {
    super(message);
    this.key = key;
  }
}

/** Reads an option that must be a single string. */
export function readText(value: unknown): string {
  const text = textOf(value);
  if (text === null) throw new OptionError('must be a string.');
  return text;
}
