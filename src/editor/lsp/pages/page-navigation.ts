import type { Location } from 'vscode-languageserver';
import { addTo } from '../../../base/collections.ts';
import { decodePath } from '../../../base/url-paths.ts';
import { formatOf } from '../../../load/page-formats.ts';
import { parsePage } from '../../../markdown/page.ts';
import { layoutNameIn } from '../../../source/fields.ts';
import { fold } from '../../../source/names.ts';
import { findOwnAnchor } from '../../../tree/links/anchors.ts';
import { componentFor } from '../../../tree/texts/component-names.ts';
import {
  type Destination,
  destinationOfEntry,
  isSameDestination,
  resolveReference,
} from '../../references/destinations.ts';
import { endOf, type LocatedReference, locateReferences, occurrencesOf } from '../../references/locate.ts';
import { referencesOf, rootFor, type SiteReference } from '../../references/site-references.ts';
import { type EditorRequest, originOfFile, pageOfFile } from '../request.ts';
import { locationOfTemplate } from '../templates/template-navigation.ts';

/** A whole link, so that the cursor may be on its text. For `[text][label]` and `[label]`, it captures both parts. */
const LINK = /!?\[\[[^\]]*\]\]|!?\[((?:[^[\]]|\[[^\]]*\])*)\](?:\((?:[^()]|\([^()]*\))*\)|(?![(:])(?:\[([^\]]*)\])?)/g;
/** How far from the cursor a link may start or end. */
const REACH = 500;

/** The range that has the target of the link at the cursor: that link, or the line of its definition. */
function rangeOfTarget({ file, offset }: EditorRequest): [start: number, end: number] | undefined {
  const { text } = file;
  const first = Math.max(0, offset - REACH, text.lastIndexOf('\n\n', offset - 1));
  const links = [...text.slice(first, offset + REACH).matchAll(LINK)];
  const link = links.find(({ 0: whole, index }) => first + index <= offset && offset < first + index + whole.length);
  if (!link) return undefined;
  const [whole, shown, label] = link;
  if (shown === undefined || whole.endsWith(')')) return [first + link.index, first + link.index + whole.length];
  const definitions = [...text.matchAll(/^ {0,3}\[([^\]]+)\]:/gm)];
  const definition = definitions.find(([, each = '']) => fold(each) === fold(label || shown));
  return definition && file.lineAround(definition.index);
}

function referenceAtCursor(request: EditorRequest): LocatedReference | undefined {
  const { file, offset, snapshot } = request;
  const within = (range?: [number, number]): LocatedReference[] =>
    range ? locateReferences(file, snapshot.tree, () => true, range) : [];
  const isAtCursor = ({ start, typed }: LocatedReference): boolean =>
    start <= offset && offset <= (endOf(file.text, start, typed) ?? start);
  // Of a linked image, the link comes last.
  return (
    within(file.lineAround(offset)).find(isAtCursor) ??
    within(rangeOfTarget(request))
      .sort((left, right) => left.start - right.start)
      .at(-1)
  );
}

/** What the reference at the cursor leads to, and the anchor that it has. */
function destinationAtCursor(request: EditorRequest): { destination: Destination; anchor: string } | null {
  const { file, snapshot } = request;
  const reference = referenceAtCursor(request);
  if (!reference) return null;
  const { form, typed } = reference;
  const isMeta = file.label === snapshot.tree.config.metaLabel;
  const from = isMeta ? rootFor(reference, snapshot.tree) : originOfFile(file.label, snapshot.tree);
  const resolved = typed.startsWith('#')
    ? { destination: destinationOfEntry(from), path: '' }
    : resolveReference(form, typed, { label: file.label, from });
  return resolved && { ...resolved, anchor: decodePath(/#(.*)/s.exec(typed.slice(resolved.path.length))?.[1] ?? '') };
}

/** The template of the layout or the component that is named at the cursor. */
function templateAtCursor(request: EditorRequest): Location | null {
  const { file, offset, snapshot } = request;
  const { theme, tree } = snapshot;
  const page = parsePage({ bytes: Buffer.from(file.text), format: formatOf(file.label) }, tree.records.markdown);
  const [start, end] = file.lineAround(offset);
  const isAtCursor = (name: string): boolean =>
    occurrencesOf(file.text.slice(start, end), name).some(
      ([first, last]) => start + first <= offset && offset <= start + last,
    );
  const layout = page && offset < page.bodyStart ? layoutNameIn(page.data) : null;
  if (layout !== null) return isAtCursor(layout) ? locationOfTemplate(request, theme.layouts.get(layout)) : null;
  const line = file.rangeOf(offset, offset).start.line + 1;
  const calls = page?.document.slots.filter((slot) => slot.kind === 'call') ?? [];
  const call = calls.find((slot) => (slot.line === line || slot.end?.line === line) && isAtCursor(slot.name));
  const component = call && componentFor(call, tree.records.components)?.component;
  return locationOfTemplate(request, theme.components.get(component ?? ''));
}

/** Where the link, the layout or the component at the cursor is defined. */
export function definitionInPage(request: EditorRequest): Location | null {
  const found = destinationAtCursor(request);
  if (!found) return templateAtCursor(request);
  const { entry, label } = found.destination;
  // A folder without a page, or a tag, has no file to open.
  if (label === null || (entry && !entry.file && (!entry.page || entry.page.isStub))) return null;
  if (!entry?.page) return { uri: request.site.uriOf(entry?.file?.label ?? label), range: request.file.rangeOf(0, 0) };
  const id = found.anchor === '' ? null : findOwnAnchor(entry, found.anchor);
  const { path, line } = entry.page.placeOfLine(entry.document.headings.find((each) => each.id === id)?.line ?? null);
  const file = request.site.file(path ?? label);
  const [block] = found.anchor.startsWith('^') ? occurrencesOf(file.text, found.anchor).slice(-1) : [];
  return file.locationOf(block?.[0] ?? file.line(line ?? 1)[0]);
}

/** The references to what the link at the cursor leads to, or else to this page: links, embeds, parents and menus. */
export function referencesToPage(request: EditorRequest): Location[] {
  const { site, file, snapshot } = request;
  const page = pageOfFile(file.label, snapshot.tree);
  const wanted = destinationAtCursor(request)?.destination ?? (page && destinationOfEntry(page));
  if (!wanted) return [];
  const byFile = new Map<string, SiteReference[]>();
  for (const reference of referencesOf(snapshot.tree, (label) => site.file(label).text))
    if (isSameDestination(reference.destination, wanted)) addTo(byFile, reference.label, reference);
  return [...byFile].flatMap(([label, references]) => {
    const source = site.file(label);
    const located = locateReferences(source, snapshot.tree, ({ form, typed }) =>
      references.some((each) => each.form === form && each.typed === typed),
    );
    const ends = new Map(located.map(({ start, typed }) => [start, endOf(source.text, start, typed) ?? start]));
    return [...ends].map(([start, end]) => source.locationOf(start, end));
  });
}
