import type { Construct } from '../construct.ts';

/** GitHub links `www.example.com`, but not `//example.com` or a bare `main.rs`. */
export const autolinks: Construct = {
  startsAt: {},
  use(md) {
    md.linkify.add('//', null).add('www.', {
      validate: (text, position, self) => {
        const rest = self.re.get_relative_proto_validator();
        rest.lastIndex = position;
        return rest.exec(text)?.[0].length ?? 0;
      },
      normalize: (match) => {
        match.url = `http://${match.url}`;
      },
    });
  },
};
