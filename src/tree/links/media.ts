/** Matches the name of an image that browsers show. */
export const IMAGE_FILE = /\.(?:png|jpe?g|gif|webp|avif|svg|bmp)$/i;

/** Matches the name of an image or a document that most browsers cannot show in an `<img>`. */
export const UNSUPPORTED_IMAGE = /\.(?:hei[cf]|tiff?|psd|xcf|eps|ai|pdf|dng|cr[23]|nef|arw|raw|[ew]mf|jp2|drawio)$/i;
export const UNSUPPORTED_IMAGE_MESSAGE =
  'is in a format that most browsers cannot show. Convert it to JPEG, PNG or SVG.';

/** The element that plays a file. Null for a file that is neither audio nor video. */
export function playerOf(path: string): 'audio' | 'video' | null {
  if (/\.(?:mp3|m4a|ogg|wav|flac)$/i.test(path)) return 'audio';
  return /\.(?:mp4|webm|ogv|mov)$/i.test(path) ? 'video' : null;
}
