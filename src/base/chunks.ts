/** A string in pieces, some already UTF-8. Page HTML goes from the cache to disk in this form, never decoded. */
export type Chunks = readonly (string | Buffer)[];

export function textOfChunks(chunks: Chunks): string {
  let text = '';
  for (const chunk of chunks) text += typeof chunk === 'string' ? chunk : chunk.toString();
  return text;
}

let scratch = Buffer.allocUnsafeSlow(0);

/** Joins chunks in a shared buffer. The result is only valid until the next call. */
export function borrowBytes(chunks: Chunks): Buffer {
  let room = 0;
  for (const chunk of chunks) room += typeof chunk === 'string' ? chunk.length * 3 : chunk.length;
  if (room > scratch.length) scratch = Buffer.allocUnsafeSlow(2 * room);
  let length = 0;
  for (const chunk of chunks) {
    if (typeof chunk === 'string') length += scratch.write(chunk, length);
    else {
      scratch.set(chunk, length);
      length += chunk.length;
    }
  }
  return scratch.subarray(0, length);
}
