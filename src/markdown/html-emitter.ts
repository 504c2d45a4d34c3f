const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#x27;' };

const openingTags = new Map<string, string>();

function openingTagOf(scope: string): string {
  let tag = openingTags.get(scope);
  if (tag === undefined) {
    // `title.class.inherited` has the classes `hljs-title class_ inherited__`.
    const tiers = scope.split('.').map((name, tier) => (tier === 0 ? `hljs-${name}` : name + '_'.repeat(tier)));
    tag = `<span class="${scope.startsWith('language:') ? scope.replace(':', '-') : tiers.join(' ')}">`;
    openingTags.set(scope, tag);
  }
  return tag;
}

/**
 * Takes what highlight.js finds and writes HTML at once. The library's own emitter builds a tree first, and then walks
 * it.
 */
export class HtmlEmitter {
  #html = '';
  readonly #closingTags: string[] = [];

  addText(text: string): void {
    let position = 0;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code > 62 || (code !== 34 && code !== 38 && code !== 39 && code !== 60 && code !== 62)) continue;
      this.#html += text.slice(position, index) + ESCAPES[text.charAt(index)];
      position = index + 1;
    }
    this.#html += position === 0 ? text : text.slice(position);
  }

  openNode(scope: string): void {
    if (scope) this.#html += openingTagOf(scope);
    this.#closingTags.push(scope ? '</span>' : '');
  }

  closeNode(): void {
    this.#html += this.#closingTags.pop() ?? '';
  }

  startScope(scope: string): void {
    this.openNode(scope);
  }

  endScope(): void {
    this.closeNode();
  }

  __addSublanguage(inner: HtmlEmitter, name: string | undefined): void {
    inner.finalize();
    this.openNode(name ? `language:${name}` : '');
    this.#html += inner.#html;
    this.closeNode();
  }

  finalize(): void {
    while (this.#closingTags.length > 0) this.closeNode();
  }

  toHTML(): string {
    return this.#html;
  }
}
