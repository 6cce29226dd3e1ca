import type { PageNode } from '../graph/nodes';
import { NEVER } from '../time/clock';
import { ChangedPages } from './changed-pages';
import type { Eligibility } from './eligibility';
import type { Policy, PolicyContext } from './policy';

export interface ShieldMechanism {
  setShielded(page: PageNode, shielded: boolean): Promise<void>;
}

/** Keeps Chrome's own Memory Saver away from tabs that hold work or that the user keeps. Undoes only what it did. */
export class ShieldPolicy implements Policy {
  readonly #changed: ChangedPages;

  constructor(
    context: PolicyContext,
    private readonly eligibility: Eligibility,
    private readonly mechanism: ShieldMechanism,
  ) {
    this.#changed = new ChangedPages(context);
  }

  async run(): Promise<number> {
    for (const page of this.#changed.take()) {
      const wanted = this.eligibility.verdict(page, ({ isWork, shields }) => isWork || shields).reasons.length > 0;
      if (wanted && page.autoDiscardable) await this.mechanism.setShielded(page, true);
      else if (!wanted && page.shielded) await this.mechanism.setShielded(page, false);
    }
    return NEVER;
  }
}
