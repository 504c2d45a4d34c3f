import type { StateCore } from 'markdown-it';
import { lazyLibrary } from '../../base/libraries.ts';
import { type Construct, splitTexts } from '../construct.ts';

// Only the plugin's table is used, as its parser also matches in `a:b:c` and `std::x::y`.
const table = lazyLibrary<{ default: Record<string, string> }>('markdown-it-emoji/lib/data/full.mjs');

const NAMES = /((?<![\w:/])(?::[a-z\d_+-]{1,50}:){1,50}(?![\w:]))/;

function readEmoji(state: StateCore): void {
  splitTexts(state, (text) => {
    if (!NAMES.test(text)) return undefined;
    return text.split(NAMES).map((part, index) => {
      const names = index % 2 === 0 ? [] : part.slice(1, -1).split('::');
      if (names.length === 0 || !names.every((name) => Object.hasOwn(table().default, name))) return part;
      // Heading ids are made from the emoji's name, as on GitHub.
      const content = names.map((name) => table().default[name]).join('');
      return Object.assign(new state.Token('text', '', 0), { content, meta: { typed: part } });
    });
  });
}

/** `:tada:` */
export const emoji: Construct = {
  name: 'emoji',
  mayBeIn: ({ text }) => /:[a-z\d_+-]{1,50}:(?![\w:])/.test(text) && NAMES.test(text),
  startsAt: {},
  finish: readEmoji,
};
