import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Location } from 'vscode-languageserver';
import { analysisOf } from '../../../theme/analysis.ts';
import { BUILT_IN_THEME, type TemplateFile } from '../../../theme/theme-files.ts';
import type { EditorRequest } from '../request.ts';
import { customHelpersOf } from './helper-sources.ts';
import { callAt, inlinePartialsIn, stringIn, tagAround } from './tags.ts';

/** The start of a theme's file. A package's or gen's own is not where its label says. */
export function locationOfTemplate(
  { site, snapshot, file }: EditorRequest,
  template: Pick<TemplateFile, 'label'> | undefined,
): Location | null {
  if (!template) return null;
  const { label } = template;
  const theme = [BUILT_IN_THEME, ...snapshot.tree.config.themes].find(
    (folder) =>
      (folder === BUILT_IN_THEME || folder.label.startsWith('node_modules/')) && label.startsWith(`${folder.label}/`),
  );
  const uri = theme ? pathToFileURL(join(theme.location, label.slice(theme.label.length))).href : site.uriOf(label);
  return { uri, range: file.rangeOf(0, 0) };
}

/** Where the partial, the custom helper or the asset at the cursor is defined. */
export function definitionInTemplate(request: EditorRequest): Location | null {
  const { file, offset, snapshot } = request;
  const tag = tagAround(file.text, offset);
  const { tokens = [], current, isAtName } = (tag && callAt(tag, offset)) ?? {};
  if (!tag || !current) return null;
  const name = stringIn(current) ?? current.text;
  if (tag.sign.endsWith('>') && current === tag.tokens[0]) {
    const inline = inlinePartialsIn(file.text).find((each) => each.name === name);
    return inline ? file.locationOf(inline.start) : locationOfTemplate(request, snapshot.theme.partials.get(name));
  }
  if (current === tokens[1] && /^(?:asset|inline)$/.test(tokens[0]?.text ?? ''))
    return locationOfTemplate(request, snapshot.theme.assets.get(name)?.file);
  const helper = isAtName ? customHelpersOf(request).get(name) : undefined;
  return helper ? helper.file.locationOf(helper.start, helper.start + name.length) : null;
}

/** The calls of the partial at the cursor, or else of this one, in the site's own templates. */
export function referencesToTemplate({ site, file, offset, snapshot: { theme } }: EditorRequest): Location[] {
  const tag = tagAround(file.text, offset);
  const own = [...theme.partials].find(([, { label }]) => label === file.label)?.[0];
  const name = tag?.sign.endsWith('>') ? (stringIn(tag.tokens[0]) ?? tag.tokens[0]?.text) : own;
  return theme.templates.flatMap((template) => {
    const calls = template.isBuiltIn ? [] : analysisOf(template).partials.filter((call) => call.name === name);
    return calls.map(({ line, column }) => {
      const start = { line: line - 1, character: column };
      return { uri: site.uriOf(template.label), range: { start, end: start } };
    });
  });
}
