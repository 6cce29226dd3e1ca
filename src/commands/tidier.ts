import * as v from 'valibot';
import { lastSeen } from '../decorators/last-seen';
import type { Registry } from '../embedder/registry';
import type { Graph } from '../graph/graph';
import type { PageNode } from '../graph/nodes';
import type { TypedTextNet } from '../history/typed-text';
import { closeTab, placeOf, Reopener, tabPlaceSchema } from '../mechanisms/closing';
import { untilPages } from '../mechanisms/tab-recovery';
import { keptTab } from '../policies/protections/user-protections';
import type { ExplicitDiscards } from '../policies/triggers/explicit-discards';
import { unloadedLink } from '../policies/triggers/unloaded-links';
import type { SettingsStore } from '../settings/settings-store';
import type { Format } from '../storage/store';
import type { StoredValue } from '../storage/stored-value';
import { takeTurns } from '../time/turns';

const closedTabSchema = v.object({
  place: tabPlaceSchema,
  keptByUser: v.boolean(),
  seen: v.object({ at: v.number(), wasShown: v.boolean() }),
});
type ClosedTab = v.InferOutput<typeof closedTabSchema>;
/** In the order of closing. It holds whole addresses, so give it the session store, which is never on disk. */
export const CLOSED_TABS_FORMAT: Format<ClosedTab[]> = { version: 1, schema: v.array(closedTabSchema) };

export interface CloseOutcome {
  closed: number;
  /** The tabs that were left open, and why. The user may confirm, and they will then go. */
  kept: { pageId: string; reasons: string[] }[];
}

export interface UndoOutcome {
  reopened: number;
  /** The addresses that the browser would not open. They stay on the list. */
  failed: string[];
}

interface Parts {
  graph: Graph;
  registry: Registry;
  discards: ExplicitDiscards;
  typedText: TypedTextNet;
  closed: StoredValue<ClosedTab[]>;
  settings: SettingsStore;
  save(): Promise<void>;
}

/** Closes the tabs that the user has chosen, and brings them back. Nothing calls it but the user. */
export class Tidier {
  readonly #inTurn = takeTurns();

  constructor(private readonly parts: Parts) {}

  get closedCount(): number {
    return this.parts.closed.get().length;
  }

  /** Without `force`, it leaves the tabs that may hold work, or that the user keeps. */
  close(pages: readonly PageNode[], force: boolean): Promise<CloseOutcome> {
    return this.#inTurn(async () => {
      const outcome: CloseOutcome = { closed: 0, kept: [] };
      for (const page of pages) {
        const reasons = await this.#objectionsTo(page, force);
        if (!this.parts.graph.has(page)) continue;
        if (reasons.length > 0) outcome.kept.push({ pageId: page.id, reasons });
        else if (await this.#close(page)) outcome.closed++;
      }
      return outcome;
    });
  }

  /** The last to be closed comes back first, which puts each at its old place in the strip. */
  undo(): Promise<UndoOutcome> {
    return this.#inTurn(async () => {
      const { closed, settings, save } = this.parts;
      const [reopener, loading] = [new Reopener(), new Set<Promise<unknown>>()];
      const outcome: UndoOutcome = { reopened: 0, failed: [] };
      for (const tab of closed.get().toReversed()) {
        while (loading.size >= settings.current.loadConcurrency) await Promise.race(loading);
        const tabId = await reopener.reopen(tab.place).catch(() => undefined);
        if (tabId === undefined) outcome.failed.push(tab.place.url);
        else {
          closed.set(closed.get().filter((other) => other !== tab));
          const loaded: Promise<unknown> = this.#settle(tabId, tab).finally(() => loading.delete(loaded));
          loading.add(loaded);
          outcome.reopened++;
        }
        await save();
      }
      return outcome;
    });
  }

  forget(): Promise<void> {
    return this.#inTurn(async () => this.parts.closed.set([]));
  }

  #objectionsTo(page: PageNode, force: boolean): Promise<string[]> {
    const { discards, typedText } = this.parts;
    // Closing a tab erases the text that is held for it.
    return discards.beforeClosing(page, force, typedText.holdsUnsavedOf(page) ? ['text-held'] : []);
  }

  /** The way back is stored first. Resolves with false if the tab has gone meanwhile. */
  async #close(page: PageNode): Promise<boolean> {
    const { closed, registry, save } = this.parts;
    const before = closed.get();
    try {
      const { keptByUser } = keptTab.get(page);
      closed.set([...before, { place: await placeOf(page.tabId), keptByUser, seen: lastSeen.get(page) }]);
      await save();
      await closeTab(page.tabId);
      return true;
    } catch {
      closed.set(before);
      return false;
    } finally {
      await registry.refresh(page.tabId);
    }
  }

  /** Gives the new tab what the old one had, and has it unloaded, since there may be hundreds. Resolves once it has loaded. */
  async #settle(tabId: number, { keptByUser, seen }: ClosedTab): Promise<void> {
    const { graph, registry } = this.parts;
    await registry.refresh(tabId);
    const page = graph.pageByTabId(tabId);
    if (!page) return;
    keptTab.set(page, { keptByUser });
    lastSeen.set(page, seen);
    unloadedLink.set(page, { isWaiting: true, isBySetting: false });
    await untilPages(graph, () => !graph.has(page) || page.discarded || (page.committed && !page.loading));
  }
}
