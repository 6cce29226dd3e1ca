import { TabProxy } from '../embedder/tab-proxy';
import type { Graph } from '../graph/graph';
import type { PageNode } from '../graph/nodes';

export interface ShieldRecord {
  /** Resolves once the record would survive the worker's death. */
  save(page: PageNode, shielded: boolean): Promise<void>;
  reread(tabId: number): Promise<void>;
}

/** Sets `autoDiscardable`. The record is made first and dropped last, so a flag of Headroom's is never unaccounted for. */
export class TabShield {
  constructor(
    private readonly graph: Graph,
    private readonly record: ShieldRecord,
  ) {}

  async setShielded(page: PageNode, shielded: boolean): Promise<void> {
    if (shielded) await this.record.save(page, true);
    const { tabId } = new TabProxy(this.graph, page);
    if (tabId === null) return;
    // It fails only for a tab that has just closed or changed its id, which the next reading shows.
    await chrome.tabs.update(tabId, { autoDiscardable: !shielded }).catch(() => undefined);
    await this.record.reread(tabId);
    if (!shielded && page.autoDiscardable) await this.record.save(page, false);
  }
}
