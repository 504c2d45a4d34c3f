import type MarkdownIt from 'markdown-it';
import { lazyLibrary } from '../source/package.ts';

/** markdown-it, which a build with a full cache never loads. */
export const markdownIt = lazyLibrary<typeof MarkdownIt>('markdown-it');
