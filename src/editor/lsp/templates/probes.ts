import { contextsOfName, type NameContexts } from '../../../render/checker/check-theme.ts';
import { analysisOf } from '../../../theme/analysis.ts';
import type { TemplateFile } from '../../../theme/theme-files.ts';
import type { EditorRequest } from '../request.ts';
import { openBlocks, type TemplateTag } from './tags.ts';

// To ask the checker or the renderer about a place in a template, gen puts a tag of its own there.

/** A name that no template has. */
export const PROBE = 'gen0probe';

function templateOf(label: string, source: string): TemplateFile {
  return { label, source, isBuiltIn: false };
}

/** Only the blocks around a tag, for a template that is broken elsewhere. A block that is broken itself is left out. */
function skeletonOf({ file: { text, label } }: EditorRequest, tag: TemplateTag, inside: string): string {
  const blocks = openBlocks(text, tag.start).map((tags): [string, string] => {
    const opening = tags.map(({ start, end }) => text.slice(start, end)).join('');
    const closing = `{{/${tags[0]?.tokens[0]?.text}}}`;
    return analysisOf(templateOf(`${label} block`, opening + closing)).isValid ? [opening, closing] : ['', ''];
  });
  return blocks.reduceRight((inner, [opening, closing]) => opening + inner + closing, inside);
}

/** The template with an expression that is evaluated where a tag is, and in the same context. */
export function withProbe(request: EditorRequest, tag: TemplateTag, expression: string): TemplateFile {
  const { text, label } = request.file;
  const { start, end, sign, tokens } = tag;
  const probe = sign === 'else' ? `{{else if (not ${expression})}}` : `{{not ${expression}}}`;
  // A block keeps its opening tag, so that its closing tag still has a partner.
  const opening = sign.startsWith('#') && tokens[0] ? [text.slice(start, end), `{{${sign}${tokens[0].text}}}`] : [];
  const sources = [...opening, ''].map((kept) => text.slice(0, start) + probe + kept + text.slice(end));
  const whole = sources.map((source) => templateOf(label, source)).find((file) => analysisOf(file).isValid);
  return whole ?? templateOf(label, skeletonOf(request, tag, probe));
}

/** What the checker knows at a tag about the value before a name, such as `parent.` or `../`. Empty is the context. */
export function contextsAt(request: EditorRequest, tag: TemplateTag, owner: string): NameContexts {
  const { tree, nodes, routes, theme } = request.snapshot;
  const site = { tree, nodes, assets: routes.renderer.assets };
  return contextsOfName(PROBE, withProbe(request, tag, owner + PROBE), theme, site);
}
