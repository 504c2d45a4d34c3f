import { readFileSync } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { join } from 'node:path';
import { lazy } from '../../base/collections.ts';
import { hashOf } from '../../base/hash.ts';
import { PACKAGE_FOLDER } from '../../base/package.ts';
import { bytesOf, isSourceFile } from '../../features/route.ts';
import { escapeHtml } from '../../markdown/html/html-text.ts';
import { isNamedByHash } from '../../publish/asset-routes.ts';
import { statsOf } from '../../source/files/read.ts';
import { parseRequestTarget } from '../requests.ts';
import type { LiveSite } from './live-site.ts';
import { type Changes, CLIENT_PATH } from './protocol.ts';
import { type Reply, replyTo } from './replies.ts';

/** The script of `client/live.ts`. */
export const clientScript = lazy(() => readFileSync(join(PACKAGE_FOLDER, 'lib', 'inspector', 'live.js'), 'utf8'));

/** A page with the client script. It carries the version that it was rendered from, so that it cannot miss one. */
export function withClient({ file, content, pageStatus }: Reply, version: number, hasInspector: boolean): Buffer {
  const inspector = hasInspector ? ` data-inspector="${escapeHtml(file)}"` : '';
  const script = `<script src="${CLIENT_PATH}" data-version="${version}"${inspector} data-status="${pageStatus}"></script>`;
  const page = bytesOf(content);
  const bodyEnd = page.lastIndexOf('</body>');
  const position = bodyEnd < 0 ? page.length : bodyEnd;
  return Buffer.concat([page.subarray(0, position), Buffer.from(script), page.subarray(position)]);
}

/** Equal for replies that a browser need not tell apart. A page stays the same if only a stylesheet's hash differs. */
function fingerprintOf({ status, file, content, pageStatus }: Reply): string {
  if (isSourceFile(content)) {
    const { size, mtimeMs, ctimeMs } = statsOf(content.location) ?? {};
    return `${content.location} ${size} ${mtimeMs} ${ctimeMs}`;
  }
  const bytes = bytesOf(content);
  const compared = file.endsWith('.html') ? bytes.toString('latin1').replace(/(?<=\.css)\?v=\w+/g, '') : bytes;
  return `${status} ${pageStatus} ${hashOf(compared)}`;
}

/** Notifies browsers of each new version of the site, and tells them which of their files it has changed. */
export class LiveReload {
  readonly #listeners = new Set<ServerResponse>();
  // Starting at the current time also reloads the pages that an earlier process served.
  readonly #firstVersion = Date.now();
  #version = this.#firstVersion;
  /** By the path of each URL that has been served. */
  readonly #served = new Map<string, { fingerprint: string; changedAt: number; seenAt: number }>();

  get version(): number {
    return this.#version;
  }

  #send(response: ServerResponse): void {
    response.write(`retry: 500\ndata: ${this.#version}\n\n`);
  }

  /** Keeps a response open as a stream of events. */
  subscribe(response: ServerResponse): void {
    response.writeHead(200, { 'Content-Type': 'text/event-stream', 'Cache-Control': 'no-store' });
    this.#listeners.add(response.on('close', () => this.#listeners.delete(response)));
    this.#send(response);
  }

  announce(): void {
    this.#version++;
    for (const listener of this.#listeners) this.#send(listener);
  }

  /** Remembers what a path led to in a version of the site. */
  noteReply(path: string, reply: Reply | { location: string }, version: number): void {
    const last = this.#served.get(path);
    // A slow reply from an older version says nothing about the current one.
    if (last && last.seenAt >= version) return;
    const fingerprint = 'location' in reply ? reply.location : fingerprintOf(reply);
    const changedAt = !last ? this.#firstVersion : last.fingerprint === fingerprint ? last.changedAt : version;
    this.#served.set(path, { fingerprint, changedAt, seenAt: version });
  }

  /** Renders again those of some paths that were served from an older version, and says when each last changed. */
  async changesOf(paths: readonly string[], site: LiveSite): Promise<Changes> {
    const loaded = await site.current();
    const { version } = this;
    let usesSearch = false;
    for (const path of paths) {
      const target = parseRequestTarget({ url: path }, loaded.basePath);
      const file = target.file ?? '';
      if (loaded.snapshot?.routes.folders.has(file)) usesSearch = true;
      else if ((this.#served.get(path)?.seenAt ?? version) < version && !isNamedByHash(file))
        this.noteReply(path, await replyTo(target, loaded, site), version);
    }
    return { changedAt: paths.map((path) => this.#served.get(path)?.changedAt ?? this.#firstVersion), usesSearch };
  }
}
