import { posix } from 'node:path';
import { lookup } from 'mrmime';
import type { Asset, Assets } from '../../assets/assets.ts';
import { languageOf } from '../../assets/jobs.ts';
import { extensionOf, folderOf } from '../../base/locations.ts';
import { type Message, msg } from '../../base/messages.ts';
import { didYouMean, suggest } from '../../base/suggest.ts';
import { isExternal, urlOf, withBasePath } from '../../base/url-paths.ts';
import { rewriteCssUrls } from '../../markdown/html/css-urls.ts';
import { decodeIfText, decodeText } from '../../source/files/decode.ts';
import { readBytes, type SourceFile } from '../../source/files/read.ts';
import { isPhoto, withoutLocation } from '../../source/images/location.ts';
import { MAX_PAGE_BYTES } from '../../source/limits.ts';
import type { Config } from '../../source/options/config.ts';
import { entryOf, Node } from '../../tree/node.ts';
import { type CheckedCall, literalOf, TEXT, type ValueType } from '../checker/value-types.ts';
import { Escaped, type Html } from '../values.ts';
import { asText, asTextOrNode, type BuiltInHelper, type HelperCall, WrongType } from './helper.ts';

function nameOf(value: unknown): string {
  return asText(value)
    .normalize('NFC')
    .replaceAll('\\', '/')
    .replace(/^\/assets\/|^\//, '');
}

function describeMissing(assets: Assets, name: string): Message {
  const source = assets.sourceOf(name);
  const remedy = source ? suggest(name, source) : didYouMean(name, assets.files.keys(), 'Add it to assets/.');
  return msg`there is no asset "${name}".${remedy}`;
}

/** Finds and compiles an asset. */
function findAsset({ state, options }: HelperCall, name: string): Asset | null {
  const { assets } = state.site;
  const found = assets.find(name);
  if (!found) state.warn('missing-asset', options.templateLine, name, () => describeMissing(assets, name));
  return found;
}

function checkAsset(call: CheckedCall, value: ValueType): ValueType {
  const [{ assets }, typed] = [call.site, literalOf(value)];
  const name = nameOf(typed);
  if (typed !== undefined && !assets.files.has(name)) call.report('missing-asset', name, describeMissing(assets, name));
  return TEXT;
}

function asset(call: HelperCall, value: unknown): Escaped {
  const name = nameOf(value);
  const found = findAsset(call, name);
  if (found) call.state.effects.files.requestedAssets.add(found);
  const url = urlOf(call.state.entry.tree.config.basePath, `/assets/${found?.name ?? name}`);
  // An encoded path needs no escaping, and Handlebars would turn the `=` into an entity.
  return new Escaped(found ? `${url}?v=${found.version()}` : url);
}

/** Prepares code for a `<script>` or `<style>` element, on a page in any folder. */
function inlineCode({ name, content }: Asset, basePath: string): string {
  const code = (typeof content === 'string' ? content : decodeText(readBytes(content)))
    .replace(/<\/(?=script|style)/gi, '<\\/')
    .trim();
  const folder = urlOf(basePath, `/assets/${folderOf(name)}`);
  if (languageOf(name) !== 'css') return code;
  return rewriteCssUrls(code, (url) =>
    isExternal(url) || url[0] === '#' ? url : url[0] === '/' ? withBasePath(basePath, url) : posix.join(folder, url),
  );
}

function inlineFile(file: SourceFile, { removesLocation }: Config): string {
  const stored = readBytes(file, MAX_PAGE_BYTES);
  const bytes = (removesLocation && isPhoto(file.path) && withoutLocation(stored)) || stored;
  const text = decodeIfText(bytes);
  if (text === null)
    return `data:${lookup(extensionOf(file.path)) ?? 'application/octet-stream'};base64,${bytes.toString('base64')}`;
  return text.replace(/^\s*<\?xml[^>]*>(?:\s*<!--[\s\S]*?-->)*(?:\s*<!DOCTYPE[^>]*>)?/i, '').trim();
}

function inline(call: HelperCall, value: unknown): Html | '' {
  const { state } = call;
  const { config } = state.entry.tree;
  if (value === null || value === undefined) return '';
  if (value instanceof Node) {
    const { file } = entryOf(value);
    if (!file) throw new WrongType('a file', value);
    return state.html(inlineFile(file, config));
  }
  const found = findAsset(call, nameOf(value));
  if (!found) return '';
  state.effects.files.inlinedAssets.add(found);
  return state.html(
    languageOf(found.name) ? inlineCode(found, config.basePath) : inlineFile(found.content as SourceFile, config),
  );
}

/** Helpers that take the name of an asset. */
export const ASSET_HELPERS: BuiltInHelper[] = [
  { usage: 'asset "name"', returns: checkAsset, run: asset },
  { usage: 'inline "name"', takes: { name: asTextOrNode }, returns: checkAsset, run: inline },
];
