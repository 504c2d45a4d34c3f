import { failure, messageOf, NOWHERE, type Problem, SiteError } from '../../base/problems.ts';
import type { Content } from '../../features/route.ts';
import { Cancelled } from '../../publish/feature-folders.ts';
import type { Snapshot } from '../../publish/snapshot.ts';
import { notFoundFilesFor, type RequestTarget, redirectFor } from '../requests.ts';
import { errorPage } from './error-page.ts';
import type { LiveSite, LoadResult } from './live-site.ts';
import type { PageStatus } from './protocol.ts';

/** What the preview has at a URL. */
export interface Reply {
  status: number;
  /** The output file that it is. */
  file: string;
  content: Content;
  pageStatus: PageStatus;
}

function statusOf({ routes }: Snapshot, file: string): PageStatus {
  const facts = routes.routeAt(file)?.entry?.facts;
  return facts?.isDraft ? 'draft' : facts?.isFuture ? 'future' : 'published';
}

async function findIn(
  snapshot: Snapshot,
  target: RequestTarget,
  basePath: string,
): Promise<Reply | { location: string }> {
  const [{ routes }, { file }] = [snapshot, target];
  const content = file === null ? null : await routes.contentOf(file);
  if (file !== null && content !== null)
    return { status: 200, file, content, pageStatus: file.endsWith('.html') ? statusOf(snapshot, file) : 'published' };
  const location = await redirectFor(target, basePath, async (other) => (await routes.contentOf(other)) !== null);
  if (location !== null) return { location };
  for (const other of notFoundFilesFor(target)) {
    const page = await routes.contentOf(other);
    if (page !== null) return { status: 404, file: other, content: page, pageStatus: 'published' };
  }
  return { status: 404, file: '404.html', content: '', pageStatus: 'published' };
}

/** Renders what a URL leads to: a file, a redirect, the 404 page or an error page. New problems are reported. */
export async function replyTo(
  target: RequestTarget,
  { snapshot, errors, basePath }: LoadResult,
  site: LiveSite,
): Promise<Reply | { location: string }> {
  const failed = (found: readonly Problem[]): Reply => ({
    status: 500,
    file: 'error.html',
    content: errorPage(found, site.folder),
    pageStatus: 'error',
  });
  if (!snapshot || (errors.length > 0 && (target.file?.endsWith('.html') ?? true))) return failed(errors);
  const { routes, problems } = snapshot;
  const known = problems.size;
  try {
    return await findIn(snapshot, target, basePath);
  } catch (thrown) {
    // The site changed while its search index was being made.
    if (thrown instanceof Cancelled) return replyTo(target, await site.current(), site);
    const { problems: found } =
      thrown instanceof SiteError ? thrown : failure('internal-error', NOWHERE, messageOf(thrown));
    site.report(found);
    return failed(found);
  } finally {
    routes.effects.checkDeferredLinks();
    if (problems.size > known) site.report(problems.list);
  }
}
