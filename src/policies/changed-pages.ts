import { changedAny } from '../graph/graph';
import type { PageNode } from '../graph/nodes';
import type { Settings } from '../settings/schema';
import type { PolicyContext } from './policy';

/** Lets a policy look only at the pages that changed, so that an event costs the same with any number of tabs. */
export class ChangedPages {
  #changed = new Set<PageNode>();
  /** Undefined when every page needs a look. */
  #settings: Settings | undefined;

  constructor(private readonly context: PolicyContext) {
    const note = (page: PageNode) => void this.#changed.add(page);
    context.graph.observe('page', { added: note, changed: note, removed: (page) => this.#changed.delete(page) });
    context.graph.observe('system', {
      changed: (_, previous) => changedAny(previous, 'online', 'pausedUntil', 'groups', 'onBattery') && this.markAll(),
    });
  }

  markAll(): void {
    this.#settings = undefined;
  }

  /**
   * The pages to look at since the last call. That is all of them after a change that concerns every page. If the
   * caller throws, those that it had not finished with are given again.
   */
  *take(): Generator<PageNode> {
    const { graph, settings } = this.context;
    const pages = new Set(this.#settings === settings() ? this.#changed : graph.nodes('page'));
    this.#settings = settings();
    this.#changed = new Set();
    try {
      for (const page of pages) {
        yield page;
        pages.delete(page);
      }
    } finally {
      for (const page of pages) this.#changed.add(page);
    }
  }
}
