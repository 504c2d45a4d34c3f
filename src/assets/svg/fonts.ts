import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Face, Font } from 'harfbuzzjs';
import { getOrInsert, lazy } from '../../base/collections.ts';
import { importEsm } from '../../base/libraries.ts';
import { VENDOR_FOLDER } from '../../base/package.ts';
import type { SourceFile } from '../../source/files/read.ts';
import { Outline } from './outline.ts';
import type { TextStyle } from './styles.ts';

type HarfBuzz = typeof import('harfbuzzjs');

const harfbuzz = lazy(() => importEsm<HarfBuzz>(pathToFileURL(join(VENDOR_FOLDER, 'harfbuzz', 'index.mjs')).href));

export const FONT_FILE = /\.(?:ttf|otf|ttc)$/i;

/** The fonts that come with gen. */
export const BUILT_IN_FONTS: readonly SourceFile[] = ['Inter-Regular.ttf', 'Inter-Bold.ttf'].map((path) => ({
  path,
  label: path,
  location: join(VENDOR_FOLDER, 'inter', path),
}));

const DEFAULT_FAMILY = 'Inter';
const GENERIC_FAMILY = /^(?:sans-serif|system-ui|ui-sans-serif)$/i;
/** Characters that only affect their neighbours, such as a joiner, and need no glyph. */
const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;

/** The content of a font file. */
export interface FontData {
  label: string;
  bytes: Buffer;
  hash: string;
}

/** A glyph of a shaped text. Lengths are in em, and `y` points up. */
export interface Glyph {
  /** The offset of its first character in the text. */
  cluster: number;
  advance: number;
  x: number;
  y: number;
  outline: Outline;
}

/** One font file at one weight. */
export class SizedFont {
  readonly isItalic: boolean;
  readonly #library: HarfBuzz;
  readonly #font: Font;
  readonly #em: number;
  readonly #outlines = new Map<number, Outline>();
  readonly #characters = new Map<string, boolean>();

  constructor(library: HarfBuzz, { face, isItalic }: FontFace, weight: number) {
    this.isItalic = isItalic;
    this.#library = library;
    this.#font = new library.Font(face);
    this.#em = face.upem;
    this.#font.setVariations([new library.Variation('wght', weight)]);
  }

  /** Glyph 0 is the box for a missing character, which is never drawn. */
  #outlineOf(glyph: number): Outline {
    return getOrInsert(
      this.#outlines,
      glyph,
      () => new Outline(glyph === 0 ? [] : this.#font.glyphToJson(glyph), this.#em),
    );
  }

