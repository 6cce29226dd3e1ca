import type { PageNode } from '../../graph/nodes';
import { isTouched, isUnread } from '../../graph/page-queries';
import type { SwitchName } from '../../settings/schema';
import { NEVER } from '../../time/clock';
import type { Operation, PolicyContext } from '../policy';
import { cellOf, type ProtectionClass } from './classes';

export interface Protection {
  /** The reason id. Its sentence is the message `reason_<id>`, with underscores for hyphens. */
  id: string;
  classes: readonly ProtectionClass[];
  /** True or false, or the time at which the protection lapses by itself. */
  holds(page: PageNode, context: PolicyContext): boolean | number;
}

/** For a protection that is a matter of taste. */
export const whenOn =
  (setting: SwitchName, holds: Protection['holds']): Protection['holds'] =>
  (page, context) =>
    context.settings()[setting] && holds(page, context);

export interface KeepReasons {
  reasons: string[];
  /** When the last reason lapses or gives way, or NEVER if only a change can lift one. */
  keptUntil: number;
}

/** The one check that every policy and every view goes through. */
export class Eligibility {
  constructor(
    private readonly context: PolicyContext,
    private readonly protections: readonly Protection[],
  ) {}

  /** `except` names a protection to leave out. */
  check(page: PageNode, operation: Operation, except?: string): KeepReasons {
    const now = this.context.clock.now();
    const found: KeepReasons = { reasons: [], keptUntil: now };
    for (const protection of this.protections) {
      const { id, classes } = protection;
      if (id === except || !classes.some((name) => cellOf(name, operation))) continue;
      const lapsesAt = this.#lapsesAt(page, protection);
      if (lapsesAt <= now) continue;
      const givesWayAt = Math.max(...classes.map((name) => cellOf(name, operation)?.(page, this.context) ?? now));
      found.reasons.push(id);
      found.keptUntil = Math.max(found.keptUntil, Math.min(lapsesAt, givesWayAt));
    }
    return found;
  }

  allows(page: PageNode, operation: Operation, except?: string): boolean {
    const { graph, clock } = this.context;
    return !page.discarded && graph.has(page) && this.check(page, operation, except).keptUntil <= clock.now();
  }

  /** The reasons to plan by and to show. Nothing goes on this alone: a discard reads the page, and then needs `allows`. */
  outlook(page: PageNode, operation: Operation): KeepReasons {
    return this.check(page, operation, this.#expectedToLift(page));
  }

  isLikelyToAllow(page: PageNode, operation: Operation): boolean {
    return this.allows(page, operation, this.#expectedToLift(page));
  }

  /** An untouched page that has not been read yet is expected to have nothing to say. */
  #expectedToLift(page: PageNode): string | undefined {
    return isUnread(page) && !isTouched(page) && this.context.graph.system.hasSiteAccess ? 'unknown' : undefined;
  }

  holdsWork(page: PageNode): boolean {
    const now = this.context.clock.now();
    const isWork = ({ classes }: Protection) => classes.includes('work') || classes.includes('objection');
    return this.protections.some((protection) => isWork(protection) && this.#lapsesAt(page, protection) > now);
  }

  #lapsesAt(page: PageNode, protection: Protection): number {
    const holds = protection.holds(page, this.context);
    return typeof holds === 'number' ? holds : holds ? NEVER : -NEVER;
  }
}
