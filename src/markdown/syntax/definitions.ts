import type { MarkdownIt } from 'markdown-it';
import { loadLibrary } from '../../base/libraries.ts';
import type { Construct } from '../construct.ts';

/** A term, and below it lines that start with `: `. */
export const definitions: Construct = {
  name: 'definitions',
  mayBeIn: ({ text }) => /\n[ \t>]{0,12}:[ \t]+\S/.test(text),
  // It says nothing of where it starts, as a term can start with anything.
  use: (md) => md.use(loadLibrary<(md: MarkdownIt) => void>('markdown-it-deflist')),
};
