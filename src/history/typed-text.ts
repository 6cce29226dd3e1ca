import * as v from 'valibot';
import type { TypedText } from '../agent/protocol';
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
});
type Entry = v.InferOutput<typeof entrySchema>;
export const TYPED_TEXT_FORMAT: Format<Entry[]> = { version: 1, schema: v.array(entrySchema) };

const MOST_FIELDS_A_TAB = 50;
const MOST_LETTERS_A_TAB = 100_000;
const MOST_LETTERS = 1_000_000;

/** The first entries that fit. The one that does not is cut short. */
function within(entries: readonly Entry[], letters: number): Entry[] {
  let left = letters;
  return entries.flatMap((entry) => {
    const text = entry.text.slice(0, Math.max(left, 0)).toWellFormed();
    left -= entry.text.length + entry.label.length;
    return text ? { ...entry, text } : [];
  });
}

/** The safety net: what was typed in discarded tabs, newest first. Give it the session store, which is never on disk. */
export class TypedTextNet implements Task {
  constructor(
    private readonly graph: Graph,
    private readonly entries: StoredValue<Entry[]>,
    private readonly isOn: () => boolean,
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
  hold({ page, documentId }: FrameNode, typed: readonly TypedText[]): void {
    if (!this.wants(page)) return;
    const earlier = this.entries.get().filter((entry) => entry.documentId !== documentId);
    if (typed.length === 0 && earlier.length === this.entries.get().length) return;
    const added = typed.map((field) => ({ ...field, documentId, pageId: page.id, discardCount: page.discardCount }));
    const own = [...added, ...earlier.filter(({ pageId }) => pageId === page.id)].slice(0, MOST_FIELDS_A_TAB);
    const others = earlier.filter(({ pageId }) => pageId !== page.id);
    this.entries.set(within([...within(own, MOST_LETTERS_A_TAB), ...others], MOST_LETTERS));
  }

  of(page: PageNode): TypedText[] {
    return this.entries
      .get()
      .filter(({ pageId, discardCount }) => pageId === page.id && discardCount < page.discardCount)
      .map(({ label, text }) => ({ label, text }));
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
