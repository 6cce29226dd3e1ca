import type { Graph } from '../graph/graph';
import type { PageNode } from '../graph/nodes';

/** The way from a page to its tab. Hold the proxy, never the id: a discard replaces the id. */
export class TabProxy {
  constructor(
    private readonly graph: Graph,
    private readonly page: PageNode,
  ) {}

  /** Null once the tab is gone. */
  get tabId(): number | null {
    return this.graph.has(this.page) ? this.page.tabId : null;
  }
}
