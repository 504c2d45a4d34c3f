import type { ProblemCode } from '../../base/problem-codes.ts';
import { at, type Problem, Problems } from '../../base/problems.ts';
import { formatOf } from '../../load/page-formats.ts';
import { parsePage } from '../../markdown/page.ts';
import type { Snapshot } from '../../publish/snapshot.ts';
import { Renderer } from '../../render/renderer.ts';
import { withTemplate } from '../../theme/theme-files.ts';
import { findAnchorInDocument } from '../../tree/links/anchors.ts';
import { textOnPage } from '../../tree/texts/included-files.ts';
import { linkPlan } from '../../tree/texts/link-pages.ts';
import { planText } from '../../tree/texts/plan.ts';
import type { EditedSite } from './edited-site.ts';
import { isTemplate, pageOfFile } from './request.ts';
import type { SiteFile } from './site-file.ts';

// Loading a large site takes too long for each keystroke. Until typing pauses, only the edited file is checked, against
// the last snapshot.

/** The problems that linking a page's text finds. */
const LINK_CODES: readonly ProblemCode[] = [
  'broken-link',
  'broken-anchor',
  'missing-image',
  'unknown-page',
  'unknown-component',
  'broken-include',
];

/** Rendering finds more than loading does. It is done for the open pages, and for two others if a template is open. */
export function renderOpenPages(
  { open }: EditedSite,
  { tree, theme }: Snapshot,
  renderer: Renderer,
  problems: Problems,
): void {
  const labels = [...open.keys()];
  const samples = labels.some(isTemplate) ? [tree.root, tree.pages.find(({ type }) => type === 'file')] : [];
  for (const page of new Set([...labels.map((label) => pageOfFile(label, tree)), ...samples])) {
    for (const problem of page ? renderer.dryRun(page).effects.problems : []) {
      // A helper that was not loaded is not a mistake in the template that calls it.
      if (theme.skippedModules.length === 0 || !isTemplate(problem.path ?? '')) problems.add(problem);
    }
  }
}

function checkTemplate(
  site: EditedSite,
  snapshot: Snapshot,
  { label, text }: SiteFile,
  problems: Problems,
): Problem[] | null {
  const { tree, sources, theme } = snapshot;
  if (!theme.templates.some((each) => each.label === label)) return null;
  const edited = withTemplate(theme, { label, source: text, isBuiltIn: false });
  const renderer = new Renderer(tree, { ...sources, theme: edited }, problems);
  renderer.checkTemplates(problems);
  renderOpenPages(site, snapshot, renderer, problems);
  return problems.list;
}

/** The problems of front matter need the whole site, so those that are `known` stay until it is loaded. */
function checkPage(
  { tree, sources }: Snapshot,
  { label, text }: SiteFile,
  known: readonly Problem[],
  problems: Problems,
): Problem[] | null {
  const page = pageOfFile(label, tree);
  const parsed = page && parsePage({ bytes: Buffer.from(text), format: formatOf(label) }, tree.records.markdown);
  if (!page?.page || !parsed) return null;
  const { document, notes } = parsed;
  problems.addNotes(label, notes);
  const log = { problems, linkedFiles: new Map(), deferredLinks: [] };
  linkPlan(planText(textOnPage(document, { page, log, placeOf: (line) => at(label, line) }, sources.readIncluded)));
  // The snapshot lacks the headings that have been typed since.
  const isNewAnchor = ({ code, corrections }: Problem): boolean =>
    code === 'broken-anchor' && findAnchorInDocument(document, corrections?.[0]?.typed.slice(1) ?? '') !== null;
  const found = problems.list.filter((problem) => !isNewAnchor(problem));
  const replaced = new Set([...LINK_CODES, ...[...page.page.notes, ...found].map(({ code }) => code)]);
  return [...known.filter(({ code }) => !replaced.has(code)), ...found];
}

/** The problems of an edited page or template. `known` are those that it had. Null for any other file. */
export function checkFile(
  site: EditedSite,
  snapshot: Snapshot,
  file: SiteFile,
  known: readonly Problem[],
): Problem[] | null {
  const problems = Object.assign(new Problems(), { levels: snapshot.problems.levels });
  const found = isTemplate(file.label)
    ? checkTemplate(site, snapshot, file, problems)
    : checkPage(snapshot, file, known, problems);
  return found?.filter(({ path }) => path === file.label) ?? null;
}
