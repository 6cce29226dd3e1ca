import { changedAny, type Graph } from './graph';
import type { PageNode } from './nodes';

interface Context {
  graph: Graph;
  /** The same object until a setting changes. */
  settings(): object;
}

/** Lets a task look only at the pages that changed, so that an event costs the same with any number of tabs. */
export class ChangedPages {
  #changed = new Set<PageNode>();
  /** Undefined when every page needs a look. */
  #settings: object | undefined;

  constructor(private readonly context: Context) {
    const note = (page: PageNode) => void this.#changed.add(page);
    context.graph.observe('page', { added: note, changed: note, removed: (page) => this.#changed.delete(page) });
    context.graph.observe('system', {
      changed: (_, previous) =>
        changedAny(
          previous,
          'online',
          'hasSiteAccess',
          'allowedSites',
          'hasFileAccess',
          'pausedUntil',
          'groups',
          'onBattery',
          'room',
        ) && this.markAll(),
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
