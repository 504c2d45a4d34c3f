import { join } from 'node:path';
import type { AssetFile } from '../assets/jobs.ts';
import { readIfPossible } from '../source/files/read.ts';
import { BUILT_IN_THEME } from './theme-files.ts';

const IMPORT = /^@import "content\.css";\r?\n/;

function read(location = ''): string {
  return readIfPossible(location)?.toString() ?? '';
}

/** Inlines the `@import` of `content.css` at the top of `main.css`, so that a page needs one request and one hash. */
export function includeContentStyles(assets: Map<string, AssetFile>): void {
  const main = assets.get('main.css');
  const text = read(main?.file.location);
  if (!main || !IMPORT.test(text) || text.includes('@import', 1)) return;
  const builtIn = read(join(BUILT_IN_THEME.location, 'assets', 'content.css'));
  const content = assets.get('content.css');
  const own = content?.isBuiltIn ? builtIn : read(content?.file.location);
  // A site may have an unrelated `content.css`. An ejected copy is recognized by its opening comment.
  const isOverride = !main.isBuiltIn || own.startsWith(builtIn.slice(0, builtIn.indexOf('*/')));
  const bytes = Buffer.from(text.replace(IMPORT, () => `${isOverride ? own : builtIn}\n`));
  assets.set('main.css', { ...main, file: { ...main.file, bytes } });
}
