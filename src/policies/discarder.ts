import type { PageNode } from '../graph/nodes';
import type { Eligibility } from './eligibility';
import type { Trigger } from './policy';

export interface DiscardMechanism {
  /** Brings the page up to date, then discards it if `stillWanted`. Rejects if the browser refuses. */
  discard(page: PageNode, stillWanted: () => boolean): Promise<boolean>;
}

/** The path every discard takes: a last check, the discard, and a record of a failure. */
export class Discarder {
  constructor(
    private readonly eligibility: Eligibility,
    private readonly mechanism: DiscardMechanism,
    private readonly onFailure: (page: PageNode, message: string) => void,
  ) {}

  /** `stillNeeded` is the policy's own condition, which is checked again along with the protections. */
  async discard(page: PageNode, trigger: Trigger, stillNeeded = () => true): Promise<boolean> {
    try {
      return await this.mechanism.discard(page, () => stillNeeded() && this.eligibility.allows(page, trigger));
    } catch (error) {
      this.onFailure(page, (error as Error).message);
      return false;
    }
  }
}
