import type { Construct } from '../construct.ts';

/** A line break in a paragraph is a `<br>`. */
export const breaks: Construct = { name: 'breaks', startsAt: {}, use: (md) => md.set({ breaks: true }) };
