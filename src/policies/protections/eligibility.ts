import type { PageNode } from '../../graph/nodes';
import type { SwitchName } from '../../settings/schema';
import { NEVER } from '../../time/clock';
import type { Action, PolicyContext, Trigger } from '../policy';

export interface Protection {
  /** The reason id. Its sentence is the message `reason_<id>`, with underscores for hyphens. */
  id: string;
  /** The triggers it holds against. If left out, all but `manual`. */
  against?: readonly Trigger[];
  /** It holds against a manual discard too. */
  alsoManual?: boolean;
  /** It holds even against a user who insists: the discard would lose the tab's address, or do nothing. */
  unforceable?: boolean;
  /**
   * `automatic` keeps Headroom from freezing the tab by itself, but not the user from asking. With `unless-forced`,
   * the user is warned first.
   */
  stopsFreeze?: boolean | 'automatic' | 'unless-forced';
  /** It also keeps Chrome's own Memory Saver away. */
  shields?: boolean;
  /** A discard would lose something. This implies `alsoManual` and `shields`. */
  isWork?: boolean;
  /** The setting that turns it off, if it is a matter of taste. */
  setting?: SwitchName;
  /** When it gives way to this action although it still holds. If left out, never. */
  yieldsAt?(page: PageNode, context: PolicyContext, action: Action): number;
  /** True or false, or the time at which the protection lapses by itself. */
  holds(page: PageNode, context: PolicyContext): boolean | number;
}

export interface Verdict {
  reasons: string[];
  /** When the last reason lapses or gives way, or NEVER if only a change can lift one. */
  keptUntil: number;
}

function standsAgainst(
  { against, isWork, alsoManual, unforceable, stopsFreeze }: Protection,
  trigger: Action,
): boolean {
  if (trigger === 'freeze') return Boolean(stopsFreeze);
  if (trigger === 'manual-freeze') return stopsFreeze === true || stopsFreeze === 'unless-forced';
  if (trigger === 'forced-freeze') return stopsFreeze === true;
  if (trigger === 'forced') return Boolean(unforceable);
  return against ? against.includes(trigger) : trigger !== 'manual' || Boolean(isWork || alsoManual || unforceable);
}

/** The one check that every policy and every view goes through. */
export class Eligibility {
  constructor(
    private readonly context: PolicyContext,
    private readonly protections: readonly Protection[],
  ) {}

  /** `except` names a protection to leave out. */
  check(page: PageNode, action: Action, except?: string): Verdict {
    return this.verdict(page, (protection) => protection.id !== except && standsAgainst(protection, action), action);
  }

  allows(page: PageNode, action: Action, except?: string): boolean {
    const { graph, clock } = this.context;
    return !page.discarded && graph.has(page) && this.check(page, action, except).keptUntil <= clock.now();
  }

  holdsWork(page: PageNode): boolean {
    return this.verdict(page, ({ isWork }) => isWork).reasons.length > 0;
  }

  /** The verdict of the chosen protections alone. */
  verdict(page: PageNode, chosen: (protection: Protection) => boolean | undefined, action?: Action): Verdict {
    const now = this.context.clock.now();
    const verdict: Verdict = { reasons: [], keptUntil: now };
    for (const protection of this.protections) {
      if (!chosen(protection) || (protection.setting && !this.context.settings()[protection.setting])) continue;
      const holds = protection.holds(page, this.context);
      const until = holds === true ? NEVER : holds;
      if (until === false || until <= now) continue;
      verdict.reasons.push(protection.id);
      const yieldsAt = action && protection.yieldsAt?.(page, this.context, action);
      verdict.keptUntil = Math.max(verdict.keptUntil, Math.min(until, yieldsAt ?? NEVER));
    }
    return verdict;
  }
}
