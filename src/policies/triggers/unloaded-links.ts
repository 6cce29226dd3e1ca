import * as v from 'valibot';
import { ChangedPages } from '../../graph/changed-pages';
import type { PageNode } from '../../graph/nodes';
import { PageData } from '../../graph/page-data';
import { NEVER, SECOND } from '../../time/clock';
import type { Discarder } from '../discarding/discarder';
import type { Policy, PolicyContext } from '../policy';

/** The tab was opened to be unloaded, and that has yet to be done. */
export const unloadedLink = new PageData({
  name: 'unloadedLink',
  version: 1,
  lasts: 'tab',
  fields: { isWaiting: v.fallback(v.boolean(), false) },
});

/** A page that is still loading gets this long to give its title. */
const TITLE_WAIT = 3 * SECOND;

/** Chrome cannot open a tab unloaded, and one that is discarded before it commits loses its address. So this waits. */
export class UnloadedLinkPolicy implements Policy {
  readonly #changed: ChangedPages;
  readonly #waiting = new Set<PageNode>();

  constructor(
    private readonly context: PolicyContext,
    private readonly discarder: Discarder,
  ) {
    this.#changed = new ChangedPages(context);
  }

  async run(): Promise<number> {
    const { graph, clock } = this.context;
    for (const page of this.#changed.take()) if (unloadedLink.get(page).isWaiting) this.#waiting.add(page);
    let next = NEVER;
    for (const page of this.#waiting) {
      const isWanted = () => graph.has(page) && !page.visible && page.revisits === 0 && !page.discarded;
      const dueAt = page.loading ? page.loadingChangedAt + TITLE_WAIT : 0;
      if (isWanted() && page.committed && dueAt > clock.now()) next = Math.min(next, dueAt);
      else if (isWanted() && page.committed) await this.discarder.discard(page, 'link', isWanted);
      if (isWanted()) continue;
      this.#waiting.delete(page);
      unloadedLink.set(page, { isWaiting: false });
    }
    return next;
  }
}
