import { formatProblem, type Problem } from '../../base/problems.ts';
import { escapeHtml } from '../../markdown/html/html-text.ts';
import { linesAround } from '../excerpts.ts';

const MAX_SHOWN = 20;
const STYLE =
  ':root{color-scheme:light dark}' +
  'body{font:1rem/1.5 system-ui,sans-serif;max-width:52rem;margin:3rem auto;padding:0 1rem}' +
  'h1{font-size:1.4rem}section{border-inline-start:4px solid #d1242f;padding-inline-start:1rem;margin:2rem 0}' +
  'p{overflow-wrap:anywhere}pre{background:#8882;padding:1rem;border-radius:6px;white-space:pre-wrap}';

/** The page that the preview shows instead of one that cannot be built. */
export function errorPage(errors: readonly Problem[], site: string): string {
  const sections = errors.slice(0, MAX_SHOWN).map((error) => {
    const lines = linesAround(error, site);
    return `<section><p>${escapeHtml(formatProblem(error))}</p>${lines && `<pre>${escapeHtml(lines)}</pre>`}</section>`;
  });
  const rest = errors.length > MAX_SHOWN ? `<p>The terminal lists ${errors.length - MAX_SHOWN} more.</p>` : '';
  return (
    '<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">' +
    `<title>The site has an error</title><style>${STYLE}</style><body><main><h1>The site has an error</h1>` +
    `${sections.join('')}${rest}<p>This page reloads when you save.</p></main></body></html>`
  );
}
