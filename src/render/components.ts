import { getOrInsert } from '../base/collections.ts';
import type { ThemeFiles } from '../theme/theme-files.ts';
import type { Components } from '../tree/core/records.ts';
import type { Tree } from '../tree/core/tree.ts';
import { Renderer } from './renderer.ts';

const renderers = new WeakMap<Tree, Renderer>();

/** The one renderer of a snapshot, in all its languages. Pages and components share it, so that an asset counts as used by either. */
export function rendererOf(tree: Tree, theme: ThemeFiles): Renderer {
  return getOrInsert(renderers, tree.first, () => new Renderer(tree.first, theme));
}

/** A theme's components, as a tree calls them. */
export function componentsOf(theme: ThemeFiles): Components {
  const kinds = [...theme.components].map(([name, { source, isBuiltIn }]) => {
    const code = source.replace(/\{\{!--[\s\S]*?--\}\}|\{\{![^}]*\}\}/g, '');
    const needsBody = /@(?:body|source)\b/.test(code) && !/(?:#if|#unless|\bor)\s[^}]*@(?:body|source)\b/.test(code);
    // An include may print it too.
    return [name, { usesBody: /@body\b|\{\{~?#?>/.test(code), needsBody, isBuiltIn }] as const;
  });
  return {
    kinds: new Map(kinds),
    render: (page, name, values, warn) => rendererOf(page.tree, theme).renderCall(page, name, values, warn),
  };
}
