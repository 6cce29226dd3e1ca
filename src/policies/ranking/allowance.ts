import * as v from 'valibot';
import { changedAny } from '../../graph/graph';
import type { PageNode } from '../../graph/nodes';
import { PageData } from '../../graph/page-data';
import type { Format } from '../../storage/store';
import type { StoredValue } from '../../storage/stored-value';
import { DAY, MINUTE, NEVER } from '../../time/clock';
import type { PolicyContext } from '../policy';
import type { Eligibility } from '../protections/eligibility';
import { delayOf } from '../protections/page-settings';
import { delayScale } from './delay-scale';
import { TYPICAL_BYTES } from './ranking';

const amount = v.pipe(v.number(), v.finite(), v.minValue(0));
const accountSchema = v.object({
  /** The setting that the account is for. */
  fixedDelay: amount,
  openedAt: v.number(),
  /** Absences that are still going on are counted up to here. */
  countedTo: v.number(),
  held: amount,
  allowed: amount,
  scale: amount,
});
type Account = v.InferOutput<typeof accountSchema>;
/** Null while the timer is off or exact. */
export const ALLOWANCE_FORMAT: Format<Account | null> = { version: 1, schema: v.nullable(accountSchema) };

const COUNT_EVERY = 10 * MINUTE;
const HALF_LIFE = 7 * DAY;
/** These reasons appear only because the tab was shown or closed. They did not protect it while it was hidden. */
const ON_SHOWING = ['active', 'split-view'];
const ON_CLOSING = ['unknown', 'not-committed'];

const NOT_DISCARDED = { discardedAt: null, byTimer: false };
const notes = new PageData({
  name: 'allowance',
  version: 1,
  lasts: 'run',
  fields: {
    /**
     * The page's last known size. The graph has none once it is discarded, or when its return is what wakes the worker.
     */
    bytes: v.fallback(v.nullable(v.number()), null),
    discardedAt: v.fallback(v.nullable(v.number()), null),
    byTimer: v.fallback(v.boolean(), false),
  },
});

/** Keeps account of the memory that hidden tabs hold, against what a fixed timer would. It leaves out incognito tabs. */
export class Allowance {
  constructor(
    private readonly context: PolicyContext,
    private readonly eligibility: Eligibility,
    private readonly account: StoredValue<Account | null>,
  ) {
    context.graph.observe('page', {
      changed: (page, previous) => {
        const wasVisible = previous.visible ?? page.visible;
        if (previous.visibilityChangedAt !== undefined && !wasVisible)
          this.#count(page, previous.visibilityChangedAt, ON_SHOWING);
        if (previous.discarded === true) notes.set(page, NOT_DISCARDED);
        if (page.incognito || !this.#current()) return;
        if (previous.discarded === false)
          notes.set(page, { discardedAt: context.clock.now(), byTimer: page.discardCause === 'timer' });
        if (page.memoryBytes !== null && changedAny(previous, 'memoryBytes', 'discarded'))
          notes.set(page, { bytes: page.memoryBytes });
      },
      removing: (page) => !page.visible && this.#count(page, page.visibilityChangedAt, ON_CLOSING),
    });
  }

  /** What to multiply the setting by. It changes only in `update`, or with the setting. */
  scale(): number {
    return this.#current()?.scale ?? 1;
  }

  /**
   * When `update` must next run while tabs wait for the timer. Otherwise, in an idle browser, they could hold too much
   * for too long.
   */
  updateBy(): number {
    const account = this.#current();
    return account ? account.countedTo + Math.max(account.fixedDelay, COUNT_EVERY) : NEVER;
  }

  /** Now and then, counts the tabs that are still hidden and sets the scale. Old amounts fade. */
  update(): void {
    const account = this.#current();
    if (!account) {
      if (this.account.get() || this.#fixedDelay() > 0) this.forget();
      return;
    }
    const now = this.context.clock.now();
    const elapsed = now - account.countedTo;
    if (elapsed >= 0 && elapsed < COUNT_EVERY) return;
    for (const page of this.context.graph.nodes('page')) if (!page.visible) this.#count(page, page.visibilityChangedAt);
    const kept = 0.5 ** (Math.max(elapsed, 0) / HALF_LIFE);
    const use = { held: account.held * kept, allowed: account.allowed * kept };
    const scale = delayScale(use, account.fixedDelay, now - account.openedAt);
    this.account.set({ ...account, ...use, scale, countedTo: now });
  }

  /** Opens a new account. */
  forget(): void {
    const [fixedDelay, now] = [this.#fixedDelay(), this.context.clock.now()];
    this.account.set(
      fixedDelay > 0 ? { fixedDelay, openedAt: now, countedTo: now, held: 0, allowed: 0, scale: 1 } : null,
    );
    for (const page of this.context.graph.nodes('page')) notes.set(page, { ...NOT_DISCARDED, bytes: null });
  }

  #fixedDelay(): number {
    const { adaptive, discardAfterMinutes } = this.context.settings();
    return adaptive ? discardAfterMinutes * MINUTE : 0;
  }

  #current(): Account | null {
    const account = this.account.get();
    return account?.fixedDelay === this.#fixedDelay() ? account : null;
  }

  #count(page: PageNode, hiddenAt: number, ignoredReasons: readonly string[] = []): void {
    const account = this.#current();
    if (!account || page.incognito) return;
    // A delay from one of the user's rules is the same under either timer.
    if (delayOf(page, this.context, () => account.fixedDelay).source !== 'setting') return;
    const { bytes: lastBytes, discardedAt, byTimer } = notes.get(page);
    // Either timer would have kept a protected tab, so it counts for neither.
    if (discardedAt === null && (page.discarded || this.#isProtected(page, ignoredReasons))) return;
    const now = this.context.clock.now();
    const bytes = lastBytes ?? page.memoryBytes ?? TYPICAL_BYTES;
    const heldUntil = (time: number) => bytes * Math.max(time - Math.max(account.countedTo, hiddenAt), 0);
    const loadedUntil = discardedAt ?? now;
    account.held += heldUntil(loadedUntil);
    // A discard with another cause would have happened under the fixed timer too.
    account.allowed += heldUntil(Math.min(hiddenAt + account.fixedDelay, byTimer ? now : loadedUntil));
    this.account.set(account);
  }

  #isProtected(page: PageNode, ignoredReasons: readonly string[]): boolean {
    return this.eligibility.check(page, 'timer').reasons.some((reason) => !ignoredReasons.includes(reason));
  }
}
