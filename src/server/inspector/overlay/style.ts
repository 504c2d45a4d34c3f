/** For the element that holds the overlay. A page's own rules cannot override these. */
export const HOLDER_STYLE =
  'all:initial!important;position:fixed!important;z-index:2147483647!important;inset:auto 0 0 0!important;' +
  'height:0!important;direction:ltr!important';

export const OVERLAY_STYLE = `
* { box-sizing: border-box; }
[hidden] { display: none !important; }
.dock {
  position: fixed; inset: auto 10px 10px; display: flex; flex-direction: column; align-items: center; gap: 6px;
  color: #eceff4; font: 13px/1.45 system-ui, sans-serif; color-scheme: dark; pointer-events: none;
}
.dock > * { pointer-events: auto; background: #23272f; box-shadow: 0 0 0 1px #fff4, 0 2px 12px #0004; }
.bar { display: flex; border-radius: 12px; }
.bar > * { padding: 4px 10px; border-radius: 12px; font: 600 12px/16px system-ui, sans-serif; }
a, button { border: 0; background: none; color: inherit; font: inherit; text-decoration: none; cursor: pointer; }
:is(a, button):hover, [aria-pressed="true"], [aria-expanded="true"] { background: #fff2; }
:focus-visible { outline: 2px solid #8fb4ff; outline-offset: -2px; }
section { width: min(46rem, 100%); max-height: 36vh; overflow: auto; overscroll-behavior: contain; border-radius: 8px; }
header { position: sticky; top: 0; display: flex; justify-content: space-between; padding: 6px 8px 4px 12px; background: #23272f; }
header button { padding: 0 8px; border-radius: 4px; }
ol { margin: 0; padding: 0 0 6px; list-style: none; }
li { display: flex; align-items: baseline; gap: 10px; padding: 3px 12px; overflow-wrap: anywhere; }
li > div { flex: 1; min-width: 0; }
li > button { flex: none; padding: 1px 8px; border-radius: 4px; box-shadow: 0 0 0 1px #fff4; }
code { font: 12px/1.5 ui-monospace, Menlo, Consolas, monospace; }
small { flex: none; width: 4.2em; color: #aab2bf; font-size: 12px; }
p { margin: 0; }
section > p { padding: 0 12px 6px; color: #e6b866; }
section > p:empty { display: none; }
.warning { color: #ffd866; }
.error { color: #ff8f94; }
.hint { color: #a9c6ff; }
.outline { position: fixed; outline: 2px solid #3b82f6; background: #3b82f622; pointer-events: none; }
@media print { .dock, .outline { display: none; } }
`;
