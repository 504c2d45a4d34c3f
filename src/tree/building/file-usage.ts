import { lazy } from '../../base/collections.ts';
import { folderOf, withoutExtension } from '../../base/locations.ts';
import { allSlotsOf, type Document, type Slot } from '../../markdown/document.ts';
import type { Data } from '../../source/fields.ts';
import type { SourceFile } from '../../source/files/read.ts';
import { Entry, NONE } from '../core/entry.ts';
import type { IgnoredPage } from '../core/records.ts';
import type { Tree } from '../core/tree.ts';
import { Lookups, type Target } from '../links/lookups.ts';
import { targetsOfKeys, targetsOfLinks, urlsOutsideSlots } from '../links/page-references.ts';
import { filesIncludedBy, type IncludeReader } from '../texts/included-files.ts';
import { hiddenPagesOf } from './draft-files.ts';

/** Some text of a page: its links and calls, its front matter, and the file that its includes start from. */
interface ReferringText {
  page: Entry;
  label: string;
  slots: readonly Slot[];
  data: Data;
  /** The document that `slots` are from, if its HTML was kept. */
  document?: Document;
}

function wholeTextOf(page: Entry): ReferringText {
  const { document, place, data } = page;
  return { page, label: place.path ?? '', slots: document.slots, data: data.values, document };
}

/** Gives an ignored page an entry outside the tree, from which its paths resolve. */
function textOfIgnored(tree: Tree, { path, label, slots, data }: IgnoredPage, lookups: Lookups): ReferringText {
  const page = new Entry(tree, 'file', folderOf(path));
  const url = `/${withoutExtension(path)}/`;
  page.parent = lookups.indexOf(tree).atStem(folderOf(path)) ?? tree.root;
  Object.assign(page, { depth: page.parent.depth + 1, address: { path: url, url, oldPaths: NONE } });
  return { page, label, slots, data };
}

function filesOf(targets: readonly Target[]): SourceFile[] {
  return targets.flatMap(({ file }) => file ?? []);
}

/** Which files the published and the unpublished text of a site refers to, in any way and in any language. */
export class FileUsage {
  readonly #all: readonly Tree[];
  readonly #lookups = new Lookups();
  /** The text of published pages and of the files that they include, and the comments in both. */
  readonly #published = lazy(() => {
    const [shown, comments]: [ReferringText[], ReferringText[]] = [[], []];
    for (const page of (this.#all[0] as Tree).trees.flatMap(({ allPages }) => allPages)) {
      const own = wholeTextOf(page);
      shown.push(own);
      comments.push({ page, label: own.label, slots: page.document.commented, data: {} });
      const included = filesIncludedBy(page.tree, own.slots, own.label, this.#readAllowed(page.tree));
      for (const { label, document, commented, isDraft } of included) {
        (isDraft ? comments : shown).push({ page, label, slots: document.slots, data: {}, document });
        comments.push({ page, label, slots: commented, data: {} });
      }
    }
    return { shown, comments: comments.filter(({ slots }) => slots.length > 0) };
  });
  readonly #linked = lazy(
    () =>
      new Set(
        this.#published().shown.flatMap(({ slots, page }) => filesOf(targetsOfLinks(slots, page, this.#lookups))),
      ),
  );
  readonly #named = lazy(() => new Set(this.#published().shown.flatMap((text) => this.#namedIn(text))));
  /** Labels, since an include knows its file by no other name. */
  readonly #hidden = lazy(() => {
    const drafts = this.#all
      .flatMap(hiddenPagesOf)
      .map((page) => ({ ...wholeTextOf(page), slots: allSlotsOf(page.document) }));
    const ignored = this.#all.flatMap((tree) =>
      tree.records.ignoredPages.map((page) => textOfIgnored(tree, page, this.#lookups)),
    );
    return new Set([...drafts, ...ignored, ...this.#published().comments].flatMap((text) => this.#labelsIn(text)));
  });

  constructor(all: readonly Tree[]) {
    this.#all = all;
  }

  #readAllowed(tree: Tree): IncludeReader {
    return (label) => {
      const refusal = tree.records.includes.has(label)
        ? this.#lookups.exclusionsOf(tree).refusal('include', label)
        : null;
      return refusal === null ? (tree.records.includes.get(label) ?? null) : { refusal };
    };
  }

  #namedIn({ page, slots, data, document }: ReferringText): SourceFile[] {
    const urls = document ? urlsOutsideSlots(document, page.tree.config.origin) : [];
    return filesOf(targetsOfKeys({ data, urls }, slots, page, this.#lookups));
  }

  #labelsIn(text: ReferringText): string[] {
    const { page } = text;
    const included = filesIncludedBy(
      page.tree,
      text.slots,
      text.label,
      (label) => page.tree.records.includes.get(label) ?? null,
    );
    const inner = included.map(({ label, document, commented }) => ({
      page,
      label,
      document,
      slots: [...document.slots, ...commented],
      data: {},
    }));
    const files = [text, ...inner].flatMap((each) => [
      ...filesOf(targetsOfLinks(each.slots, page, this.#lookups)),
      ...this.#namedIn(each),
    ]);
    const records = included.flatMap(({ record }) => ('label' in record ? record : []));
    return [...files, ...included, ...records].map(({ label }) => label.normalize('NFC'));
  }

  /** Whether the text of a published page links to a file, or shows it. */
  isLinked(file: SourceFile): boolean {
    return this.#linked().has(file);
  }

  /** Whether a published page links to a file, or names it in its front matter or in a call. */
  isShown(file: SourceFile): boolean {
    return this.isLinked(file) || this.#named().has(file);
  }

  /** Whether a draft, an ignored page or a comment refers to the file with a label. */
  isInHiddenText(label: string): boolean {
    return this.#hidden().has(label.normalize('NFC'));
  }
}