  /** Whether it can draw a character. A colour emoji font may list one and have no outline for it. */
  has(character: string): boolean {
    return getOrInsert(this.#characters, character, () =>
      [...character.replace(INVISIBLE, '').normalize('NFC')].every((each) => {
        const glyph = this.#font.nominalGlyph(each.codePointAt(0) ?? 0);
        return Boolean(glyph) && (/\s/.test(each) || !this.#outlineOf(glyph as number).isEmpty);
      }),
    );
  }

  /** How far above the baseline a value of `dominant-baseline` is, in em. */
  heightOf(baseline: string): number {
    if (baseline === 'auto') return 0;
    const { ascender, descender } = this.#font.hExtents();
    const heights: Record<string, number> = {
      middle: this.#font.getMetricPositionWithFallback(this.#library.MetricsTag.X_HEIGHT) / 2,
      central: (ascender + descender) / 2,
      hanging: ascender * 0.8,
      'text-before-edge': ascender,
      'text-after-edge': descender,
    };
    return (heights[baseline] ?? 0) / this.#em;
  }

  /** The glyphs of a part of a text, from left to right. The rest of the text decides how its letters join. */
  shape(text: string, start: number, end: number, isRightToLeft: boolean): Glyph[] {
    const { Buffer: GlyphBuffer, BufferFlag, Direction, shape } = this.#library;
    const buffer = new GlyphBuffer();
    buffer.addText(text, start, end - start);
    buffer.setFlags(BufferFlag.REMOVE_DEFAULT_IGNORABLES);
    buffer.setDirection(isRightToLeft ? Direction.RTL : Direction.LTR);
    // Without a language, the machine's locale would be used.
    buffer.setLanguage('und');
    buffer.guessSegmentProperties();
    shape(this.#font, buffer);
    return buffer.getGlyphInfosAndPositions().map(({ codepoint, cluster, xAdvance = 0, xOffset = 0, yOffset = 0 }) => ({
      cluster,
      advance: xAdvance / this.#em,
      x: xOffset / this.#em,
      y: yOffset / this.#em,
      outline: this.#outlineOf(codepoint),
    }));
  }
}

interface FontFace {
  face: Face;
  family: string;
  isItalic: boolean;
  /** A variable font has a range of weights. */
  weights: { min: number; max: number };
  sized: Map<number, SizedFont>;
}

/** By the hash of their file. Null for a file that is not a font. */
const faces = new Map<string, FontFace | null>();

function readFace(library: HarfBuzz, bytes: Buffer): FontFace | null {
  const face = new library.Face(new library.Blob(bytes));
  const names = face.listNames();
  // Name 16 is the family of a font that has more styles than regular, bold and italic.
  const [name] = [16, 1].flatMap((id) => {
    const all = names.filter(({ nameId }) => nameId === id);
    return all.find(({ language }) => language.startsWith('en')) ?? all[0] ?? [];
  });
  if (!name) return null;
  const metrics = Buffer.from(face.referenceTable('OS/2') ?? []);
  const [weight, flags] = metrics.length >= 64 ? [metrics.readUInt16BE(4), metrics.readUInt16BE(62)] : [400, 0];
  return {
    face,
    family: face.getName(name.nameId, name.language),
    isItalic: (flags & 1) === 1,
    weights: face.getAxisInfos().wght ?? { min: weight, max: weight },
    sized: new Map(),
  };
}

/** The fonts that an SVG may use. No font of the machine is among them. */
export class FontSet {
  /** In order of precedence. */
  readonly families: readonly string[];
  /** The labels of the files that are not fonts. */
  readonly unreadable: readonly string[];
  readonly #library: HarfBuzz;
  readonly #faces: readonly FontFace[];

  private constructor(library: HarfBuzz, files: readonly FontData[]) {
    this.#library = library;
    this.#faces = files.flatMap(({ bytes, hash }) => getOrInsert(faces, hash, () => readFace(library, bytes)) ?? []);
    this.unreadable = files.filter(({ hash }) => !faces.get(hash)).map(({ label }) => label);
    this.families = [...new Set(this.#faces.map(({ family }) => family))];
  }

  static async load(files: readonly FontData[]): Promise<FontSet> {
    return new FontSet(await harfbuzz(), files);
  }

  /** The family that a name in `font-family` refers to, if there is one. */
  familyOf(typed: string): string | undefined {
    const name = (GENERIC_FAMILY.test(typed) ? DEFAULT_FAMILY : typed).toLowerCase();
    return this.families.find((family) => family.toLowerCase() === name);
  }

  /** The closest font of each family, starting with the families that a style names. */
  fontsFor({ families, weight, isItalic }: TextStyle): SizedFont[] {
    const named = [...families, DEFAULT_FAMILY].flatMap((name) => this.familyOf(name) ?? []);
    const weightIn = ({ weights }: FontFace): number => Math.min(weights.max, Math.max(weights.min, weight));
    // As in CSS, a bold text prefers a heavier font, and any other a lighter one.
    const distanceOf = (face: FontFace): number =>
      Math.abs(weightIn(face) - weight - (weight > 500 ? 1 : -1) / 2) + (face.isItalic === isItalic ? 0 : 1000);
    return [...new Set([...named, ...this.families])].map((name) => {
      const all = this.#faces.filter(({ family }) => family === name);
      const best = all.reduce((left, right) => (distanceOf(right) < distanceOf(left) ? right : left));
      return getOrInsert(best.sized, weightIn(best), () => new SizedFont(this.#library, best, weightIn(best)));
    });
  }
}
