import { posix } from 'node:path';
import { extensionOf } from '../../../base/locations.ts';
import { decodePath, isExternal } from '../../../base/url-paths.ts';
import { textOfHtml } from '../../../markdown/html/html-text.ts';
import { type ListedLink, parseLinkList } from '../../../markdown/link-list.ts';
import type { MenuLink } from '../../old-site.ts';
import { cleanFolder, stemOf } from '../../paths.ts';
import type { Project } from '../../project.ts';
import type { Settings } from '../../settings.ts';

/** How a MkDocs site lists its pages. */
export interface NavSettings {
  docs: string;
  /** Whether a section takes its index page as its own. */
  hasSectionPages: boolean;
  /** The name of the Markdown file that the plugin literate-nav reads in each folder. */
  navFile: string | undefined;
}

const PAGES_FILE = /^\.(?:pages|nav\.ya?ml)$/;

function isIndex({ target = '', children = [] }: MenuLink): boolean {
  return children.length === 0 && extensionOf(target) === '.md' && /^(?:index|README)$/.test(stemOf(target));
}

/** The plugin files, at or below a folder, that arrange it in a way that has no equivalent in `nav`. */
export function unreadNavFiles(project: Project, folder: string): string[] {
  const path = project.find(PAGES_FILE, folder);
  const hasOtherKeys = project
    .read(path)
    .keys()
    .some((key) => !['nav', 'arrange', 'title'].includes(key));
  const inner = project.list(folder).flatMap((name) => unreadNavFiles(project, `${folder}/${name}`));
  return path !== undefined && hasOtherKeys ? [project.labelOf(path), ...inner] : inner;
}

/** Reads `nav`, and the files with which awesome-pages, awesome-nav and literate-nav arrange a folder. */
export function navReader(
  project: Project,
  { docs, hasSectionPages, navFile }: NavSettings,
): (nav: Settings) => MenuLink[] {
  const subfoldersOf = (folder: string): string[] =>
    project.list(folder).flatMap((name) => (project.list(`${folder}/${name}`).length > 0 ? `${folder}/${name}` : []));
  const hasNavFile = (folder: string): boolean =>
    project.list(folder).some((name) => name === navFile || PAGES_FILE.test(name)) ||
    subfoldersOf(folder).some(hasNavFile);
  const pagesFileOf = (folder: string): Settings => project.read(project.find(PAGES_FILE, folder));

  const sectionOf = (title: string | undefined, children: MenuLink[]): MenuLink => {
    const index = hasSectionPages ? children.find(isIndex) : undefined;
    return { title, target: index?.target, children: children.filter((child) => child !== index) };
  };

  const linkOf = (folder: string, title: string | undefined, typed: string): MenuLink => {
    if (isExternal(typed) || typed.startsWith('/')) return { title, target: typed };
    if (/^\.\.\.|\*/.test(typed))
      return { title, target: posix.join(folder, /^[\w/-]+\/(?=\*)/.exec(typed)?.[0] ?? '', '*') };
    const path = cleanFolder(posix.join(folder, typed));
    // A folder that lists itself or its parent would never end.
    if (!path.startsWith(`${folder}/`) || !hasNavFile(path)) return { title, target: path };
    const children = linksIn(path).filter((link) => !(isIndex(link) && link.title === undefined));
    return { title: title ?? pagesFileOf(path).text('title'), target: path, children };
  };

  const fromYaml = (folder: string, nav: Settings): MenuLink[] =>
    nav.items().flatMap((item) => {
      const typed = item.text();
      if (typed !== undefined) return linkOf(folder, undefined, typed);
      return item.entries().map(([typedTitle, inner]) => {
        // MkDocs prints a label as HTML.
        const title = textOfHtml(typedTitle.replace(/&nbsp;?/g, ' ')) || undefined;
        const target = inner.text();
        return target === undefined ? sectionOf(title, fromYaml(folder, inner)) : linkOf(folder, title, target);
      });
    });

  const fromMarkdown = (folder: string, links: readonly ListedLink[]): MenuLink[] =>
    links.map(({ label, url, children }) => {
      if (url === null && label.includes('*')) return linkOf(folder, undefined, label);
      const inner = fromMarkdown(folder, children);
      if (url === null) return sectionOf(label, inner);
      const link = linkOf(folder, label, decodePath(url));
      return { ...link, children: [...(link.children ?? []), ...inner] };
    });

  /** A folder that has a file of its own must be listed by name, since `folder/*` cannot arrange it. */
  const withArrangedFolders = (folder: string, links: MenuLink[]): MenuLink[] => {
    const isListed = (path: string, list: readonly MenuLink[] = []): boolean =>
      list.some(({ target, children }) => target === path || isListed(path, children));
    const arranged = subfoldersOf(folder).filter((path) => hasNavFile(path) && !isListed(path, links));
    return links.flatMap((link) =>
      link.target === `${folder}/*` && link.title === undefined
        ? [link, ...arranged.map((path) => linkOf(folder, undefined, posix.relative(folder, path)))]
        : link,
    );
  };

  function linksIn(folder: string): MenuLink[] {
    const markdown = navFile === undefined ? '' : project.text(`${folder}/${navFile}`);
    const file = pagesFileOf(folder);
    const listed = [
      ...fromYaml(folder, file.key(file.has('nav') ? 'nav' : 'arrange')),
      ...fromMarkdown(folder, parseLinkList(markdown)),
    ];
    return withArrangedFolders(folder, listed.length > 0 ? listed : [{ target: `${folder}/*` }]);
  }

  return (nav) => {
    const listed = withArrangedFolders(docs, fromYaml(docs, nav));
    return listed.length > 0 || !hasNavFile(docs) ? listed : linksIn(docs);
  };
}
