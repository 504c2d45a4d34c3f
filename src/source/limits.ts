/** Bytes in a page, a template or a settings file. */
export const MAX_PAGE_BYTES = 32 * 1024 * 1024;

/** Bytes of front matter. */
export const MAX_FRONT_MATTER_BYTES = 1024 * 1024;

/** Folders inside folders. */
export const MAX_FOLDER_DEPTH = 64;

/** Values that the aliases of one YAML text may add when they are expanded. */
export const MAX_ALIAS_VALUES = 100_000;

/** Pixels in an image that is resized, over all its frames. The largest cameras produce about 400 million. */
export const MAX_PIXELS = 500_000_000;

/** What one page may embed and include: the number of parts, their depth, and their size together. */
export const MAX_EMBEDS = 1000;
export const MAX_EMBED_DEPTH = 20;
export const MAX_EMBEDDED_BYTES = 10 * 1024 * 1024;
