import type MarkdownIt from 'markdown-it';
import { lazyLargeLibrary } from '../base/bytecode.ts';

/** Loaded lazily, since a fully cached build never needs it. */
export const markdownIt = lazyLargeLibrary<typeof MarkdownIt>('markdown-it');
