import { textOf } from '../fields.ts';

/** Thrown by a reader with what is wrong with an option's value. */
export class WrongValue extends Error {
  /** The key inside the value that is at fault. */
  readonly key: string | undefined;

  constructor(message: string, key?: string) {
    super(message);
    this.key = key;
  }
}

/** The value of an option that is one text. */
export function readText(value: unknown): string {
  const text = textOf(value);
  if (text === null) throw new WrongValue('must be a text.');
  return text;
}
