import type { CodeAction, Range } from 'vscode-languageserver';
import type { Correction } from '../../base/messages.ts';
import type { Problem } from '../../base/problems.ts';
import { decodePath } from '../../base/url-paths.ts';
import { destinationsOf } from '../references/destinations.ts';
import { locateReferences } from '../references/locate.ts';
import { leadsTo, replacementOf } from '../references/respelling.ts';
import { NAME_FORMS, usualSpellings } from '../references/spellings.ts';
import type { WrittenReference } from '../references/written.ts';
import type { Replacement } from '../replacements.ts';
import { diagnosticOf, rangeOfWord } from './diagnostics.ts';
import { lsp } from './library.ts';
import { type EditorRequest, isTemplate, originOfFile } from './request.ts';
import type { SiteFile } from './site-file.ts';

/** The start of a reference that a correction is about. A link is parsed with its percent-encoding. */
function pathOf({ typed }: WrittenReference, correction: Correction): string | undefined {
  return [typed, typed.replace(/[?#].*/s, ''), typed.replace(/\/\*$/, '')].find(
    (path) => decodePath(path) === decodePath(correction.typed),
  );
}

/** Rewrites a reference so that it leads to the page that was meant, as its kind of reference is usually written. */
function fixReference({ file, snapshot }: EditorRequest, line: number | null, correction: Correction): Replacement[] {
  const from = originOfFile(file.label, snapshot.tree);
  const destination = destinationsOf(from.tree).get(correction.label?.normalize('NFC') ?? '');
  if (!destination) return [];
  const all = isTemplate(file.label)
    ? []
    : locateReferences(file, from.tree, (each) => pathOf(each, correction) !== undefined);
  const [start, end] = file.line(line ?? 1);
  // The definition of a link may be on another line.
  const onLine = all.filter((each) => each.start >= start && each.start < end);
  const to = { label: file.label, from, destination };
  const fixes = (onLine.length > 0 ? onLine : all).flatMap((reference) => {
    const path = pathOf(reference, correction) as string;
    const isName = NAME_FORMS.includes(reference.form);
    const spellings = [...(isName ? [correction.meant ?? ''] : []), ...usualSpellings(reference.form, path, to)];
    const spelling = spellings.find((spelling) => leadsTo(reference, { path, spelling }, to));
    return spelling === undefined ? [] : replacementOf(file.text, reference, { path, spelling });
  });
  const word = fixes.length === 0 && correction.typed.startsWith('/') && rangeOfWord(file, line, correction.typed);
  return word ? [{ start: word[0], end: word[1], text: destination.url ?? '' }] : fixes;
}

/** Replaces a name. If it opens a block or a call with a body, the name in the closing tag changes too. */
function fixName({ file }: EditorRequest, line: number | null, { typed, meant }: Correction): Replacement[] {
  const [start, end] = rangeOfWord(file, line, typed) ?? [];
  if (start === undefined || end === undefined || meant === null) return [];
  const opensBlock = /(?:\{\{~?#>?|\{\{[<%]|\{%-?|<)\s*$/.test(file.text.slice(Math.max(0, start - 20), start));
  const closing = [...file.text.slice(end).matchAll(/(?:\{\{[~<%]?\s*\/|<\/|\{%-?\s*end)\s*([\w/.-]+)/g)].find(
    ([, name]) => opensBlock && name === typed,
  );
  const closingEnd = closing && end + closing.index + closing[0].length;
  const closers = closingEnd === undefined ? [] : [{ start: closingEnd - typed.length, end: closingEnd, text: meant }];
  return [{ start, end, text: meant }, ...closers];
}

/** The problems that a range touches, or else all those on its lines. */
function problemsAt(file: SiteFile, problems: readonly Problem[], { start, end }: Range): Problem[] {
  const onLines = problems.filter(({ line }) => (line ?? 1) > start.line && (line ?? 1) <= end.line + 1);
  const touched = onLines.filter((problem) => {
    const { range } = diagnosticOf(problem, file);
    return file.offsetAt(range.start) <= file.offsetAt(end) && file.offsetAt(start) <= file.offsetAt(range.end);
  });
  return touched.some(({ corrections }) => corrections?.[0]?.meant) ? touched : onLines;
}

/** A quick fix for each suggestion of the problems in a range. */
export function quickFixes(request: EditorRequest, problems: readonly Problem[], range: Range): CodeAction[] {
  const { file } = request;
  const byEdit = new Map<string, CodeAction>();
  for (const problem of problemsAt(file, problems, range)) {
    for (const [index, correction] of problem.corrections?.entries() ?? []) {
      const ofReference = fixReference(request, problem.line, correction);
      const replacements = ofReference.length > 0 ? ofReference : fixName(request, problem.line, correction);
      if (!replacements[0]) continue;
      byEdit.set(JSON.stringify(replacements), {
        title: `Change "${correction.typed}" to "${replacements[0].text}"`,
        kind: lsp().CodeActionKind.QuickFix,
        diagnostics: [diagnosticOf(problem, file)],
        isPreferred: index === 0,
        edit: { changes: { [file.uri]: replacements.map((each) => file.editOf(each)) } },
      });
    }
  }
  return [...byEdit.values()];
}
