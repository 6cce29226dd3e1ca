import * as v from 'valibot';
import type { HeldText, TypedText } from '../agent/protocol';
import { lettersIn, within } from '../agent/rules/net';
import type { Graph } from '../graph/graph';
import type { FrameNode, PageNode } from '../graph/nodes';
import type { Format } from '../storage/store';
import type { StoredValue } from '../storage/stored-value';
import { NEVER } from '../time/clock';
import type { Task } from '../time/task';

const entrySchema = v.object({
  pageId: v.string(),
  documentId: v.string(),
  /** The page's count of discards when the text was taken. It is shown once the count has risen. */
  discardCount: v.number(),
  label: v.string(),
  text: v.string(),
  /** Nothing proves it safe; and some such text of its document did not fit. */
  isNeeded: v.optional(v.boolean(), false),
  isPartial: v.optional(v.boolean(), false),
});
type Entry = v.InferOutput<typeof entrySchema>;
export const TYPED_TEXT_FORMAT: Format<Entry[]> = { version: 1, schema: v.array(entrySchema) };

const MOST_LETTERS_IN_ALL = 1_000_000;

const asText = ({ label, text }: Entry): TypedText => ({ label, text });

const neededLetters = (entries: readonly HeldText[]) => lettersIn(entries.filter(({ isNeeded }) => isNeeded));

/** The safety net: what was typed in discarded tabs, newest first. Give it the session store, which is never on disk. */
export class TypedTextNet implements Task {
  constructor(
    private readonly graph: Graph,
    private readonly entries: StoredValue<Entry[]>,
    private readonly isOn: () => boolean,
    /** Whether the last write of the entries worked. */
    private readonly isStored: () => boolean,
  ) {}

  /** Whether text typed in the page may be held. If not, it is never sent to the worker. */
  wants({ incognito }: Pick<PageNode, 'incognito'>): boolean {
    return this.isOn() && !incognito;
  }

  isHolding(): boolean {
    return this.entries.get().length > 0;
  }

  /** The pages for which text is held and may be shown. */
  pages(): PageNode[] {
    const ids = new Set(this.entries.get().map(({ pageId }) => pageId));
    const pages = [...ids].flatMap((id) => (this.graph.nodeById(id) as PageNode | undefined) ?? []);
    return pages.filter((page) => this.of(page).length > 0);
  }

  /** Call just before a discard, or as the page freezes. */
  hold({ page, documentId }: FrameNode, typed: readonly HeldText[]): void {
    if (!this.wants(page)) return;
    const earlier = this.entries.get().filter((entry) => entry.documentId !== documentId);
    if (typed.length === 0 && earlier.length === this.entries.get().length) return;
    const place = { documentId, pageId: page.id, discardCount: page.discardCount, isPartial: false };
    const added = typed.map((field) => ({ ...field, ...place }));
    const own = earlier.filter(({ pageId }) => pageId === page.id);
    const others = earlier.filter(({ pageId }) => pageId !== page.id);
    const rankOf = (entry: Entry) => (this.#isReliedOn(entry, documentId) ? 0 : entry.isNeeded ? 1 : 2);
    const all = [...within([...added, ...own], rankOf), ...others];
    const held = within(all, rankOf, MOST_LETTERS_IN_ALL, all.length);
    const isAdded = (entry: Entry) => entry.documentId === documentId;
    const isPartial = neededLetters(held.filter(isAdded)) < neededLetters(added);
    this.entries.set(held.map((entry) => (isAdded(entry) ? { ...entry, isPartial } : entry)));
  }

  /** Whether all the text that keeps the page from being work is held. Call once the entries have been saved. */
  holdsAllOf(page: PageNode): boolean {
    const isHeld = ({ documentId }: FrameNode) => {
      const needed = this.entries.get().filter((entry) => entry.documentId === documentId && entry.isNeeded);
      return needed.length > 0 && !needed.some(({ isPartial }) => isPartial) && this.wants(page) && this.isStored();
    };
    return [...page.frames].filter(({ current, flags }) => current && flags?.includes('relies-on-net')).every(isHeld);
  }

  /** Its tab has gone, or may go, because it is held. New text does not push it out. */
  #isReliedOn({ isNeeded, pageId, documentId, discardCount }: Entry, newDocumentId: string): boolean {
    const page = this.graph.nodeById(pageId) as PageNode | undefined;
    if (!page || !isNeeded || documentId === newDocumentId) return false;
    return page.discarded || discardCount === page.discardCount;
  }

  /** Whether any text was taken from the page for its latest discard. */
  holdsLatestOf({ id, discardCount }: PageNode): boolean {
    return this.entries.get().some((entry) => entry.pageId === id && entry.discardCount === discardCount - 1);
  }

  #shownFor(page: PageNode): Entry[] {
    return this.entries
      .get()
      .filter(({ pageId, discardCount }) => pageId === page.id && discardCount < page.discardCount);
  }

  of(page: PageNode): TypedText[] {
    return this.#shownFor(page).map(asText);
  }

  /** Whether it holds text from the page of which there may be no other copy. */
  holdsUnsavedOf(page: PageNode): boolean {
    return this.#shownFor(page).some(({ isNeeded }) => isNeeded);
  }

  /** The latest discard comes first, with its fields in the order in which they were typed. */
  inReadingOrder(page: PageNode): TypedText[] {
    return this.#shownFor(page)
      .reverse()
      .sort((a, b) => b.discardCount - a.discardCount)
      .map(asText);
  }

  /** Erases the text of closed tabs, of those that were not discarded after all, and everything once it is off. */
  async run(): Promise<number> {
    const isWanted = ({ pageId, discardCount }: Entry) => {
      const page = this.graph.nodeById(pageId) as PageNode | undefined;
      return page && (discardCount < page.discardCount || !page.visible);
    };
    const kept = this.isOn() ? this.entries.get().filter(isWanted) : [];
    if (kept.length < this.entries.get().length) this.entries.set(kept);
    return NEVER;
  }
}
