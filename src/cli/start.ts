import { messageOf } from '../base/problems.ts';
import { scriptInStack } from '../source/modules/modules.ts';
import { main } from './main.ts';
import { finish, printError } from './terminal.ts';

let isDone = false;

// A script that awaits what never comes leaves Node with nothing to do, and it would end as if all were well.
process.once('beforeExit', () => {
  if (isDone) return;
  process.stderr.write('gen: a script or helpers.js waits for something that never happens. Look at what it awaits.\n');
  process.exitCode = 1;
});

// What a script started and did not await can fail at any time. A command that watches goes on, and any other command ends.
process.on('uncaughtException', (thrown) => {
  printError(
    `${scriptInStack(thrown) ?? 'gen'}: ${messageOf(thrown)}. If a script started this, make it await the result.`,
  );
  if (!process.argv.slice(2).some((word) => ['serve', 's', '--watch', '-w'].includes(word))) process.exit(1);
});

main(process.argv.slice(2)).then((code) => {
  isDone = true;
  finish(code);
});
