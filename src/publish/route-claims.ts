import { getOrInsert } from '../base/collections.ts';
import { folderOf } from '../base/locations.ts';
import type { Place, Problems } from '../base/problems.ts';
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
  const { path, line } = route.place();
  const page = route instanceof PageRoute && route.number > 1 ? `page ${route.number} of ` : '';
  return `${page}${path}${line === null ? '' : `:${line}`}`;
}

/** A tag is mended in a page that has it. */
function placeOfSource(route: Route): Place {
  const tagged = route instanceof PageRoute && route.entry.type === 'tag' ? route.entry.children[0] : undefined;
  return tagged?.placeOfKey(route instanceof PageRoute ? (route.entry.taxonomy ?? 'tags') : 'tags') ?? route.place();
}

/** A directory with no page of its own leaves its URL to a file that is written for it, such as an `index.html`. */
function isVacant(route: Route): boolean {
  return route instanceof PageRoute && route.number === 1 && !route.entry.page;
}

/** Gives each file of the output to one route, and reports the routes that cannot both be published. */
export class RouteClaims {
  readonly routes = new Map<string, Route>();
  readonly #problems: Problems;

  constructor(problems: Problems) {
    this.#problems = problems;
  }

  /** Adds a route, and tells whether it holds its file. Fallbacks must come after all other routes. */
  claim(route: Route): boolean {
    const { file } = route;
    const holder = this.routes.get(file);
    if (!holder || (isVacant(holder) && !route.isFallback && !route.isRedirect && !(route instanceof PageRoute))) {
      this.routes.set(file, route);
      return true;
    }
    if (route.isFallback) {
      if (
        route instanceof PageRoute &&
        holder instanceof PageRoute &&
        holder.entry.facts.isPost &&
        !namesOwnUrl(holder.entry)
      ) {
        const message = `this post takes the place of gen's own page at ${urlOfFile(file)}. Rename it, or give it that URL as its permalink if this is meant.`;
        this.#problems.hint('replaced-page', holder.place(), message);
      }
      return false;
    }
    if (route.isRedirect) {
      // It serves for as long as that page is left out.
      if (holder instanceof PageRoute && holder.entry.facts.isDraft) return false;
      this.#problems.warn(
        'redirect-conflict',
        route.place(),
        `the old URL ${urlOfFile(file)} is taken by ${nameOf(holder)}, so it does not redirect here. Remove it.`,
      );
      return false;
    }
    const message = `${urlOfFile(file)} is the URL of both ${nameOf(route)} and ${nameOf(holder)}. Rename one, or give it another slug or permalink.`;
    this.#problems.error('url-conflict', route.place(), message);
    return false;
  }

  #checkName(route: Route): void {
    const { file } = route;
    if (file === MANIFEST_NAME || file.startsWith(`${MANIFEST_NAME}/`) || file.startsWith(WORK_FOLDER_PREFIX)) {
      this.#problems.error(
        'invalid-url',
        route.place(),
        `/${file} is a name that gen needs for itself. Rename or remove it.`,
      );
    } else if (
      file.length * 3 > MAX_NAME_BYTES &&
      file.split('/').some((name) => Buffer.byteLength(name) > MAX_NAME_BYTES)
    ) {
      this.#problems.error(
        'invalid-url',
        route.place(),
        `a part of its URL is over ${MAX_NAME_BYTES} bytes, too long for a file. Give it a shorter slug.`,
      );
    } else if (NOT_ON_WINDOWS.test(file)) {
      const message = `${urlOfFile(file)} has a name that Windows cannot hold, so the site cannot be built or checked out there. Rename it, or give it another slug.`;
      this.#problems.hint('unportable-name', placeOfSource(route), message);
    }
  }

  /** Reports the routes that a disk cannot hold side by side. */
  checkAgainstDisks(): void {
    const byLowerCase = new Map<string, Route>();
    const folders = new Map<string, string>();
    for (const route of this.routes.values()) {
      const { file } = route;
      this.#checkName(route);
      const lower = file.toLowerCase();
      const twin = lower === file ? undefined : (this.routes.get(lower) ?? byLowerCase.get(lower));
      if (lower !== file) byLowerCase.set(lower, route);
      if (twin) {
        const message = `${urlOfFile(file)} differs only in case from ${urlOfFile(twin.file)} (${nameOf(twin)}), and on macOS and Windows one replaces the other. Rename one.`;
        this.#problems.warn('unportable-name', route.place(), message);
      }
      for (let folder = folderOf(file); folder !== ''; folder = folderOf(folder)) {
        const other = getOrInsert(folders, folder.toLowerCase(), () => folder);
        if (other !== folder && !twin) {
          const message = `the folder /${folder}/ differs only in case from /${other}/. On macOS and Windows they become one, and links into the other break at the host. Rename one.`;
          this.#problems.add({ code: 'unportable-name', severity: 'hint', ...route.place(), message }, message);
        }
        const blocker = this.routes.get(folder);
        if (blocker?.isFallback) this.routes.delete(folder);
        else if (blocker && route.isFallback) this.routes.delete(file);
        else if (blocker) {
          this.#problems.error(
            'url-conflict',
            route.place(),
            `${urlOfFile(file)} needs a folder where ${nameOf(blocker)} is the file /${folder}. Rename one.`,
          );
        }
      }
    }
  }
}
