import type { PageNode } from '../../graph/nodes';
import type { Discarder } from '../discarding/discarder';
import type { Mechanisms, Sensors } from '../policy';
import type { Eligibility } from '../protections/eligibility';

export interface DiscardOutcome {
  discarded: boolean;
  /** The reasons that the tab was kept. */
  reasons: string[];
  /** The user may confirm, and the tab will then go. */
  canForce: boolean;
}

export interface BulkOutcome {
  discarded: number;
  /** Tabs left loaded, and how many of those hold work. */
  skipped: number;
  holdingWork: number;
  /** The ids of the tabs that were skipped only because they are in doubt. */
  inDoubt: number[];
}

/** Discards that the user asks for. */
export class ExplicitDiscards {
  constructor(
    private readonly eligibility: Eligibility,
    private readonly discarder: Discarder,
    private readonly sensors: Sensors,
    private readonly mechanisms: Mechanisms,
  ) {}

  /** A tab that holds work stays unless `force` is given. Protections that only guard against surprise do not apply. */
  async one(page: PageNode, force: boolean): Promise<DiscardOutcome> {
    const objections = () => this.eligibility.check(page, force ? 'forced' : 'manual').reasons;
    await this.sensors.refreshPage(page);
    // The page is asked now: an old objection may have lapsed, and a new one must be known before the focus is moved.
    const isUpToPage = objections().every((id) => id === 'leave-warning');
    if (!force && isUpToPage && (page.visible || objections().length > 0)) await this.discarder.askToLeave(page);
    if (objections().length === 0 && !page.discarded) {
      if (page.visible) await this.mechanisms.moveFocusFrom(page, [page]);
      await this.discarder.discardIf(
        page,
        'manual',
        () => !(page.active && page.visible) && !page.discarded && objections().length === 0,
        force,
      );
    }
    if (page.discarded) return { discarded: true, reasons: [], canForce: false };
    const reasons = objections();
    const canForce = reasons.length > 0 && this.eligibility.allows(page, 'forced');
    return {
      discarded: false,
      reasons: reasons.length > 0 ? reasons : [page.active ? 'active' : 'discard-failed'],
      canForce,
    };
  }

  /** Takes every tab that is not protected. With `moveFocus`, being the active tab is no protection. */
  async many(pages: readonly PageNode[], { moveFocus = false, includeInDoubt = false } = {}): Promise<BulkOutcome> {
    const loaded = pages.filter((page) => !page.discarded);
    const waived = includeInDoubt ? 'maybe-unsaved' : undefined;
    const isKeptOnlyAs = (page: PageNode, reason: string) => {
      const { reasons } = this.eligibility.check(page, 'bulk', waived);
      return reasons.length === 1 && reasons[0] === reason;
    };
    // A page that is kept for the sake of one that it opened goes last, when that one may have gone.
    const isOpener = (page: PageNode) => this.eligibility.check(page, 'bulk', waived).reasons.includes('opener');
    for (const page of [...loaded.filter((page) => !isOpener(page)), ...loaded.filter(isOpener)]) {
      if (moveFocus && isKeptOnlyAs(page, 'active')) await this.mechanisms.moveFocusFrom(page, pages);
      await this.discarder.discardIf(page, 'bulk', () => this.eligibility.allows(page, 'bulk', waived));
    }
    const skipped = loaded.filter((page) => !page.discarded);
    return {
      discarded: loaded.length - skipped.length,
      skipped: skipped.length,
      holdingWork: skipped.filter((page) => this.eligibility.holdsWork(page)).length,
      inDoubt: skipped.filter((page) => isKeptOnlyAs(page, 'maybe-unsaved')).map(({ tabId }) => tabId),
    };
  }
}
