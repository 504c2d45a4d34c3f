import { lazyLibrary } from '../../base/libraries.ts';
import { failure, NOWHERE } from '../../base/problems.ts';

const childProcess = lazyLibrary<typeof import('node:child_process')>('node:child_process');

/** Opens a file in the user's editor, and waits until the editor exits. */
export function edit(location: string): void {
  const editor = process.env.VISUAL || process.env.EDITOR;
  if (!editor) {
    const message = 'the file was created, but no editor is set. Set EDITOR, for example: export EDITOR="code --wait".';
    throw failure('editor-failed', NOWHERE, message);
  }
  // The editor may include flags, so it runs in a shell. The path is passed in a variable, to avoid injection.
  const file = process.platform === 'win32' ? '"%GEN_POST%"' : '"$GEN_POST"';
  const env = { ...process.env, GEN_POST: location };
  const { status } = childProcess().spawnSync(`${editor} ${file}`, { shell: true, stdio: 'inherit', env });
  if (status === 0) return;
  const message = `the file was created, but the editor "${editor}" failed. Check the environment variables VISUAL and EDITOR.`;
  throw failure('editor-failed', NOWHERE, message);
}
