import type Handlebars from 'handlebars';
import { lazyLargeLibrary } from '../base/bytecode.ts';

/** Handlebars as its one-file build, which loads in a fraction of the time of its forty modules. */
export const handlebars = lazyLargeLibrary<typeof Handlebars>('handlebars/dist/handlebars.js');
