import { posix } from 'node:path';
import { addTo, compareText } from '../../base/collections.ts';
import { formatProblem, type Problem } from '../../base/problems.ts';
import { outputFileOf } from '../../base/url-paths.ts';
import { countOf } from '../../base/wording.ts';
import { isData } from '../../source/fields.ts';
import { ownThemeLabelOf } from '../../source/options/site-folders.ts';
import { NOT_FOUND_PATH } from '../../tree/building/special-pages.ts';
import { type Entry, labelOfEntry } from '../../tree/core/entry.ts';
import { bindingsOf } from '../../tree/texts/bind.ts';
import { componentFor, isStatement, partialNameOf } from '../../tree/texts/component-names.ts';
import { textOfPage } from '../../tree/texts/text.ts';
import type { FittedSite } from '../fit/fit-site.ts';
import type { Comparison } from '../old-build/comparison.ts';
import { lostIn } from '../old-build/leftovers.ts';
import type { Survey } from '../survey.ts';
import { type Step, stepOf } from './step.ts';
import { pagesWithoutUrl, unreadablePagesIn } from './summary.ts';

const MAX_SHORTCODES = 16;
/** The hints that another step covers, or that only the trial build's options cause. */
const OMITTED_HINTS = ['unknown-component', 'gps-position'];

function shortcodeSteps({ entries, tree }: Survey): Step[] {
  const counts = new Map<string, number>();
  const withStatements: string[] = [];
  for (const entry of entries.filter(({ page }) => page)) {
    for (const [index, slot] of entry.document.slots.entries()) {
      if (slot.kind !== 'call' || bindingsOf(textOfPage(entry)).has(index)) continue;
      const name = partialNameOf(slot) ?? slot.name;
      if (isStatement(slot)) withStatements.push(labelOfEntry(entry));
      else if (name !== slot.name || !componentFor(slot, tree.records.components))
        counts.set(name, (counts.get(name) ?? 0) + 1);
    }
  }
  const sorted = [...counts].sort((left, right) => right[1] - left[1] || compareText(left[0], right[0]));
  const folder = `${ownThemeLabelOf(tree.config.themes)}/templates/components`;
  return [
    ...sorted.slice(0, MAX_SHORTCODES).map(([name, count]) => ({
      subject: `Shortcode "${name}", ${countOf(count, 'call')}`,
      remedy: `create ${folder}/${name}.hbs`,
    })),
    ...stepOf(
      sorted.slice(MAX_SHORTCODES).map(([name]) => name),
      'Rarer shortcodes,',
      `create a file for each in ${folder}/`,
    ),
    ...stepOf(withStatements, 'Loops and conditions, which show as typed, in', 'move them into components'),
  ];
}

function isEmptyPage({ page, parent, children, facts, document }: Entry): boolean {
  const hasTemplate = Boolean(page?.data.layout ?? page?.data.template ?? page?.data.type);
  return (
    hasTemplate &&
    parent !== null &&
    children.length === 0 &&
    facts.role === null &&
    document.html.toString().trim() === ''
  );
}

/** What is kept private, and what an old build leaves open. */
function publicationSteps(fitted: FittedSite, comparison: Comparison | null): Step[] {
  const { plan, survey } = fitted;
  const { unpublished = [], uncertain = [], overruled = [], drafts = [], build } = comparison ?? {};
  const doubts = (wasPublic: boolean): string[] =>
    uncertain
      .filter((each) => each.wasPublic === wasPublic)
      .map(({ label, urls }) => `${label} (${urls.join(' or ')})`);
  const { content, nav } = survey.tree.config;
  const navFiles = typeof nav === 'string' ? [posix.join(content.label, nav)] : [];
  const named = new Set([...unpublished, ...uncertain.map(({ label }) => label), ...plan.encrypted, ...navFiles]);
  const hidden = survey.tree.leftOut.filter(
    ({ kind, code, key = '', path }) =>
      kind === 'draft' &&
      code !== 'draft-section' &&
      !/^(?:draft|publish\w*|headless|_?build|expiryDate)\b/i.test(key) &&
      !path.includes('_drafts/'),
  );
  const withoutUrl = pagesWithoutUrl(survey).map(labelOfEntry);
  return [
    ...stepOf(
      unpublished,
      `Pages that ${build?.label} does not have,`,
      'they are in "ignore". If one is newer than that build, build the old site and import again',
    ),
    ...stepOf(
      doubts(false),
      'Uncertain matches, which may have been private,',
      'they are in "ignore". To publish one, remove it there, and give it its URL in "urls"',
    ),
    ...stepOf(doubts(true), 'Uncertain matches, which were public,', 'give each its URL in "urls"'),
    ...stepOf(
      overruled,
      `Pages that ${build?.label} has, although the settings seem to exclude them,`,
      'they are published. Add any that is left over from an earlier build to "ignore"',
    ),
    ...stepOf(
      drafts,
      `Drafts and future posts that ${build?.label} has,`,
      'gen holds them back until you publish them',
    ),
    ...stepOf(
      plan.hiddenPages.filter((label) => !named.has(label)),
      'Pages that the old settings did not publish,',
      'they are in "ignore"',
    ),
    ...stepOf(plan.hiddenStatic, 'Static files that were not published,', 'they are false in "static"'),
    ...stepOf(plan.encrypted, 'Pages with a password,', 'gen does not encrypt, so they are in "ignore"'),
    ...stepOf(
      plan.included,
      'Files that were only included,',
      'they are now published by themselves too, unless you move them out of the content',
    ),
    ...stepOf(
      build ? [] : hidden.map(({ path }) => path),
      'Pages that gen takes for drafts,',
      '"gen check --verbose" says why',
    ),
    ...stepOf(
      build || withoutUrl.length + 1 >= survey.pages.length ? [] : withoutUrl,
      'Pages whose old URL is not known,',
      'give each its URL in "urls"',
    ),
  ];
}

