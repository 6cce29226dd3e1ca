import * as v from 'valibot';
import type { Graph } from '../../graph/graph';
import type { PageNode } from '../../graph/nodes';
import { PageData } from '../../graph/page-data';
import type { Mechanisms, PolicyContext, Sensors } from '../policy';

/** The last attempt since the page was shown: a freeze by the policy or the user, or a thaw. */
export const lastFreeze = new PageData({
  name: 'freeze',
  version: 1,
  lasts: 'tab',
  fields: { freezeTried: v.fallback(v.nullable(v.picklist(['policy', 'user', 'thaw'])), null) },
});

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
