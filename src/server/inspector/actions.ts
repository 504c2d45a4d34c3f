import { readFileSync } from 'node:fs';
import { writeNew } from '../../source/files/new-files.ts';
import type { LoadResult } from '../preview/live-site.ts';
import type { ActionAnswer } from './answers.ts';
import { openInEditor } from './open-editor.ts';
import { SourceFiles } from './source-files.ts';

/** Opens a source file in the editor, or ejects a template and opens the copy. Null if there is no such action. */
export async function runAction(
  name: string,
  params: URLSearchParams,
  { snapshot }: LoadResult,
): Promise<ActionAnswer | null> {
  if (name !== 'open' && name !== 'eject') return null;
  const [path, files] = [params.get('path') ?? '', snapshot && new SourceFiles(snapshot)];
  const line = Number(/^[1-9]\d{0,8}$/.exec(params.get('line') ?? '')?.[0] ?? 1);
  if (name === 'open') {
    const location = files?.locationOf(path);
    if (!location) return { isDone: false, message: `${path} is not a source file of this site or its theme.` };
    const failure = await openInEditor(location, line);
    return { isDone: failure === null, message: failure ?? `Opened ${path}.` };
  }
  const ejection = files?.ejectionOf(path);
  if (!ejection) return { isDone: false, message: `${path} is not a template that can be ejected.` };
  const { from, to, label } = ejection;
  if (!writeNew(to, readFileSync(from)))
    return { isDone: false, message: `${label} already exists, and was not changed.` };
  return { isDone: true, message: `Copied the template to ${label}. ${(await openInEditor(to, line)) ?? ''}`.trim() };
}
