import * as v from 'valibot';
import type { Graph } from '../../graph/graph';
import type { PageNode } from '../../graph/nodes';
import { PageData } from '../../graph/page-data';
import { Problem } from '../../messages/message';
import type { Mechanisms, PolicyContext, Sensors } from '../policy';

/** The last attempt since the page was shown: a freeze by the policy or the user, or a thaw. */
export const lastFreeze = new PageData({
  name: 'freeze',
  version: 1,
  lasts: 'tab',
  fields: { freezeTried: v.fallback(v.nullable(v.picklist(['policy', 'user', 'thaw'])), null) },
});

/** The browser and the page each take a moment to say that it has thawed. */
const [THAW_CHECK_MS, MOST_THAW_CHECKS] = [100, 20];

function forgetWhenShown(graph: Graph): void {
  graph.observe('page', {
    changed: (page, previous) => 'visible' in previous && lastFreeze.set(page, { freezeTried: null }),
  });
}

/** The path that every freeze and thaw takes. An attempt is stored first, so that one that fails is not repeated. */
export class Freezer {
  constructor(
    private readonly context: PolicyContext,
    private readonly sensors: Sensors,
    private readonly setFrozen: NonNullable<Mechanisms['setFrozen']>,
  ) {
    forgetWhenShown(context.graph);
  }

  async freeze(page: PageNode, by: 'policy' | 'user', stillWanted: () => boolean): Promise<void> {
    await this.sensors.refreshPage(page);
    if (stillWanted()) await this.#attempt(page, by, stillWanted);
  }

  thaw(page: PageNode): Promise<void> {
    return this.#attempt(page, 'thaw', () => true);
  }

  /** Runs `action` with the page awake, if it was Headroom that froze it. One that the user froze is frozen again after. */
  async whileThawed<T>(page: PageNode, action: () => Promise<T>): Promise<T> {
    const { graph, clock } = this.context;
    const by = lastFreeze.get(page).freezeTried;
    if (!page.frozen || (by !== 'policy' && by !== 'user')) return action();
    try {
      await this.thaw(page);
      for (let left = MOST_THAW_CHECKS; page.frozen && left > 0; left--) {
        await new Promise<void>((resolve) => clock.after(THAW_CHECK_MS, resolve));
        await this.sensors.rereadTab(page);
      }
      if (page.frozen) throw new Problem('error_not_thawed');
      return await action();
    } finally {
      const staysHidden = () => graph.has(page) && !page.discarded && !page.visible;
      // The policy decides anew, which leaves a page that objected the time to save.
      lastFreeze.set(page, { freezeTried: page.frozen ? by : null });
      if (by === 'user' && !page.frozen && staysHidden())
        await this.#attempt(page, by, staysHidden).catch(() => undefined);
    }
  }

  async #attempt(page: PageNode, freezeTried: 'policy' | 'user' | 'thaw', stillWanted: () => boolean): Promise<void> {
    lastFreeze.set(page, { freezeTried });
    await this.context.save();
    if (!this.context.graph.has(page)) return;
    await this.setFrozen(page.tabId, freezeTried !== 'thaw', async () => {
      await this.sensors.rereadTab(page);
      if (stillWanted()) return true;
      // The freeze was called off, so the attempt is forgotten and the page may be tried again.
      lastFreeze.set(page, { freezeTried: null });
      return false;
    });
    await this.sensors.rereadTab(page);
  }
}
