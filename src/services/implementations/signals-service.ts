import * as v from 'valibot';
import type { RequestRelay } from '../../inspection/request-relay';
import { DAY } from '../../time/clock';
import { type Implementation, noArgs } from '../broker';
import type { SignalsService } from '../interfaces';

interface SignalsParts {
  relay: RequestRelay;
  onUserActivity(): void;
  onTyping(): void;
  onPost(tabId: number, url: string): void;
}

/** What agents may say without the graph being built. Each speaks only for the frame that the browser names. */
export function signalsService({
  relay,
  onUserActivity,
  onTyping,
  onPost,
}: SignalsParts): Implementation<SignalsService> {
  return {
    watchRequests: {
      args: v.tuple([v.pipe(v.number(), v.minValue(0))]),
      run([ms], { tab, documentId = '', origin = '' }) {
        onUserActivity();
        relay.watch({
          tabId: tab?.id ?? -1,
          documentId,
          origin,
          incognito: tab?.incognito ?? false,
          until: Date.now() + Math.min(ms, DAY),
        });
      },
    },
    awaitRequests: {
      args: v.tuple([v.pipe(v.array(v.string()), v.maxLength(1000))]),
      run: ([ids], { documentId = '' }) => relay.awaitEnds(documentId, ids),
    },
    userIsHere: { args: noArgs, run: onUserActivity },
    typing: {
      args: noArgs,
      run() {
        onTyping();
        onUserActivity();
      },
    },
    posting: { args: v.tuple([v.string()]), run: ([url], { tab }) => onPost(tab?.id ?? -1, url) },
  };
}
