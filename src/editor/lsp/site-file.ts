import type { Location, Position as LspPosition, Range, TextEdit } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Replacement } from '../replacements.ts';
import { textDocuments } from './library.ts';

/** The text of a file as gen's parsers see it. A line and column are the same whatever line endings the file has. */
export class SiteFile {
  readonly label: string;
  readonly uri: string;
  readonly text: string;
  readonly #document: TextDocument;

  constructor(label: string, uri: string, text: string) {
    this.label = label;
    this.uri = uri;
    this.text = text;
    this.#document = textDocuments().TextDocument.create(uri, '', 0, text);
  }

  offsetAt(position: LspPosition): number {
    return this.#document.offsetAt(position);
  }

  rangeOf(start: number, end: number): Range {
    return { start: this.#document.positionAt(start), end: this.#document.positionAt(end) };
  }

  editOf({ start, end, text }: Replacement): TextEdit {
    return { range: this.rangeOf(start, end), newText: text };
  }

  locationOf(start = 0, end = start): Location {
    return { uri: this.uri, range: this.rangeOf(start, end) };
  }

  /** The offsets of a line without its line ending. Lines count from 1, as in gen's problems. */
  line(number: number): [start: number, end: number] {
    return this.lineAround(this.offsetAt({ line: number - 1, character: 0 }));
  }

  lineAround(offset: number): [start: number, end: number] {
    const end = this.text.indexOf('\n', offset);
    return [offset === 0 ? 0 : this.text.lastIndexOf('\n', offset - 1) + 1, end < 0 ? this.text.length : end];
  }
}
