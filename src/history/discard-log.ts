import * as v from 'valibot';
import type { PageNode } from '../graph/nodes';
import { countsVisit } from '../graph/page-queries';
import { type DiscardClaim, NO_CLAIM } from '../graph/page-state';
import type { WritableGraph } from '../graph/private/writable-graph';
import { Problem } from '../messages/message';
import { fitForDisk, withFitAddresses } from '../storage/fit-for-disk';
import type { Format } from '../storage/store';
import type { StoredValue } from '../storage/stored-value';

const entrySchema = v.object({
  pageId: v.string(),
  /** The page's count of discards, so that a new worker that notices this one again does not log it twice. */
  count: v.number(),
  /** Wall-clock time. */
  at: v.number(),
  url: v.string(),
  title: v.string(),
  /** The trigger, or `other` for a discard by Chrome or another extension. */
  cause: v.string(),
  /** The rule that had judged the page's input. Missing if that is unknown. */
  rule: v.optional(v.string()),
  /** Its stake at the time. Missing if that is unknown. */
  stake: v.optional(v.number()),
  /** Null if unknown, and for discards that were not Headroom's. */
  expectedBytes: v.nullable(v.number()),
  /** When the user came back to the tab. */
  returnedAt: v.nullable(v.number()),
  /** In English. */
  error: v.nullable(v.string()),
  /** The key of its translation, if the error is Headroom's own. */
  errorKey: v.optional(v.string()),
});
export type LogEntry = v.InferOutput<typeof entrySchema>;
export const LOG_FORMAT: Format<LogEntry[]> = {
  version: 2,
  schema: v.array(entrySchema),
  migrations: {
    // Version 1 let credentials and whole `data:` addresses through.
    1: (entries) =>
      (entries as LogEntry[]).map((entry) => ({
        ...entry,
        ...fitForDisk(entry),
        error: entry.error && withFitAddresses(entry.error),
      })),
  },
};

const MOST_ENTRIES = 300;
const LONGEST_TEXT = 200;

/** Records every discard, whose it was, and whether the user came back. Incognito tabs are left out. */
export class DiscardLog {
  constructor(
    private readonly graph: WritableGraph,
    private readonly entries: StoredValue<LogEntry[]>,
    private readonly wallTime: () => number,
    private readonly saveNow: () => void,
  ) {
    graph.observe('page', {
      changed: (page, previous) => {
        if (previous.discarded === false) this.#append(page, null);
        if (previous.discarded === true) this.withdraw(page);
        if (countsVisit(page, previous)) this.#noteReturn(page);
      },
    });
  }

  /** Newest first. */
  list(): LogEntry[] {
    return this.entries.get();
  }

  clear(): void {
    this.entries.set([]);
  }

  /** Call just before discarding. The claim is stored with the page, so a worker that stops now still gets the credit. */
  claim(page: PageNode, claim: DiscardClaim): void {
    this.graph.set(page, claim);
  }

  withdraw(page: PageNode): void {
    this.graph.set(page, NO_CLAIM);
  }

  fail(page: PageNode, error: Error): void {
    // Chrome or another extension discarded the tab first, so this is no failure.
    if (page.discarded) return;
    this.#append(page, error);
    this.withdraw(page);
    this.graph.set(page, { discardError: withFitAddresses(error.message) });
  }

  #append(page: PageNode, error: Error | null): void {
    const isLogged = (entry: LogEntry) => entry.pageId === page.id && entry.count === page.discardCount && !entry.error;
    if (page.incognito || (!error && this.list().some(isLogged))) return;
    const { url, title } = fitForDisk(page);
    const entry: LogEntry = {
      pageId: page.id,
      count: page.discardCount,
      at: this.wallTime(),
      url: url.slice(0, LONGEST_TEXT).toWellFormed(),
      title: title.slice(0, LONGEST_TEXT).toWellFormed(),
      cause: page.discardCause ?? 'other',
      rule: page.discardRule ?? undefined,
      stake: page.discardStake ?? undefined,
      expectedBytes: error ? null : page.freedBytes,
      returnedAt: null,
      error: error && withFitAddresses(error.message),
      errorKey: error instanceof Problem ? error.text.key : undefined,
    };
    this.entries.set([entry, ...this.list().slice(0, MOST_ENTRIES - 1)]);
    // The entry is stored before the page's record. Once that says "discarded", a new worker would not log the discard.
    if (page.discardCause) this.saveNow();
  }

  #noteReturn(page: PageNode): void {
    const last = page.discardCount > 0 ? this.list().find(({ pageId }) => pageId === page.id) : undefined;
    if (!last || last.error || last.returnedAt !== null) return;
    const returnedAt = this.wallTime();
    this.entries.set(this.list().map((entry) => (entry === last ? { ...last, returnedAt } : entry)));
  }
}
