import { classCandidatesIn } from '../assets/class-names.ts';
import { languageOf } from '../assets/jobs.ts';
import { getOrInsert } from '../base/collections.ts';
import type { Document, Slot } from '../markdown/document.ts';
import { decodeEntities } from '../markdown/html/html-text.ts';
import { decodeText } from '../source/files/decode.ts';
import { readIfPossible, type SourceFile } from '../source/files/read.ts';
import { MAX_PAGE_BYTES } from '../source/limits.ts';
import { localModulesOf } from '../source/modules/versions.ts';
import { analysisOf, readsPath } from '../theme/analysis.ts';
import type { ThemeFiles } from '../theme/theme-files.ts';
import type { Entry } from '../tree/core/entry.ts';
import { dataSourcesOf, keyOf } from '../tree/core/folder-scope.ts';
import type { Tree } from '../tree/core/tree.ts';
import { stringsIn } from '../tree/links/page-references.ts';
import { planOf, type TextPlan } from '../tree/texts/plan.ts';

// Collects the words that may be Tailwind classes, from the theme and from what is published.

/** By the HTML of a parse, which a preview keeps until its page changes. */
const classesByHtml = new WeakMap<Buffer, string>();

/** Only attributes and scripts count, or each "table" and "block" in the prose would add a rule. */
function classesIn(html: string): string {
  const visible = html.replace(/<!--.*?(?:-->|$)/gs, '');
  const values = Array.from(
    visible.matchAll(/\sclass\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"'>]+))/gi),
    (match) => match[1] ?? match[2] ?? match[3],
  );
  return [decodeEntities([...new Set(values)].join(' ')), ...(visible.match(/<script\b.*?<\/script>/gis) ?? [])].join(
    ' ',
  );
}

function textsOfSlot(slot: Slot): string[] {
  if (slot.kind === 'call') return stringsIn(slot.args);
  return slot.kind === 'link' || slot.kind === 'image' ? [classesIn(` ${slot.attributes}`)] : [];
}

function textsOfDocument(document: Document, embeds?: TextPlan['embeds']): string[] {
  return [
    classesIn(document.lead.heading?.html ?? ''),
    getOrInsert(classesByHtml, document.html, () => classesIn(document.html.toString())),
    ...document.slots.flatMap(textsOfSlot),
    ...[...(embeds?.values() ?? [])].flatMap((embed) => textsOfDocument(embed.text.document, embed.embeds)),
  ];
}

function textsOfPage(page: Entry): string[] {
  const { document, data, linking } = page;
  return [
    ...stringsIn(data.values),
    ...textsOfDocument(document, linking.needsTemplates ? planOf(page).embeds : undefined),
  ];
}

function textOfFile({ bytes, location }: SourceFile): string {
  return decodeText(bytes ?? readIfPossible(location, MAX_PAGE_BYTES) ?? Buffer.alloc(0));
}

/** The published HTML files and scripts, and the data files that the theme reads. */
function filesOf(tree: Tree, { assets, templates }: ThemeFiles): SourceFile[] {
  const ownAssets = [...assets].filter(
    ([name, { isBuiltIn }]) =>
      !isBuiltIn &&
      (languageOf(name) === 'js' || /\.html?$/i.test(name)) &&
      !name.includes('.min.') &&
      !tree.withheldAssets.has(name),
  );
  const assetLabels = new Set([...assets.values()].map(({ file }) => file.label));
  const published = [...tree.files.flatMap(({ file }) => file ?? []), ...tree.records.publicFiles.values()];
  // The rows that became pages are scanned as pages, which leaves out the drafts among them.
  const isScanned = (file: SourceFile): boolean =>
    published.includes(file) && !tree.trees.some(({ records }) => records.pageSources.has(file));
  const data = dataSourcesOf(tree).filter((source) =>
    templates.some(
      (template) =>
        readsPath(template, `data.${keyOf(source)}`) || analysisOf(template).strings.includes(source.file.path),
    ),
  );
  return [
    ...ownAssets.map(([, { file }]) => file),
    ...published.filter(({ path, label }) => /(?<!\.min)\.(?:html?|m?js)$/i.test(path) && !assetLabels.has(label)),
    ...data.map(({ file }) => file).filter(isScanned),
  ];
}

/** The words of a site that may be Tailwind classes, sorted. No draft or ignored file adds one. */
export function classNamesOf({ trees }: Tree, theme: ThemeFiles): string[] {
  const templates = theme.templates.filter(({ isBuiltIn }) => !isBuiltIn).map(analysisOf);
  const texts = new Set([
    ...templates.flatMap(({ texts, strings }) => [...texts.map(({ text }) => text), ...strings]),
    ...[...theme.helperModules, ...theme.plugins].flatMap(({ location }) => [...localModulesOf(location).values()]),
    ...[...new Set(trees.flatMap((tree) => filesOf(tree, theme)))].map(textOfFile),
    ...trees.flatMap(({ config, allPages }) => [...stringsIn(config.meta), ...allPages.flatMap(textsOfPage)]),
  ]);
  return [...new Set([...texts].flatMap(classCandidatesIn))].sort();
}
