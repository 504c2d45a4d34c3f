import type MarkdownIt from 'markdown-it';
import { lazyLargeLibrary } from '../base/bytecode.ts';

/** markdown-it, which a build with a full cache never loads. */
export const markdownIt = lazyLargeLibrary<typeof MarkdownIt>('markdown-it');
