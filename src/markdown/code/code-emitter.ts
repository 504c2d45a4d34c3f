import { getOrInsert } from '../../base/collections.ts';

const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#x27;' };
const SPECIAL = /[&<>"']/;

const openingTags = new Map<string, string>();

/** `title.class` is `hljs-title class_`. */
function openingTagOf(scope: string): string {
  if (scope.startsWith('language:')) return `<span class="${scope.replace(':', '-')}">`;
  const classes = scope.split('.').map((part, index) => part + '_'.repeat(index));
  return `<span class="hljs-${classes.join(' ')}">`;
}

/** A highlight.js emitter that writes HTML directly. The default one builds a tree first, which is slower. */
export class CodeEmitter {
  #html = '';
  #depth = 0;

  addText(text: string): void {
    this.#html += SPECIAL.test(text) ? text.replace(/[&<>"']/g, (sign) => ESCAPES[sign] as string) : text;
  }

  openNode(scope: string): void {
    this.#html += getOrInsert(openingTags, scope, () => openingTagOf(scope));
    this.#depth++;
  }

  closeNode(): void {
    if (this.#depth === 0) return;
    this.#html += '</span>';
    this.#depth--;
  }

  startScope(scope: string): void {
    this.openNode(scope);
  }

  endScope(): void {
    this.closeNode();
  }

  __addSublanguage(inner: CodeEmitter, language?: string): void {
    this.#html += language ? `${openingTagOf(`language:${language}`)}${inner.toHTML()}</span>` : inner.toHTML();
  }

  finalize(): void {
    while (this.#depth > 0) this.closeNode();
  }

  toHTML(): string {
    return this.#html + '</span>'.repeat(this.#depth);
  }
}
