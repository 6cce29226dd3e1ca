import * as v from 'valibot';
import { bytesFreedBy } from '../../aggregators/freed-bytes';
import type { PageNode } from '../../graph/nodes';
import { PageData } from '../../graph/page-data';
import { isUsed, unheldFieldsOf } from '../../graph/page-queries';
import type { DiscardClaim } from '../../graph/page-state';
import type { Freezer } from '../freezing/freezer';
import type { Mechanisms, PolicyContext, Sensors, Trigger } from '../policy';
import type { Eligibility } from '../protections/eligibility';
import { lastAsked } from '../protections/time-limits';
import { decidingRule, isInDoubt, noteNetFailed, stakeOf } from '../protections/work-verdict';

export interface DiscardRecord {
  claim(page: PageNode, claim: DiscardClaim): void;
  withdraw(page: PageNode): void;
  fail(page: PageNode, error: Error): void;
}

/** The tab was discarded in doubt or by force, and the user has not looked at its typed text since. */
export const riskyDiscard = new PageData({
  name: 'riskyDiscard',
  version: 1,
  lasts: 'run',
  fields: { isUnseen: v.fallback(v.boolean(), false) },
});

/** The labels of the fields whose content the tab's last discard could not hold. */
export const lostFields = new PageData({
  name: 'lostFields',
  version: 1,
  lasts: 'run',
  fields: { labels: v.fallback(v.array(v.string()), []) },
});

/** The path that every discard takes. The check is repeated after each wait, since the user may act during any. */
export class Discarder {
  readonly #underWay = new Map<PageNode, Promise<boolean>>();

  constructor(
    private readonly context: PolicyContext,
    private readonly eligibility: Eligibility,
    private readonly sensors: Sensors,
    private readonly mechanisms: Mechanisms,
    private readonly record: DiscardRecord,
    private readonly net: { holdsAllOf(page: PageNode): boolean },
    private readonly freezer: Freezer | undefined,
  ) {}

  async askToLeave(page: PageNode): Promise<void> {
    await this.sensors.askToLeave(page);
    lastAsked.set(page, { at: this.context.clock.now() });
  }

  /** `stillNeeded` is the policy's own condition, which is checked again along with the protections. */
  async discard(page: PageNode, trigger: Trigger, stillNeeded = () => true): Promise<boolean> {
    // Without this, a policy that asks for a protected tab would refresh it, and be run again by that, for ever.
    if (!this.eligibility.isLikelyToAllow(page, trigger)) return false;
    return this.discardIf(page, trigger, () => stillNeeded() && this.eligibility.allows(page, trigger));
  }

  /** Two discards of one page take turns, or the second would withdraw the first one's claim. */
  async discardIf(page: PageNode, trigger: Trigger, isWanted: () => boolean, isForced = false): Promise<boolean> {
    while (this.#underWay.has(page)) await this.#underWay.get(page);
    const attempt = this.#attempt(page, trigger, isWanted, isForced).finally(() => this.#underWay.delete(page));
    this.#underWay.set(page, attempt);
    return attempt;
  }

  async #attempt(page: PageNode, trigger: Trigger, isWanted: () => boolean, isForced: boolean): Promise<boolean> {
    const { context, sensors, freezer } = this;
    const stillWanted = () => context.graph.has(page) && isWanted();
    const finish = () => this.#askAndDiscard(page, trigger, stillWanted, isForced);
    try {
      await sensors.refreshPage(page);
      if (!stillWanted()) return false;
      if (!freezer || !page.frozen || isForced || ![...page.frames].some(isUsed)) return await finish();
      return await freezer.whileThawed(page, async () => {
        await sensors.refreshPage(page);
        return stillWanted() && finish();
      });
    } catch (error) {
      this.record.fail(page, error as Error);
      return false;
    }
  }

  async #askAndDiscard(page: PageNode, trigger: Trigger, stillWanted: () => boolean, isForced: boolean) {
    const { context, sensors, record } = this;
    await this.askToLeave(page);
    if (!stillWanted()) return false;

    // The claim and the typed text are stored first, in case the worker stops just after the discard.
    record.claim(page, {
      discardCause: trigger,
      discardRule: decidingRule(page, context),
      discardStake: stakeOf(page, context),
      freedBytes: bytesFreedBy([page]),
    });
    riskyDiscard.set(page, { isUnseen: isForced || isInDoubt(page, context) });
    const labels = unheldFieldsOf(page);
    if (labels.length + lostFields.get(page).labels.length > 0) lostFields.set(page, { labels });
    await context.save();
    if (!this.net.holdsAllOf(page)) noteNetFailed(page);
    await sensors.rereadTab(page);
    if (!stillWanted()) {
      if (!page.discarded) record.withdraw(page);
      return false;
    }
    await sensors.rereadTab(page, await this.mechanisms.discard(page.tabId));
    return true;
  }
}
