#!/usr/bin/env node
import { main } from './main.ts';
import { finish } from './terminal.ts';

let isDone = false;

// A script that awaits what never comes leaves Node with nothing to do, and it would end as if all were well.
process.once('beforeExit', () => {
  if (isDone) return;
  process.stderr.write('gen: a script or helpers.js waits for something that never happens. Look at what it awaits.\n');
  process.exitCode = 1;
});

main(process.argv.slice(2)).then((code) => {
  isDone = true;
  finish(code);
});
