import type { PageNode } from '../graph/nodes';
import type { Eligibility } from './eligibility';
import type { Trigger } from './policy';

export interface DiscardMechanism {
  /** Learns all that can be learned about the page right now, within a deadline. */
  refresh(page: PageNode): Promise<void>;
  /** Refreshes the page, then discards it if `stillWanted`. Rejects if the browser refuses. */
  discard(page: PageNode, stillWanted: () => boolean): Promise<boolean>;
}

/** The path every discard takes: a last check, the discard, and a record of a failure. */
export class Discarder {
  constructor(
    private readonly eligibility: Eligibility,
    private readonly mechanism: DiscardMechanism,
    private readonly onFailure: (page: PageNode, message: string) => void,
  ) {}

  refresh(page: PageNode): Promise<void> {
    return this.mechanism.refresh(page);
  }

  /** `stillNeeded` is the policy's own condition, which is checked again along with the protections. */
  discard(page: PageNode, trigger: Trigger, stillNeeded = () => true): Promise<boolean> {
    return this.discardIf(page, trigger, () => stillNeeded() && this.eligibility.allows(page, trigger));
  }

  async discardIf(page: PageNode, _trigger: Trigger, stillWanted: () => boolean): Promise<boolean> {
    try {
      return await this.mechanism.discard(page, stillWanted);
    } catch (error) {
      this.onFailure(page, (error as Error).message);
      return false;
    }
  }
}
