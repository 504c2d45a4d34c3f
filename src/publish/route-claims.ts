import { getOrInsert } from '../base/collections.ts';
import { folderOf } from '../base/locations.ts';
import { formatPlace, type Place, type Problems } from '../base/problems.ts';
import type { Route } from '../features/route.ts';
import { MANIFEST_NAME, WORK_FOLDER_PREFIX } from '../source/files/listing.ts';
import { namesOwnUrl } from '../tree/building/slugs.ts';
import { PageRoute } from './page-route.ts';

const MAX_NAME_BYTES = 255;
const NOT_ON_WINDOWS = /[<>:"|?*\\]|[. ](?:\/|$)|(?:^|\/)(?:con|prn|aux|nul|com\d|lpt\d)(?:[./]|$)/i;

/** The path that an output file is served at: `/blog/` for `blog/index.html`. */
export function urlOfFile(file: string): string {
  return `/${file.replace(/(?<=^|\/)index\.html$/, '')}`;
}

function nameOf(route: Route): string {
  const page = route instanceof PageRoute && route.number > 1 ? `page ${route.number} of ` : '';
  return page + formatPlace(route.place());
}

/** A tag has no file, so its problems are reported at a page that uses it. */
function placeOfSource(route: Route): Place {
  const { entry } = route;
  const tagged = entry?.type === 'tag' ? entry.children[0] : undefined;
  return tagged?.placeOfKey(entry?.taxonomy ?? 'tags') ?? route.place();
}

/** A directory with no index page yields its URL to a copied file, such as an `index.html`. */
function isDirWithoutIndex(route: Route): boolean {
  return route instanceof PageRoute && route.number === 1 && !route.entry.page;
}

function hasTooLongName(file: string): boolean {
  return file.length * 3 > MAX_NAME_BYTES && file.split('/').some((name) => Buffer.byteLength(name) > MAX_NAME_BYTES);
}

/** Assigns each output file to one route, and reports conflicts. */
export class RouteClaims {
  readonly routes = new Map<string, Route>();
  readonly #problems: Problems;
  /** By a path in lower case: a route that is in that folder, or whose file has capitals. */
  readonly #nearRoutes = new Map<string, Route>();

  constructor(problems: Problems) {
    this.#problems = problems;
  }

  /** Adds a route, and returns whether it got its file. Fallbacks must be claimed after all other routes. */
  claim(route: Route): boolean {
    const { file } = route;
    const owner = this.routes.get(file);
    if (!owner || (isDirWithoutIndex(owner) && !route.isFallback && !route.isRedirect && !route.entry)) {
      this.routes.set(file, route);
      return true;
    }
    if (route.isFallback) {
      if (route.entry && owner.entry?.facts.isPost && !namesOwnUrl(owner.entry)) {
        const message = `this post replaces the generated page at ${urlOfFile(file)}. Rename the post. If you meant to replace the page, set that URL as the post's permalink.`;
        this.#problems.hint('replaced-page', owner.place(), message);
      }
      return false;
    }
    if (route.isRedirect) {
      // The redirect works in a build, where the draft is left out.
      if (owner.entry?.facts.isDraft) return false;
      const message = `the old URL ${urlOfFile(file)} is taken by ${nameOf(owner)}, so it does not redirect. Remove the redirect.`;
      this.#problems.warn('redirect-conflict', route.place(), message);
      return false;
    }
    if (route.isCopy && owner.isCopy) {
      const message = `this file is not published because ${nameOf(owner)} has the same URL, ${urlOfFile(file)}. Remove or rename one of the files.`;
      this.#problems.warn('url-conflict', route.place(), message);
      return false;
    }
    // A build leaves a draft out, so it must not stop the preview either.
    const [draft, other] = route.entry?.facts.isDraft ? [route, owner] : [owner, route];
    if (draft.entry?.facts.isDraft) {
      const message = `this draft is not shown because ${nameOf(other)} has the same URL, ${urlOfFile(file)}. Give the draft another slug or permalink.`;
      this.#problems.warn('url-conflict', draft.place(), message);
      this.routes.set(file, other);
      return other === route;
    }
    const message = `${urlOfFile(file)} is the URL of both ${nameOf(route)} and ${nameOf(owner)}. Rename one of them, or give it another slug or permalink.`;
    this.#problems.error('url-conflict', route.place(), message);
    return false;
  }

  /** After `checkAgainstDisks`: the route that a further file would collide with on some file system. */
  obstacleTo(file: string): Route | undefined {
    const lower = file.toLowerCase();
    return this.routes.get(file) ?? this.routes.get(lower) ?? this.#nearRoutes.get(lower);
  }

  #checkName(route: Route): void {
    const { file } = route;
    if (file === MANIFEST_NAME || file.startsWith(`${MANIFEST_NAME}/`) || file.startsWith(WORK_FOLDER_PREFIX)) {
      const message = `/${file} is a name reserved by gen. Rename or remove the file.`;
      this.#problems.error('invalid-url', route.place(), message);
    } else if (hasTooLongName(file)) {
      const message = `a segment of the URL is over ${MAX_NAME_BYTES} bytes, which is too long for a file name. Use a shorter slug.`;
      this.#problems.error('invalid-url', route.place(), message);
    } else if (NOT_ON_WINDOWS.test(file)) {
      const message = `${urlOfFile(file)} has a name that Windows does not allow, so the site cannot be built or checked out on Windows. Rename the file, or give it another slug.`;
      this.#problems.hint('unportable-name', placeOfSource(route), message);
    }
  }

  /** Reports names that some file system rejects, or that collide with each other on it. */
  checkAgainstDisks(): void {
    const byLowerCase = new Map<string, Route>();
    const folders = new Map<string, string>();
    for (const route of this.routes.values()) {
      const { file } = route;
      this.#checkName(route);
      const lower = file.toLowerCase();
      const caseTwin = lower === file ? undefined : (this.routes.get(lower) ?? byLowerCase.get(lower));
      if (lower !== file) for (const routes of [byLowerCase, this.#nearRoutes]) routes.set(lower, route);
      if (caseTwin) {
        const message = `${urlOfFile(file)} differs only in case from ${urlOfFile(caseTwin.file)} (${nameOf(caseTwin)}). On macOS and Windows, one file overwrites the other. Rename one of them.`;
        this.#problems.warn('unportable-name', route.place(), message);
      }
      for (let folder = folderOf(file); folder !== ''; folder = folderOf(folder)) {
        const other = getOrInsert(folders, lower === file ? folder : folder.toLowerCase(), () => folder);
        if (folder.includes('.')) this.#nearRoutes.set(folder.toLowerCase(), route);
        if (other !== folder && !caseTwin) {
          const message = `the folder /${folder}/ differs only in case from /${other}/. On macOS and Windows the two folders are merged, so some links break on a case-sensitive web server. Rename one of the folders.`;
          this.#problems.add({ code: 'unportable-name', severity: 'hint', ...route.place(), message }, message);
        }
        const blocker = this.routes.get(folder);
        if (blocker?.isFallback) this.routes.delete(folder);
        else if (blocker && route.isFallback) this.routes.delete(file);
        else if (blocker) {
          const message = `${urlOfFile(file)} needs /${folder} to be a folder, but ${nameOf(blocker)} is published there as a file. Rename one of them.`;
          this.#problems.error('url-conflict', route.place(), message);
        }
      }
    }
  }
}
