import type { Place } from '../../base/problems.ts';
import type { SourceFile } from '../../source/files/read.ts';
import type { ImageInfo } from '../../source/images/image-info.ts';
import type { ImageSize } from '../../source/images/image-size.ts';

/** Where resized pictures are published. Their names hold a hash. */
export const RESIZED_FOLDER = '/assets/resized/';

/** A copy of a picture that some page shows. It is only made when its URL is asked for. */
export interface Resized extends ImageSize {
  file: SourceFile;
  facts: ImageInfo;
  /** The size of the original, as it is shown. */
  natural: ImageSize;
  /** Of the original, counting all its frames. */
  pixels: number;
  format: NonNullable<ImageInfo['format']>;
  quality: number | null;
  /** The first place that asked for it. */
  place: Place;
}

/** What a tree can learn of pictures, and have done to them. */
export interface Pictures {
  /** Null where pictures cannot be resized, as sharp is missing. */
  factsOf(file: SourceFile): ImageInfo | null;
  /** It throws if the picture is damaged. */
  make(name: string, resized: Resized): Promise<Buffer>;
  /** Is told the names of all that a whole build has used. */
  finish(names: readonly string[]): void;
}
