import { type Data, isData } from '../source/fields.ts';
import { yaml } from '../source/formats/yaml.ts';
import type { Options } from '../source/options/options.ts';

/** The options in output order, each with the comment that is written above it. */
const COMMENTS: Partial<Record<keyof Options, string>> = {
  content: 'The folder that contains the pages. The source paths below are relative to this folder.',
  static: 'Folders that are copied to the output unchanged, each to a URL path. false leaves out a folder or file.',
  ignore: 'Files and folders that are not published.',
  gitignore: '',
  theme: "The folder for gen's templates, because the old generator uses theme/.",
  out: 'The output folder, because the old generator uses dist/.',
  basePath: 'The URL path that the site is hosted under. Set "url" at the top level to get a sitemap too.',
  newPosts: 'The folder for new posts from "gen create".',
  timezone: '',
  pageSize: '',
  search: '',
  images: 'Photos are published without their GPS position.',
  markdown: 'Markdown settings that match the old generator.',
  keys: 'Alternative names for the front matter keys that gen reads.',
  taxonomies: 'Front matter keys whose values get their own pages and feeds.',
  languages: 'The languages of the site, each with the settings that it overrides.',
  permalinks: 'The URL pattern for the pages in each folder.',
  urls: 'The URLs of pages and files that do not fit a pattern.',
  redirects: 'Old URLs and their targets. The old URL of a feed gets a copy of the feed.',
  order: 'The order of pages and folders among their siblings.',
  cascade: 'Default front matter for the pages that match each target.',
  nav: 'The sidebar, breadcrumbs and reading order. This option does not change any URL.',
};

function withoutEmpty(data: Data): Data {
  const isEmpty = (value: unknown): boolean =>
    value === undefined || (typeof value === 'object' && Object.keys(value ?? {}).length === 0);
  return Object.fromEntries(Object.entries(data).filter(([, value]) => !isEmpty(value)));
}

/** Serializes a `meta.yaml`. Strings are quoted so that YAML 1.1 and 1.2 parsers both read them back unchanged. */
export function metaText(heading: string, meta: Data, options: Data): string {
  const { Document, isMap, isPair, isScalar, visit } = yaml();
  const gen = withoutEmpty(Object.fromEntries(Object.keys(COMMENTS).map((name) => [name, options[name]])));
  if (isData(gen.static) && Object.values(gen.static).every((path) => path === '/'))
    gen.static = Object.keys(gen.static);
  const document = new Document(withoutEmpty({ ...meta, gen }), { compat: 'yaml-1.1', aliasDuplicateObjects: false });
  document.commentBefore = ` ${heading.replace(/\s/g, ' ')}`;
  visit(document, {
    Scalar(_, node) {
      if (typeof node.value === 'string' && /[^\p{L}\p{N}\p{M} ._/:+*,'()!?@=-]|^[\d.+-]|: | #/u.test(node.value))
        node.type = 'QUOTE_DOUBLE';
    },
    Collection(key, node, ancestors) {
      if (ancestors.some((each) => isPair(each) && String(each.key) === 'nav')) return;
      const isFlat = node.items.every((item) => isScalar(isPair(item) ? item.value : item));
      if (isFlat && (typeof key === 'number' || (!isMap(node) && JSON.stringify(node).length < 80))) node.flow = true;
    },
    Pair(_, { key }, ancestors) {
      if (!isScalar(key)) return;
      if (key.value === 'gen' && ancestors.length === 2) key.spaceBefore = true;
      const comment =
        ancestors.length === 4 && ancestors[3] === document.get('gen') ? COMMENTS[key.value as keyof Options] : '';
      if (comment) key.commentBefore = ` ${comment}`;
    },
  });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false, doubleQuotedAsJSON: true });
}
