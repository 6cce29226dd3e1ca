import * as v from 'valibot';
import { RULE_NAMES } from './work-rules';

const count = v.fallback(v.number(), 0);

/**
 * What Headroom learns by watching a tab, and several layers read. Each field's type, first value and stored form come
 * from here. State with one owner is `PageData` instead. Times are on the waking clock.
 */
export const pageStateSchema = v.object({
  /** Active in its window, or sharing a split view with the active tab. With `discardMinimized`, not in a minimised window. */
  visible: v.fallback(v.boolean(), false),
  visibilityChangedAt: count,
  loadingChangedAt: count,
  /** The visits that lasted. Passing through a tab on the way to another is none. */
  revisits: count,
  discardCount: count,
  /** Brought back by a restart of the browser, and not used since. */
  restored: v.fallback(v.boolean(), false),
  /** Why the last discard failed. Cleared when the page is shown or navigates. */
  discardError: v.fallback(v.nullable(v.string()), null),
  /** While a page is discarded by Headroom: the trigger, the verdict on its input, and the expected gain. */
  discardRule: v.fallback(v.nullable(v.picklist(RULE_NAMES)), null),
  discardStake: v.fallback(v.nullable(v.number()), null),
  discardCause: v.fallback(v.nullable(v.string()), null),
  freedBytes: v.fallback(v.nullable(v.number()), null),
  /** When its frames were last asked, whether or not they answered. */
  inspectedAt: v.fallback(v.number(), -1),
  /** Its main frame let the last question go unanswered, as a page does that is hung or asleep. */
  isUnanswering: v.fallback(v.boolean(), false),
  /** Every frame has answered since the user could last type in it. */
  inspectedSinceShown: v.fallback(v.boolean(), false),
});

export type PageLiveState = Readonly<v.InferOutput<typeof pageStateSchema>>;

/** What Headroom says of a discard that it is about to make. */
export type DiscardClaim = Pick<PageLiveState, 'discardCause' | 'discardRule' | 'discardStake' | 'freedBytes'>;
export const NO_CLAIM: DiscardClaim = { discardCause: null, discardRule: null, discardStake: null, freedBytes: null };
