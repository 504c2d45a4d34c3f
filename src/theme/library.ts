import type Handlebars from 'handlebars';
import { lazyLargeLibrary } from '../base/bytecode.ts';

/** The single-file build of Handlebars, which loads much faster than its forty separate modules. */
export const handlebars = lazyLargeLibrary<typeof Handlebars>('handlebars/dist/handlebars.js');
