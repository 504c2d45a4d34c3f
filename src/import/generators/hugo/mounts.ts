import { cleanFolder, isInside, subpath } from '../../paths.ts';
import type { Settings } from '../../settings.ts';
import type { HugoLanguage } from './config.ts';
import { isIncluded, languageGlobsOf, matchesGlob } from './targets.ts';

/** A folder or file of the project, at a path in Hugo's `content` or `static`. */
export interface Mount {
  source: string;
  /** Its path below `content` or `static`. */
  target: string;
  /** The language of its pages. Null if that is disabled. */
  language: HugoLanguage | null;
  /** Whether it has a file of the project, which its filters may exclude. */
  has(path: string): boolean;
}

function filterOf(mount: Settings, source: string): Mount['has'] {
  const globs = [
    ...mount.texts('excludeFiles').map((glob) => `! ${glob}`),
    ...mount.texts('includeFiles'),
    ...mount.texts('files'),
  ];
  return (path) => {
    const inner = subpath(source, path);
    const names = inner?.split('/') ?? [];
    // Hugo only looks into a folder that passes the filter too. A glob that includes a file includes its folders.
    const passes = (length: number): boolean =>
      isIncluded(globs, (glob, excludes) => {
        const parts = glob.replace(/^\//, '').split('/');
        const lengths = excludes || length === names.length ? [parts.length] : parts.map((_, index) => index + 1);
        return lengths.some((each) => matchesGlob(parts.slice(0, each).join('/'), names.slice(0, length).join('/')));
      });
    return inner === '' || (inner !== null && names.every((_, index) => passes(index + 1)));
  };
}

/** The mounts for `content` or `static`. Without any, they are the folders in `contentDir` or `staticDir`. */
export function mountsOf(site: Settings, languages: readonly HugoLanguage[], root: 'content' | 'static'): Mount[] {
  const listed = site.items('module.mounts').flatMap((mount) => {
    const [source, target] = [
      cleanFolder(mount.text('source') ?? '.'),
      subpath(root, cleanFolder(mount.text('target') ?? '')),
    ];
    const language = languages.find(({ key }) => isIncluded(languageGlobsOf(mount), (glob) => matchesGlob(glob, key)));
    return target === null ? [] : { source, target, language: language ?? null, has: filterOf(mount, source) };
  });
  if (listed.length > 0) return listed;
  const byFolder = new Map<string, HugoLanguage>();
  for (const language of languages.toReversed())
    for (const folder of language.settings.texts(`${root}Dir`, [root])) byFolder.set(cleanFolder(folder), language);
  return [...byFolder]
    .reverse()
    .map(([source, language]) => ({ source, target: '', language, has: (path) => isInside(source, path) }));
}
