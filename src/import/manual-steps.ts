import { compareText } from '../base/collections.ts';
import { withoutExtension } from '../base/locations.ts';
import { countOf } from '../base/wording.ts';
import { ownThemeLabelOf } from '../source/options/site-folders.ts';
import { labelOfEntry } from '../tree/core/entry.ts';
import { componentFor } from '../tree/texts/component-names.ts';
import type { FilePlan } from './fit/files.ts';
import type { OldPage } from './old-site.ts';
import type { Survey } from './survey.ts';

const MAX_LISTED = 8;
/** Control statements of template languages, which a component cannot replace. */
const STATEMENT = /^(?:if|elsif|elif|else|unless|for|case|when|assign|capture|set|break|continue|end\w*)$/;

/** One line of the report, or none if there are no names. */
function lineOf(names: readonly string[], start: string, remedy: string): string[] {
  const unique = [...new Set(names)];
  const more = unique.length > MAX_LISTED ? ` and ${unique.length - MAX_LISTED} more` : '';
  return names.length > 0 ? [`${start} ${unique.slice(0, MAX_LISTED).join(', ')}${more}: ${remedy}`] : [];
}

function shortcodeLines({ entries, tree }: Survey): string[] {
  const counts = new Map<string, number>();
  const withStatements: string[] = [];
  for (const entry of entries) {
    for (const slot of entry.document.slots) {
      if (slot.kind !== 'call') continue;
      const isLiquid = slot.typed?.[0].startsWith('{%') ?? false;
      const found = componentFor(slot, tree.records.components);
      // Liquid's `include` refers to a template, while gen's refers to content.
      const isPartial = isLiquid && slot.name === 'include' && found?.component === 'include';
      const partial = isPartial ? withoutExtension(String(slot.args[0])) : '';
      const name = /^[\w/-]+$/.test(partial) ? partial : found ? null : slot.name;
      if (name !== null && isLiquid && STATEMENT.test(name)) withStatements.push(labelOfEntry(entry));
      else if (name !== null) counts.set(name, (counts.get(name) ?? 0) + 1);
    }
  }
  const sorted = [...counts].sort((left, right) => right[1] - left[1] || compareText(left[0], right[0]));
  const folder = `${ownThemeLabelOf(tree.config.themes)}/templates/components`;
  const lines = sorted
    .slice(0, 2 * MAX_LISTED)
    .map(([name, count]) => `Shortcode "${name}", ${countOf(count, 'call')}: create ${folder}/${name}.hbs`);
  const rest = sorted.length - lines.length;
  if (rest > 0) lines.push(`${rest} rarer shortcodes, which "gen check --verbose" names`);
  return lines.concat(
    lineOf(withStatements, 'Loops and conditions, which show as typed, in', 'move them into components'),
  );
}

/** One line for each thing that the user must migrate by hand. `lost` has the pages that gen cannot read. */
export function manualStepsOf(
  survey: Survey,
  lost: ReadonlyMap<OldPage, string>,
  files: FilePlan,
  notInNav: readonly string[],
): string[] {
  const { old, project, tree } = survey;
  const templates = (old.templates ?? [])
    .filter((path) => path !== '' && project.has(path))
    .map((path) => project.labelOf(path) + (project.list(path).length > 0 ? '/' : ''));
  const unreadable = [...lost].map(([{ path }, url]) => `${project.labelOf(path)} (${url})`);
  const withCodePermalink = survey.entries
    .filter((entry) => survey.oldUrls.get(entry)?.length === 0 && /\{[{%]/.test(String(entry.page?.data.permalink)))
    .map(labelOfEntry);
  const taxonomies = (old.taxonomies ?? []).filter((name) => name !== 'tags' && !tree.config.taxonomies.includes(name));
  const hidden = tree.leftOut
    .filter(
      ({ kind, code, key = '', path }) =>
        kind === 'draft' &&
        code !== 'draft-section' &&
        !/^(?:draft|publish\w*|headless|_?build|expiryDate)\b/i.test(key) &&
        !path.includes('_drafts/'),
    )
    .map(({ path }) => path);
  return [
    ...shortcodeLines(survey),
    ...lineOf(templates, 'Templates in', 'gen uses its own theme, which "gen eject" copies for you to change'),
    ...lineOf(old.plugins ?? [], 'Plug-ins', 'none is run, so look whether a component or a script has to stand in'),
    ...lineOf(
      unreadable,
      'Pages that gen cannot read,',
      'write a page as Markdown with YAML front matter, and any other file as an output of the theme. Until then a page redirects to its folder',
    ),
    ...lineOf(withCodePermalink, 'Permalinks that are code, in', 'give each page its URL in the option "urls"'),
    ...lineOf(taxonomies, 'Taxonomies', 'give each a name of one word, and list it in the option "taxonomies"'),
    ...lineOf(files.encrypted, 'Pages with a password,', 'gen does not encrypt, so they are in "ignore"'),
    ...lineOf(
      files.included,
      'Files that were only included,',
      'they are now published by themselves too, unless you move them out of the content',
    ),
    ...lineOf(
      notInNav,
      'Entries of the side bar that match no page,',
      'they are left out, so add each to "nav" once its page exists',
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
