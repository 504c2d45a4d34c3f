import { Writable } from 'node:stream';
import { startLanguageServer } from '../editor/lsp/server.ts';
import { loadOptionsOf, type Run } from './flags.ts';

/** Returns the only way to write to stdout. What a script prints goes to stderr, or it would break the protocol. */
function reserveStdout(): Writable {
  const write = process.stdout.write.bind(process.stdout);
  process.stdout.write = process.stderr.write.bind(process.stderr);
  return new Writable({ write: (chunk: Buffer, _encoding, done) => void write(chunk, done) });
}

/** `gen lsp` */
export const run: Run = (_, flags) => {
  const scripts = flags.scripts === true;
  startLanguageServer(process.stdin, reserveStdout(), (site) => ({ ...loadOptionsOf(site, flags), scripts }));
  return new Promise(() => {});
};
