import type { PageNode } from '../graph/nodes';
import { NEVER } from '../time/clock';
import type { PolicyContext, Trigger } from './policy';

export interface Protection {
  /** The reason id. Its sentence is the message `reason_<id>`, with underscores for hyphens. */
  id: string;
  /** The triggers it holds against; all of them if left out. */
  against?: readonly Trigger[];
  /** True or false, or the time at which the protection lapses by itself. */
  holds(page: PageNode, context: PolicyContext): boolean | number;
}

export interface Verdict {
  /** Empty if the page may go. */
  reasons: string[];
  /** When the last reason lapses, or NEVER if only a change can lift one. */
  keptUntil: number;
}

/** The one check that every policy and every view goes through. */
export class Eligibility {
  constructor(
    private readonly context: PolicyContext,
    private readonly protections: readonly Protection[],
  ) {}

  check(page: PageNode, trigger: Trigger): Verdict {
    const now = this.context.clock.now();
    const verdict: Verdict = { reasons: [], keptUntil: now };
    for (const protection of this.protections) {
      if (protection.against && !protection.against.includes(trigger)) continue;
      const holds = protection.holds(page, this.context);
      const until = holds === true ? NEVER : holds;
      if (until === false || until <= now) continue;
      verdict.reasons.push(protection.id);
      verdict.keptUntil = Math.max(verdict.keptUntil, until);
    }
    return verdict;
  }

  allows(page: PageNode, trigger: Trigger): boolean {
    return !page.discarded && this.context.graph.has(page) && this.check(page, trigger).reasons.length === 0;
  }
}
