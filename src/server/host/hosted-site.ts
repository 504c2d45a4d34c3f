import type { IncomingMessage, ServerResponse } from 'node:http';
import { RESIZED_FOLDER } from '../../assets/images.ts';
import { fileNameOf } from '../../base/locations.ts';
import { notFoundFilesFor, parseRequestTarget, redirectFor } from '../requests.ts';
import { sendRedirect, sendText } from '../responses.ts';
import type { RenderedSite } from './rendered-site.ts';
import { Resource } from './resource.ts';

/** One complete snapshot in memory. Each request is answered from a single snapshot. */
export class HostedSite {
  readonly #resources = new Map<string, Resource>();
  readonly #basePath: string;

  constructor({ files, slabs, basePath }: RenderedSite, earlier: HostedSite | null) {
    this.#basePath = basePath;
    for (const { file, slab, start, length, hash, version } of files) {
      const bytes = Buffer.from(slabs[slab] as ArrayBuffer, start, length);
      const previous = earlier ? earlier.#resources.get(file) : undefined;
      // Request paths are normalized to NFC.
      this.#resources.set(file.normalize('NFC'), new Resource(file, bytes, hash, version, previous));
    }
  }

  /** A copy of each resized image, by name. */
  images(): Map<string, Uint8Array> {
    const resized = [...this.#resources].filter(([file]) => `/${file}`.startsWith(RESIZED_FOLDER));
    return new Map(resized.map(([file, { bytes }]) => [fileNameOf(file), new Uint8Array(bytes)]));
  }

  answer(request: IncomingMessage, response: ServerResponse): void {
    const wanted = parseRequestTarget(request, this.#basePath);
    const resource = wanted.file === null ? undefined : this.#resources.get(wanted.file);
    if (resource) {
      resource.send(request, response, 200, wanted.query);
      return;
    }
    const notFound = notFoundFilesFor(wanted)
      .map((file) => this.#resources.get(file))
      .find(Boolean);
    redirectFor(wanted, this.#basePath, (file) => this.#resources.has(file))
      .then((location) => {
        if (location !== null) sendRedirect(response, location);
        else if (notFound) notFound.send(request, response, 404, '');
        else sendText(response, 404, 'Not found.\n');
      })
      .catch(() => response.destroy());
  }
}