function lostUrlSteps(fitted: FittedSite, comparison: Comparison | null): Step[] {
  const lost = comparison ? lostIn(comparison.build, fitted) : [];
  const isFile = (url: string): boolean => comparison?.build.files.has(url) ?? false;
  const moved = [...fitted.survey.oldUrls].flatMap(([entry, urls]) => {
    const [url, { path }] = [urls?.[0], entry.address];
    const isMoved = entry.page && url && outputFileOf(url) !== outputFileOf(path) && !path.endsWith(NOT_FOUND_PATH);
    return isMoved ? `${labelOfEntry(entry)} (was ${url}, is ${path})` : [];
  });
  return [
    ...stepOf(moved, 'Pages that could not keep their URL,', 'the old one redirects, unless another page has it'),
    ...stepOf(
      lost.filter((url) => !isFile(url)),
      'Old pages that are lost,',
      'no published source matches them. Write each as Markdown, or add it to "redirects"',
    ),
    ...stepOf(lost.filter(isFile), 'Other old files that are lost,', 'copy those that others link to into static/'),
  ];
}

/** A step for each kind of problem that a build reports, with its first message and its other places. */
function problemSteps(fitted: FittedSite): Step[] {
  const first = new Set(unreadablePagesIn(fitted));
  const unread = new Set([...fitted.unreadPages.keys()].map(({ path }) => fitted.survey.project.labelOf(path)));
  const byCode = new Map<string, Problem[]>();
  for (const problem of fitted.problems)
    if (!first.has(problem) && !OMITTED_HINTS.includes(problem.code) && !unread.has(problem.path ?? ''))
      addTo(byCode, `${problem.severity} "${problem.code}"`, problem);
  return [...byCode]
    .sort(([left], [right]) => compareText(right, left))
    .map(([kind, [example, ...others]]) => ({
      subject: others.length > 0 ? `The ${kind} in ${others.length + 1} places, such as` : `The ${kind} in`,
      names: [formatProblem(example as Problem)],
      remedy: '',
    }));
}

/** Each thing that the owner must migrate or check by hand. */
export function manualStepsOf(fitted: FittedSite, comparison: Comparison | null): Step[] {
  const { survey, unreadPages, notInNav } = fitted;
  const { old, project, tree } = survey;
  const templates = (old.templates ?? [])
    .filter((path) => path !== '' && project.has(path))
    .map((path) => project.labelOf(path) + (project.list(path).length > 0 ? '/' : ''));
  const withHero = survey.entries.filter(({ page }) => isData(page?.data.hero)).map(labelOfEntry);
  const replaced = [...fitted.plan.unread]
    .filter(([page, [url = '']]) => !unreadPages.has(page) && /\/$|\.html$/.test(url) && !url.startsWith('/404'))
    .map(([{ path }, [url]]) => `${project.labelOf(path)} (${url})`);
  const taxonomies = (old.taxonomies ?? []).filter((name) => name !== 'tags' && !tree.config.taxonomies.includes(name));
  return [
    ...publicationSteps(fitted, comparison),
    ...lostUrlSteps(fitted, comparison),
    ...stepOf(
      [...unreadPages].map(([{ path }, url]) => `${project.labelOf(path)} (${url})`),
      'Pages that gen cannot read,',
      'write a page as Markdown with that "permalink", in place of its line in "redirects", and any other file as an output of the theme',
    ),
    ...stepOf(
      replaced,
      'Templates whose URL now has a list that gen makes,',
      'write any text that they had as Markdown',
    ),
    ...stepOf(
      survey.entries.filter(isEmptyPage).map(labelOfEntry),
      'Pages without text, which a template may have filled,',
      'write the text, or make the page a list with "layout: archive" or "layout: tags"',
    ),
    ...shortcodeSteps(survey),
    ...stepOf(withHero, 'Front matter "hero", which is not shown, in', 'move its text and links into the page'),
    {
      subject: templates.length > 0 ? 'Templates in' : 'The old theme',
      names: templates,
      remedy:
        'gen uses its own theme, which "gen eject" copies for you to change. Add any comments and analytics there',
    },
    ...(old.meta.title ? [] : [{ subject: "The site's title was not found", remedy: 'check "title" in meta.yaml' }]),
    ...stepOf(
      old.plugins ?? [],
      'Plug-ins',
      'none is run, so check whether a component or a script has to replace one',
    ),
    ...stepOf(taxonomies, 'Taxonomies', 'give each a name of one word, and list it in the option "taxonomies"'),
    ...stepOf(
      notInNav,
      'Entries of a menu or side bar that match no page,',
      'they are left out, so add each once its page exists',
    ),
    ...[...project.notUnderstood].flatMap(([label, keys]) =>
      stepOf(
        [...keys],
        `Settings in ${label} that are code, which was not run,`,
        'check whether meta.yaml lacks something',
      ),
    ),
    ...(old.notes?.(survey.pages) ?? []).flatMap((note) => (note ? { subject: note, remedy: '' } : [])),
    ...problemSteps(fitted),
  ];
}
