import { messageOf } from '../base/problems.ts';
import { scriptInStack } from '../source/modules/modules.ts';
import { main } from './main.ts';
import { finish, printError } from './terminal.ts';

let isDone = false;

// If a script awaits a promise that never resolves, the event loop empties and Node would exit with 0.
process.once('beforeExit', () => {
  if (isDone) return;
  process.stderr.write(
    'gen: a script or helpers.js awaits a promise that never resolves. Check its "await" expressions.\n',
  );
  process.exitCode = 1;
});

// Work that a script did not await can fail at any time. Watching commands keep running, and the others exit.
process.on('uncaughtException', (thrown) => {
  const source = scriptInStack(thrown) ?? 'gen';
  printError(`${source}: ${messageOf(thrown)}. If the error comes from an async call in a script, await that call.`);
  if (!process.argv.slice(2).some((word) => ['serve', 's', 'lsp', '--watch', '-w'].includes(word))) process.exit(1);
});

main(process.argv.slice(2)).then((code) => {
  isDone = true;
  finish(code);
});
