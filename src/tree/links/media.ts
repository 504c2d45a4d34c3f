/** Matches the name of an image that browsers show. */
export const IMAGE_FILE = /\.(?:png|jpe?g|gif|webp|avif|svg|bmp)$/i;

/** The element that plays a file. Null for a file that is neither audio nor video. */
export function playerOf(path: string): 'audio' | 'video' | null {
  if (/\.(?:mp3|m4a|ogg|wav|flac)$/i.test(path)) return 'audio';
  return /\.(?:mp4|webm|ogv|mov)$/i.test(path) ? 'video' : null;
}
