import { TabProxy } from '../embedder/tab-proxy';
import type { Graph } from '../graph/graph';
import type { PageNode } from '../graph/nodes';
import { SECOND } from '../time/clock';
import { withDeadline } from '../time/deadline';

export interface FreezeUpdates {
  refresh(page: PageNode): Promise<void>;
  /** Called before each attempt, so that a page that will not freeze is not tried again and again. */
  trying(page: PageNode, attempt: PageNode['freezeTried']): Promise<void>;
}

/** Freezes and thaws through the debugger. The state outlasts the attachment, so Chrome's bar shows only for a moment. */
export class TabFreeze {
  constructor(
    private readonly graph: Graph,
    private readonly updates: FreezeUpdates,
  ) {}

  async freeze(page: PageNode, by: 'policy' | 'user', stillWanted: () => boolean): Promise<void> {
    await this.updates.refresh(page);
    if (!stillWanted()) return;
    await this.updates.trying(page, by);
    // The command would freeze a tab that the user has just switched to, so that is checked once more when attached.
    await this.#setState(page, 'frozen', stillWanted);
  }

  async thaw(page: PageNode): Promise<void> {
    await this.updates.trying(page, 'thaw');
    await this.#setState(page, 'active', () => true);
  }

  async #setState(page: PageNode, state: 'frozen' | 'active', stillWanted: () => boolean): Promise<void> {
    const { tabId } = new TabProxy(this.graph, page);
    if (tabId === null) return;
    await chrome.debugger.attach({ tabId }, '1.3');
    try {
      if (stillWanted())
        await withDeadline(chrome.debugger.sendCommand({ tabId }, 'Page.setWebLifecycleState', { state }), 3 * SECOND);
    } finally {
      await chrome.debugger.detach({ tabId }).catch(() => undefined);
    }
  }
}
