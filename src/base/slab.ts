const SLAB_SIZE = 1 << 20;

let slab = Buffer.allocUnsafeSlow(0);
let used = 0;

/**
 * Gives `fill` at least `room` bytes, and keeps as many as it says that it wrote.
 * Thousands of small buffers are cut from a few large ones, which spares measuring and allocating each.
 */
export function cutFromSlab(room: number, fill: (bytes: Buffer, offset: number) => number): Buffer {
  if (used + room > slab.length) {
    slab = Buffer.allocUnsafeSlow(Math.max(room, SLAB_SIZE));
    used = 0;
  }
  const start = used;
  used += fill(slab, start);
  return slab.subarray(start, used);
}

/** A text as UTF-8. */
export function encode(text: string): Buffer {
  const room = text.length * 3;
  return room > SLAB_SIZE / 4 ? Buffer.from(text) : cutFromSlab(room, (bytes, offset) => bytes.write(text, offset));
}
