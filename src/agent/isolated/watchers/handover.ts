import { answer, post } from '../../channel';
import { EARLIER_INPUT } from '../../protocol';
import { handoverOf } from '../../state/handover';
import { isOrphan } from '../worker-link';
import type { Watchers } from './watchers';

/** An update cuts this agent off from the worker. Its successor asks for what it knew. */
export function handOverWhenOrphaned({ journal, changes, catchUp }: Watchers): void {
  let hasHandedOver = false;
  answer('replay', () => {
    if (hasHandedOver || !isOrphan()) return undefined;
    hasHandedOver = true;
    catchUp();
    for (const { change, input } of handoverOf(journal.state, Date.now())) {
      const element = change === undefined ? undefined : changes.placeOf(change)?.element.deref();
      post(element?.isConnected ? element : document, EARLIER_INPUT, input);
    }
    // This agent stopped listening at the first input after the update, and may have missed that input.
    return false;
  });
}
