/** A text in pieces, some already in UTF-8. A page's HTML goes from the cache to the disk like this, never decoded. */
export type Chunks = readonly (string | Buffer)[];

/** Chunks as one text. */
export function textOfChunks(chunks: Chunks): string {
  let text = '';
  for (const chunk of chunks) text += typeof chunk === 'string' ? chunk : chunk.toString();
  return text;
}

let scratch = Buffer.allocUnsafeSlow(0);

/** Chunks as bytes that only last until the next call. */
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
