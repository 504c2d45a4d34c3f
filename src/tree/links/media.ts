import { fileNameOf, withoutExtension } from '../../base/locations.ts';
import { escapeHtml } from '../../markdown/html/html-text.ts';
import type { ImageSize } from '../../source/images/image-size.ts';

/** Matches the name of a picture that browsers show. */
export const IMAGE_FILE = /\.(?:png|jpe?g|gif|webp|avif|svg|bmp)$/i;
const AUDIO_FILE = /\.(?:mp3|m4a|ogg|wav|flac)$/i;
const VIDEO_FILE = /\.(?:mp4|webm|ogv|mov)$/i;

/** The `width` and `height` of an image whose size is known. */
export function sizeAttributes(size: ImageSize | null | undefined): string {
  return size ? ` width="${Math.round(size.width)}" height="${Math.round(size.height)}"` : '';
}

/**
 * The HTML of `![[file|label]]`, where a label of `300` or `300x200` is a size. Null for a file that cannot be shown.
 */
export function embedHtml(
  url: string,
  path: string,
  label: string | null,
  measure?: () => ImageSize | null,
): string | null {
  const source = `src="${escapeHtml(url)}"`;
  if (AUDIO_FILE.test(path)) return `<audio controls ${source}></audio>`;
  if (VIDEO_FILE.test(path)) return `<video controls ${source}></video>`;
  if (!IMAGE_FILE.test(path)) return null;
  const natural = measure?.();
  const [, width, height] = /^(\d+)(?:x(\d+))?$/.exec(label ?? '') ?? [];
  const scaledHeight = height ? Number(height) : natural && (natural.height * Number(width)) / natural.width;
  const chosen = scaledHeight ? sizeAttributes({ width: Number(width), height: scaledHeight }) : ` width="${width}"`;
  const alt = escapeHtml(width || label === null ? withoutExtension(fileNameOf(path)) : label);
  return `<img ${source} alt="${alt}"${width ? chosen : sizeAttributes(natural)} loading="lazy">`;
}
