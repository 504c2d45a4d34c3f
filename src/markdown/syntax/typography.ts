import type { Construct } from '../construct.ts';

/** Curly quotes, dashes and ellipses. */
export const typography: Construct = { name: 'typography', startsAt: {}, use: (md) => md.set({ typographer: true }) };
