import { type ChildProcess, spawn } from 'node:child_process';
import { basename } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { lazyLibrary } from '../../base/libraries.ts';
import { statsOf } from '../../source/files/read.ts';

const launchEditor = lazyLibrary<typeof import('launch-editor')>('launch-editor');
const guessEditor = lazyLibrary<(command?: string) => [string | null, ...string[]]>('launch-editor/guess');

/** Editors that take over the terminal, and take a line as `+12`. */
const IN_TERMINAL = /^(?:n?vim?|nano|pico|emacs|micro|hx|helix|kak|joe|ne|mg)(?:\.exe)?$/;
/** An editor that cannot be started fails within this many milliseconds. One that works may never exit. */
const START_TIME = 400;
const REMEDY = `Set LAUNCH_EDITOR to your editor's command, such as "code", and restart gen.`;

let inTerminal: ChildProcess | null = null;

/** The library would kill an editor that is still open in the terminal, with its unsaved text. */
function openInTerminal(
  [editor, ...flags]: string[],
  location: string,
  line: number,
  fail: (cause: string) => void,
): void {
  if (inTerminal) fail(`"${editor}" is still open in the terminal that runs gen. Close it first.`);
  else if (!process.stdin.isTTY) fail(`"${editor}" needs a terminal, but gen is not running in a terminal. ${REMEDY}`);
  else {
    inTerminal = spawn(editor as string, [...flags, `+${line}`, location], { stdio: 'inherit' })
      .on('error', () => fail(`The editor "${editor}" could not be started. ${REMEDY}`))
      .on('close', () => {
        inTerminal = null;
      });
  }
}

/** A command is split like a shell's, so a path that may have spaces or backslashes gets quotes. */
function asCommand(value: string | undefined): string | undefined {
  return value && statsOf(value)?.isFile() ? `'${value}'` : value || undefined;
}

/** Opens a file at a line in the user's editor. Returns why that failed, or null. */
export function openInEditor(location: string, line: number): Promise<string | null> {
  const { LAUNCH_EDITOR, VISUAL, EDITOR } = process.env;
  const [chosen, configured] = [asCommand(LAUNCH_EDITOR), asCommand(VISUAL || EDITOR)];
  // Many systems set EDITOR to a terminal editor, so an editor that is running comes before that.
  const isInTerminal = configured !== undefined && IN_TERMINAL.test(basename(guessEditor()(configured)[0] ?? ''));
  const command = chosen ?? (isInTerminal ? undefined : configured);
  const guessed = guessEditor()(command);
  // The library's last resort is the variable as it is, with its arguments.
  const [editor, ...flags] = guessed[0] === (VISUAL || EDITOR) ? guessEditor()(command ?? configured) : guessed;
  return new Promise((resolve) => {
    if (!editor) resolve(`No editor was found. ${REMEDY}`);
    else if (IN_TERMINAL.test(basename(editor))) openInTerminal([editor, ...flags], location, line, resolve);
    else launchEditor()(`${location}:${line}`, command, () => resolve(`The editor "${editor}" failed. ${REMEDY}`));
    void sleep(START_TIME).then(() => resolve(null));
  });
}
