import type { MarkdownIt } from 'markdown-it';
import type { Construct } from '../construct.ts';

let shared: MarkdownIt['linkify'] | undefined;

/** GitHub links `www.example.com`, but not `//example.com` or a bare `main.rs`. */
export const autolinks: Construct = {
  startsAt: {},
  use(md) {
    // Linkify's patterns are slow to compile, so all parsers share one instance.
    shared ??= md.linkify.add('//', null).add('www.', {
      validate: (text, position, self) => {
        const rest = self.re.get_relative_proto_validator();
        rest.lastIndex = position;
        return rest.exec(text)?.[0].length ?? 0;
      },
      normalize: (match) => {
        match.url = `http://${match.url}`;
      },
    });
    md.linkify = shared;
  },
};
