import type { SvgPathCommand } from 'harfbuzzjs';
import { getOrInsert } from '../../base/collections.ts';

const MAX_CACHED_SIZES = 20;

/** Path data in relative commands, but for its first point. All coordinates are in hundredths of a pixel. */
interface RelativePath {
  x: number;
  y: number;
  rest: string;
}

/** The shape of one glyph. */
export class Outline {
  readonly #commands: readonly SvgPathCommand[];
  readonly #em: number;
  /** A relative path is the same wherever the glyph is, and is also shorter for the rasterizer to read. */
  readonly #paths = new Map<string, RelativePath>();

  /** `commands` are absolute, in units of which `em` make the font size. Their `y` points up. */
  constructor(commands: readonly SvgPathCommand[], em: number) {
    this.#commands = commands;
    this.#em = em;
  }

  get isEmpty(): boolean {
    return this.#commands.length === 0;
  }

  #relativePath(size: number, slant: number): RelativePath {
    const scale = (100 * size) / this.#em;
    const path = { x: 0, y: 0, rest: '' };
    let [current, start] = [
      [0, 0],
      [0, 0],
    ];
    for (const [order, { type, values }] of this.#commands.entries()) {
      // Points are rounded before they are subtracted, so that errors do not add up.
      const points = values.map((value, index) =>
        Math.round(index % 2 === 0 ? (value + (values[index + 1] as number) * slant) * scale : -value * scale),
      );
      const steps = points.map((point, index) => (point - (current[index % 2] as number)) / 100);
      if (order === 0) [path.x = 0, path.y = 0] = points;
      else path.rest += type.toLowerCase() + steps.join(' ').replaceAll(' -', '-');
      current = type === 'Z' ? start : points.slice(-2);
      if (type === 'M') start = current;
    }
    return path;
  }

  /** SVG path data for the glyph with its origin at a point. `slant` is how far it leans for each unit of height. */
  pathAt(left: number, baseline: number, size: number, slant: number): string {
    if (this.isEmpty) return '';
    if (this.#paths.size > MAX_CACHED_SIZES) this.#paths.clear();
    const { x, y, rest } = getOrInsert(this.#paths, `${size} ${slant}`, () => this.#relativePath(size, slant));
    return `M${(Math.round(left * 100) + x) / 100} ${(Math.round(baseline * 100) + y) / 100}${rest}`;
  }
}
