import type { FileRename, WorkspaceEdit } from 'vscode-languageserver';
import { addTo } from '../../base/collections.ts';
import { labelOf } from '../../base/locations.ts';
import { formatProblem, SiteError } from '../../base/problems.ts';
import type { Tree } from '../../tree/core/tree.ts';
import { type MovePlan, planMove } from '../move/plan-move.ts';
import type { LabelMove } from '../move/site-edits.ts';
import { isAtOrBelow } from '../move/successors.ts';
import { destinationsOf } from '../references/destinations.ts';
import type { EditedSite } from './edited-site.ts';
import { SiteFile } from './site-file.ts';
import { locationOfUri, type Workspace } from './workspace.ts';

/** The edits for files that an editor is about to rename. It renames them in any case, so a refusal is only a warning. */
export interface RenameResult {
  edit: WorkspaceEdit | null;
  warnings: string[];
}

/** Whether a page or an attachment moves. Nothing is said about other files, such as templates. */
function movesContent(moves: readonly LabelMove[], tree: Tree): boolean {
  return [...destinationsOf(tree)].some(
    ([label, { entry }]) => entry !== null && moves.some(({ from }) => isAtOrBelow(label, from)),
  );
}

/** The plan is null if `gen mv` would not start the move. */
async function planOf(
  site: EditedSite,
  moves: readonly LabelMove[],
): Promise<{ plan: MovePlan | null; warnings: string[] }> {
  const snapshot = await site.current();
  if (!snapshot) return { plan: null, warnings: [] };
  try {
    const plan = await planMove(site.frozen(), moves);
    return { plan, warnings: [...plan.refusals.map(formatProblem), ...plan.notices] };
  } catch (thrown) {
    if (!(thrown instanceof SiteError)) throw thrown;
    const warnings = ['No links were updated, and no redirects were added.', ...thrown.problems.map(formatProblem)];
    return { plan: null, warnings: movesContent(moves, snapshot.tree) ? warnings : [] };
  }
}

/** `canCreate` is whether the editor can create a file, which a site without a `meta.yaml` needs for its redirects. */
export async function editsForRenames(
  workspace: Workspace,
  renames: readonly FileRename[],
  canCreate: boolean,
): Promise<RenameResult> {
  const bySite = new Map<EditedSite, LabelMove[]>();
  for (const { oldUri, newUri } of renames) {
    const [file, to] = [workspace.fileAt(oldUri), locationOfUri(newUri)];
    if (file && to !== null) addTo(bySite, file.site, { from: file.label, to: labelOf(file.site.folder, to) });
  }
  const [changes, created, warnings]: [NonNullable<WorkspaceEdit['changes']>, string[], string[]] = [{}, [], []];
  for (const [site, moves] of bySite) {
    const { plan, warnings: ofSite } = await planOf(site, moves);
    warnings.push(...ofSite);
    for (const { label, text, bytes, replacements } of plan && !plan.losesFiles ? plan.edits.files : []) {
      const file = new SiteFile(label, site.uriOf(label), text);
      if (bytes || canCreate) changes[file.uri] = replacements.map((each) => file.editOf(each));
      else warnings.push('No redirect was added because the site has no meta.yaml.');
      if (!bytes && canCreate) created.push(file.uri);
    }
  }
  if (created.length === 0) return { edit: Object.keys(changes).length > 0 ? { changes } : null, warnings };
  const documentChanges = [
    ...created.map((uri) => ({ kind: 'create' as const, uri })),
    ...Object.entries(changes).map(([uri, edits]) => ({ textDocument: { uri, version: null }, edits })),
  ];
  return { edit: { documentChanges }, warnings };
}
