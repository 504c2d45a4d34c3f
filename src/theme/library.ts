import type Handlebars from 'handlebars';
import { lazyLibrary } from '../source/package.ts';

/** Handlebars as its one-file build, which loads in a fraction of the time of its forty modules. */
export const handlebars = lazyLibrary<typeof Handlebars>('handlebars/dist/handlebars.js');
