import type { PageNode } from '../../graph/nodes';
import { FULL_STAKE } from '../../graph/work-rules';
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

const isOnly = (reasons: readonly string[], reason: string) => reasons.length === 1 && reasons[0] === reason;

/** Discards that the user asks for. */
export class ExplicitDiscards {
  constructor(
    private readonly eligibility: Eligibility,
    private readonly discarder: Discarder,
    private readonly sensors: Sensors,
    private readonly mechanisms: Mechanisms,
  ) {}

  /** A tab that holds work stays unless `force` is given. Protections that only guard against surprise do not apply. */
  async one(page: PageNode, force: boolean, leaving = [page]): Promise<DiscardOutcome> {
    const objections = () => this.eligibility.check(page, force ? 'forced' : 'manual').reasons;
    await this.sensors.refreshPage(page);
    // The page is asked now: an old objection may have lapsed, and a new one must be known before the focus is moved.
    const isUpToPage = objections().every((id) => id === 'leave-warning');
    if (!force && isUpToPage && (page.visible || objections().length > 0)) await this.discarder.askToLeave(page);
    if (objections().length === 0 && !page.discarded) {
      const moved = page.visible && (await this.mechanisms.moveFocusFrom(page, leaving));
      const isInView = () => moved !== 'minimized' && page.active && page.visible;
      await this.discarder.discardIf(
        page,
        'manual',
        () => !isInView() && !page.discarded && objections().length === 0,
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

  /** Takes each as if it had been chosen alone. The active one goes last, so that the focus moves once. */
  async selected(pages: readonly PageNode[]): Promise<BulkOutcome> {
    const loaded = pages.filter((page) => !page.discarded).sort((a, b) => Number(a.active) - Number(b.active));
    for (const page of loaded) await this.one(page, false, loaded);
    return this.#outcomeFor(loaded, (page) => this.eligibility.check(page, 'manual').reasons);
  }

  /**
   * Takes every tab that is not protected. With `moveFocus`, being the active tab is no protection. With `leaveWanted`,
   * what keeps a tab from the timer alone is one.
   */
  async many(
    pages: readonly PageNode[],
    { moveFocus = false, includeInDoubt = false, leaveWanted = false } = {},
  ): Promise<BulkOutcome> {
    const loaded = pages.filter((page) => !page.discarded);
    const waived = includeInDoubt ? 'maybe-unsaved' : undefined;
    const action = leaveWanted ? 'free-now' : 'bulk';
    const reasonsOf = (page: PageNode) => this.eligibility.check(page, action, waived).reasons;
    // A page that is kept for the sake of one that it opened goes last, when that one may have gone.
    const { openers = [], others = [] } = Object.groupBy(loaded, (page) =>
      reasonsOf(page).includes('opener') ? 'openers' : 'others',
    );
    for (const page of [...others, ...openers]) {
      const moved =
        moveFocus && isOnly(reasonsOf(page), 'active') && (await this.mechanisms.moveFocusFrom(page, pages));
      const isWanted = () => this.eligibility.allows(page, action, moved === 'minimized' ? 'active' : waived);
      await this.discarder.discardIf(page, 'bulk', isWanted);
    }
    return this.#outcomeFor(loaded, reasonsOf);
  }

  /**
   * Discards a tab that is about to be closed, so that it is asked as for any discard, and then shows no warning of its
   * own. Resolves with the reasons not to close it, among them those that the caller has `known`.
   */
  async beforeClosing(page: PageNode, force: boolean, known: readonly string[]): Promise<string[]> {
    const reasons = () => (force ? [] : [...new Set([...this.#reasonsNotToClose(page), ...known])]);
    const isWanted = () => reasons().length === 0 && this.eligibility.allows(page, 'forced');
    if (!page.discarded) await this.discarder.discardIf(page, 'close', isWanted, force);
    return reasons();
  }

  #reasonsNotToClose(page: PageNode): string[] {
    const { reasons } = this.eligibility.check(page, 'close');
    const pinned = page.pinned ? ['pinned'] : [];
    if (!page.discarded) return [...pinned, ...reasons];
    // Chrome would put back what was in the fields of a discarded tab, but not of a closed one.
    const hadInput = page.discardStake === FULL_STAKE ? ['maybe-unsaved'] : [];
    return [...pinned, ...hadInput, ...reasons.filter((id) => id.startsWith('kept-'))];
  }

  #outcomeFor(pages: readonly PageNode[], reasonsOf: (page: PageNode) => string[]): BulkOutcome {
    const skipped = pages.filter((page) => !page.discarded);
    return {
      discarded: pages.length - skipped.length,
      skipped: skipped.length,
      holdingWork: skipped.filter((page) => this.eligibility.holdsWork(page)).length,
      inDoubt: skipped.filter((page) => isOnly(reasonsOf(page), 'maybe-unsaved')).map(({ tabId }) => tabId),
    };
  }
}
