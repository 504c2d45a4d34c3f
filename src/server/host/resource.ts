import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { promisify } from 'node:util';
import { brotliCompress, constants, gzip } from 'node:zlib';
import isFresh from 'fresh';
import Negotiator from 'negotiator';
import { getOrInsert } from '../../base/collections.ts';
import { isNamedByHash } from '../../publish/asset-routes.ts';
import { contentTypeOf } from '../requests.ts';
import { rejectIfMatchFailure, sendBody } from '../responses.ts';

type Encoding = 'br' | 'gzip' | 'identity';

/** The body of a file in one encoding, with the headers that never change. */
interface Variant {
  body: Buffer;
  headers: OutgoingHttpHeaders & { ETag: string };
  /** All headers of a plain 200, in the form that Node writes fastest. */
  plain: string[];
}

const COMPRESSIBLE = /^text\/|json|xml|javascript|wasm|font\/[ot]tf/;
const MIN_COMPRESSED_SIZE = 256;
const CACHE_FOREVER = 'public, max-age=31536000, immutable';
const MAX_CACHED_HEADERS = 100;

const COMPRESSORS = {
  gzip: (bytes: Buffer) => promisify(gzip)(bytes, { level: 9 }),
  // The first request waits for this, and the highest quality takes fifty times as long to save a tenth.
  br: (bytes: Buffer) => promisify(brotliCompress)(bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: 6 } }),
};

const encodings = new Map<string, Encoding>();

function encodingFor(request: IncomingMessage): Encoding {
  const accepted = request.headers['accept-encoding'];
  if (accepted === undefined) return 'identity';
  if (encodings.size > MAX_CACHED_HEADERS) encodings.clear();
  return getOrInsert(encodings, accepted, () => {
    const preferred: Encoding[] = ['br', 'gzip', 'identity'];
    const negotiator = new Negotiator(request) as unknown as {
      encoding(available: string[], options: object): Encoding | undefined;
    };
    return negotiator.encoding(preferred, { preferred }) ?? 'identity';
  });
}

/** One file of a hosted site. Each encoding is compressed once, on first request. */
export class Resource {
  readonly hash: string;
  /** The compressed bodies. The next snapshot reuses them if the file is unchanged. */
  readonly compressed: Map<Encoding, Promise<Buffer>>;
  readonly #file: string;
  readonly bytes: Buffer;
  readonly #hashedQuery: string | null;
  readonly #type: string;
  readonly #isCompressible: boolean;
  readonly #variants: Partial<Record<Encoding, Variant>> = {};

  constructor(file: string, bytes: Buffer, hash: string, version: string | null, earlier: Resource | undefined) {
    this.hash = hash;
    this.compressed = earlier?.hash === hash ? earlier.compressed : new Map();
    this.#file = file;
    this.bytes = bytes;
    this.#hashedQuery = version === null ? null : `?v=${version}`;
    this.#type = contentTypeOf(file);
    this.#isCompressible = bytes.length >= MIN_COMPRESSED_SIZE && COMPRESSIBLE.test(this.#type);
  }

  #variantOf(encoding: Encoding, body: Buffer): Variant {
    const headers = {
      'Content-Type': this.#type,
      'Cache-Control': isNamedByHash(this.#file) ? CACHE_FOREVER : 'no-cache',
      'X-Content-Type-Options': 'nosniff',
      ETag: encoding === 'identity' ? `"${this.hash}"` : `"${this.hash}-${encoding}"`,
      ...(this.#isCompressible ? { Vary: 'Accept-Encoding' } : {}),
      ...(encoding === 'identity' ? {} : { 'Content-Encoding': encoding }),
    };
    const plain = Object.entries({ ...headers, 'Accept-Ranges': 'bytes', 'Content-Length': `${body.length}` }).flat();
    this.#variants[encoding] ??= { body, headers, plain };
    return this.#variants[encoding];
  }

  #sendVariant(
    request: IncomingMessage,
    response: ServerResponse,
    status: number,
    query: string,
    { body, headers, plain }: Variant,
  ): void {
    if (status === 200 && rejectIfMatchFailure(request, response, headers.ETag)) return;
    const isHashed = query === this.#hashedQuery;
    const isConditional = request.headers['if-none-match'] !== undefined;
    if (!isHashed && !isConditional && request.headers.range === undefined) {
      response.writeHead(status, plain).end(body);
      return;
    }
    const all = isHashed ? { ...headers, 'Cache-Control': CACHE_FOREVER } : headers;
    const conditions = { 'if-none-match': request.headers['if-none-match'] };
    if (status === 200 && isConditional && isFresh(conditions, { etag: headers.ETag })) {
      response.writeHead(304, all).end();
    } else sendBody(request, response, status, body, all);
  }

  send(request: IncomingMessage, response: ServerResponse, status: number, query: string): void {
    const encoding = this.#isCompressible && request.headers.range === undefined ? encodingFor(request) : 'identity';
    const send = (variant: Variant): void => this.#sendVariant(request, response, status, query, variant);
    const known = this.#variants[encoding];
    if (known) send(known);
    else if (encoding === 'identity') send(this.#variantOf(encoding, this.bytes));
    else {
      getOrInsert(this.compressed, encoding, () => COMPRESSORS[encoding](this.bytes))
        .then((body) => send(this.#variantOf(encoding, body)))
        .catch(() => response.destroy());
    }
  }
}
