import { compareText } from '../base/collections.ts';
import { withoutExtension } from '../base/locations.ts';
import { countOf } from '../base/wording.ts';
import { ownThemeLabelOf } from '../source/options/site-folders.ts';
import { labelOfEntry } from '../tree/core/entry.ts';
import { componentFor } from '../tree/texts/component-names.ts';
import type { Files } from './fit/files.ts';
import type { OldPage } from './old-site.ts';
import type { Survey } from './survey.ts';

const SHOWN = 8;
/** The statements of template languages, which no component can stand in for. */
const STATEMENT = /^(?:if|elsif|elif|else|unless|for|case|when|assign|capture|set|break|continue|end\w*)$/;

function listed(names: readonly string[]): string {
  const unique = [...new Set(names)];
  return unique.slice(0, SHOWN).join(', ') + (unique.length > SHOWN ? ` and ${unique.length - SHOWN} more` : '');
}

function shortcodeLines({ entries, tree }: Survey): string[] {
  const counts = new Map<string, number>();
  const withStatements: string[] = [];
  for (const entry of entries) {
    for (const slot of entry.document.slots) {
      if (slot.kind !== 'call') continue;
      const isLiquid = slot.typed?.[0].startsWith('{%') ?? false;
      const found = componentFor(slot, tree.records.components);
      // Such an include names a template, where gen's names content.
      const partial =
        isLiquid && slot.name === 'include' && found?.component === 'include'
          ? withoutExtension(String(slot.args[0]))
          : '';
      const name = /^[\w/-]+$/.test(partial) ? partial : found ? null : slot.name;
      if (name !== null && isLiquid && STATEMENT.test(name)) withStatements.push(labelOfEntry(entry));
      else if (name !== null) counts.set(name, (counts.get(name) ?? 0) + 1);
    }
  }
  const sorted = [...counts].sort((left, right) => right[1] - left[1] || compareText(left[0], right[0]));
  const folder = `${ownThemeLabelOf(tree.config.themes)}/templates/components`;
  return [
    ...sorted
      .slice(0, 2 * SHOWN)
      .map(([name, count]) => `Shortcode "${name}", ${countOf(count, 'call')}: create ${folder}/${name}.hbs`),
    ...(sorted.length > 2 * SHOWN
      ? [`${sorted.length - 2 * SHOWN} rarer shortcodes, which "gen check --verbose" names`]
      : []),
    ...(withStatements.length > 0
      ? [`Loops and conditions, which show as typed, in ${listed(withStatements)}: move them into components`]
      : []),
  ];
}

/** A line for each thing that an import cannot carry over. `lost` holds the pages that gen cannot read. */
export function byHand(survey: Survey, lost: ReadonlyMap<OldPage, string>, { encrypted, included }: Files): string[] {
  const { old, project, tree } = survey;
  const templates = (old.templates ?? [])
    .filter((path) => path !== '' && project.has(path))
    .map((path) => project.labelOf(path) + (project.list(path).length > 0 ? '/' : ''));
  const named = [...lost].map(([{ path }, url]) => `${project.labelOf(path)} (${url})`);
  const unknown = survey.entries
    .filter(
      (entry) =>
        entry.page && survey.oldUrls.get(entry)?.length === 0 && /\{[{%]/.test(String(entry.page.data.permalink)),
    )
    .map(labelOfEntry);
  const hidden = tree.leftOut
    .filter(
      ({ kind, code, key = '', path }) =>
        kind === 'draft' &&
        code !== 'draft-section' &&
        !/^(?:draft|publish\w*|headless|_?build|expiryDate)\b/i.test(key) &&
        !path.includes('_drafts/'),
    )
    .map(({ path }) => path);
  const lineOf = (names: readonly string[], start: string, remedy: string): string[] =>
    names.length > 0 ? [`${start} ${listed(names)}: ${remedy}`] : [];
  return [
    ...shortcodeLines(survey),
    ...lineOf(templates, 'Templates in', 'gen uses its own theme, which "gen eject" copies for you to change'),
    ...lineOf(old.plugins ?? [], 'Plug-ins', 'none is run, so look whether a component or a script has to stand in'),
    ...lineOf(
      named,
      'Pages that gen cannot read,',
      'write a page as Markdown with YAML front matter, and any other file as an output of the theme. Until then a page redirects to its folder',
    ),
    ...lineOf(unknown, 'Permalinks that are code, in', 'give each page its URL in the option "urls"'),
    ...lineOf(
      (old.taxonomies ?? []).filter((name) => name !== 'tags' && !tree.config.taxonomies.includes(name)),
      'Taxonomies',
      'give each a name of one word, and list it in the option "taxonomies"',
    ),
    ...lineOf(encrypted, 'Pages with a password,', 'gen does not encrypt, so they are in "ignore"'),
    ...lineOf(
      included,
      'Files that were only included,',
      'they are now published by themselves too, unless you move them out of the content',
    ),
    ...lineOf(hidden, 'Pages that gen takes for drafts,', '"gen check --verbose" says why'),
    ...[...project.notUnderstood].flatMap(([label, keys]) =>
      lineOf(
        [...keys],
        `Settings in ${label} that are code, which was not run,`,
        'look whether meta.yaml lacks something',
      ),
    ),
    ...(old.notes?.(survey.pages) ?? []).filter((note) => note !== false),
  ];
}
