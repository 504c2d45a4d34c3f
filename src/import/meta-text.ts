import { type Data, isData } from '../source/fields.ts';
import { yaml } from '../source/formats/yaml.ts';
import type { Options } from '../source/options/options.ts';

/** The options in output order, each with the comment that is written above it. */
const COMMENTS: Partial<Record<keyof Options, string>> = {
  content: 'The folder of the pages. Source paths below start there.',
  static: 'Folders that are published as they are, each at a path. False leaves a folder or a file out.',
  ignore: 'What is not published.',
  gitignore: '',
  theme: "theme/ is the old generator's, so templates for gen go here.",
  out: "dist/ is the old generator's.",
  basePath: 'Where the site lies on its host. A "url" at the top would also give a sitemap.',
  newPosts: 'Where "gen create" writes.',
  timezone: '',
  pageSize: '',
  search: '',
  images: 'Photos are published without their GPS position.',
  markdown: 'How the old generator read Markdown.',
  keys: 'Other names for the keys of front matter that gen reads.',
  taxonomies: 'Keys of front matter that get pages and feeds.',
  languages: 'Each language, with the keys that it replaces.',
  permalinks: 'The URLs of the pages below each folder.',
  urls: 'The URLs that fit no pattern.',
  redirects: 'Old URLs, and what each leads to. That of a feed gets the feed itself.',
  order: 'Pages and folders, in their order among their siblings.',
  cascade: 'Front matter for the pages that each target matches.',
  nav: 'The side bar, breadcrumbs and reading order. It moves no URL.',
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
