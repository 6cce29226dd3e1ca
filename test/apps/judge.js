import { setTimeout as delay } from 'node:timers/promises';
import { DELAY_BOUNDS } from '../../src/policies/ranking/ranking';

const DELAY_MINUTES = 0.05;
const DELAY_MS = DELAY_MINUTES * 60_000;
/** An overdue tab is asked again after twice and four times its delay. To count as kept, it must outlast both. */
const KEPT_AFTER_DELAYS = 5;
/** A tab that is still there by then, though Headroom knows no reason to keep it, has not been freed either. */
const GIVE_UP_AFTER_MS = (DELAY_BOUNDS.longest + 2 * KEPT_AFTER_DELAYS) * DELAY_MS;
/** Slow, since several tabs are watched while the next story plays. */
const POLL_MS = 500;

/** Watches what Headroom's timer does with hidden tabs. Stories share addresses, so it knows tabs by their first id. */
export class Judge {
  static async of(headroom) {
    const judge = new Judge();
    judge.headroom = headroom;
    await headroom.control.evaluate(() => {
      globalThis.successors = new Map();
      chrome.tabs.onReplaced.addListener((added, removed) => globalThis.successors.set(removed, added));
    });
    // The shipped defaults, but for a shorter delay.
    await headroom.set({ discardAfterMinutes: DELAY_MINUTES });
    return judge;
  }

  /** A discard changes the id. */
  currentId(tabId) {
    return this.headroom.control.evaluate((id) => globalThis.successors.get(id) ?? id, tabId);
  }

  /**
   * Call this as the tab is hidden. A tab in doubt has not been asked about leaving, so the doubt is then waived: if the
   * tab still stays, it is kept for more than a doubt.
   */
  async verdict(tabId) {
    const first = await this.#watch(tabId);
    if (first.outcome !== 'doubt') return first;
    await this.headroom.call('tabs.waiveInput', await this.currentId(tabId));
    const second = await this.#watch(tabId);
    return second.outcome === 'free' ? first : { ...second, outcome: 'keep' };
  }

  async #watch(tabId) {
    const hiddenAt = Date.now();
    for (let listAfter = KEPT_AFTER_DELAYS * DELAY_MS; ; ) {
      await delay(POLL_MS);
      // Mostly only the browser is asked, since a list of tabs reads every page and keeps Headroom busy.
      const id = await this.currentId(tabId);
      const tab = await this.headroom.chrome('tabs.get', id).catch(() => undefined);
      if (tab?.discarded) return { outcome: 'free', keptBecause: [] };
      const waited = Date.now() - hiddenAt;
      if (waited < listAfter) continue;
      const row = (await this.headroom.call('tabs.list')).find((row) => row.tabId === id);
      if (!row && id === (await this.currentId(tabId))) throw new Error('The tab has gone');
      if (!row) continue;
      const { keptBecause, rule, stake, delayMs } = row;
      const hasReason = keptBecause.some((reason) => reason !== 'unknown');
      listAfter = Math.min(hasReason ? KEPT_AFTER_DELAYS * delayMs : 2 * waited, GIVE_UP_AFTER_MS);
      if (waited < listAfter) continue;
      const isInDoubt = keptBecause.length === 1 && keptBecause[0] === 'maybe-unsaved';
      return { outcome: isInDoubt ? 'doubt' : 'keep', keptBecause, rule, stake };
    }
  }

  async close(tabId) {
    const id = await this.currentId(tabId);
    // Discarding first gets past any leave-page warning.
    const discarded = await this.headroom.chrome('tabs.discard', id).catch(() => undefined);
    await this.headroom.chrome('tabs.remove', discarded?.id ?? id).catch(() => undefined);
  }
}
