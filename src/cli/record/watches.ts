// Lets the page leak once more, and sees which calls add what stays.
import type { Protocol } from 'puppeteer-core';
import type { CodePlace } from '../../profile/snapshot/code-places';
import { createLedger, type Kept, type Ledger } from './in-page/ledger';
import { type CallerWatch, watchCallers } from './in-page/watch-callers';
import { type HolderWatch, watchHolder } from './in-page/watch-holder';
import { ifAnswered, type LiveObject, OBJECT_GROUP, placeOfFunction } from './live-objects';
import type { Session } from './session';
import { callsInPause } from './stacks';
import type { Target } from './targets';

/** Additions that came by the same calls, and are still there. */
export interface Addition extends Pick<Kept, 'flow' | 'label' | 'count'> {
  /** Innermost first. */
  calls: CodePlace[];
  /** Where the function is written that the browser was given. */
  callback?: CodePlace;
  /** Lower for calls that came earlier. */
  order: number;
}

export interface Seen {
  gained?: number;
  additions: Addition[];
}

/** A watch that could not be set is undefined, and sees nothing. */
export type Watch = LiveObject | undefined;

const MOST_TASKS = 32;
const CALLBACK_GROUP = 'headroom-callbacks';
/** The name of a pause travels as its `this`. */
const PAUSE = `function () { 'use strict'; debugger; }`;

export class Watches {
  readonly #ledgers: LiveObject[] = [];
  readonly #stacks = new Map<string, Pick<Addition, 'calls' | 'order'>>();
  readonly #onPause = new Map<Session, (pause: Protocol.Debugger.PausedEvent) => void>();
  #made = 0;

  get isEmpty(): boolean {
    return this.#ledgers.length === 0;
  }

  /** `holder` may be in the heap of several targets, and any of them may run the code that adds to it. */
  async onHolder(holder: LiveObject | undefined, targets: Target[], watch: HolderWatch): Promise<Watch> {
    if (!holder) return undefined;
    await Promise.all(targets.map(({ session }) => this.#listen(session)));
    return this.#open(holder.session, { objectId: holder.objectId }, `(${watchHolder}).call`, 'this, ', watch);
  }

  async onCallers(targets: Target[], watch: CallerWatch): Promise<Watch[]> {
    await Promise.all(targets.map(({ session }) => this.#listen(session)));
    return Promise.all(
      targets.flatMap(({ session, contexts }) =>
        [...contexts].map((id) => this.#open(session, { executionContextId: id }, `(${watchCallers})`, '', watch)),
      ),
    );
  }

  async enter(flow: string): Promise<void> {
    await Promise.all(this.#ledgers.map((ledger) => this.#ask(ledger, 'enter', flow)));
  }

  /** No more is noted, but what was noted is still followed. */
  async close(): Promise<void> {
    await Promise.all(this.#ledgers.map((ledger) => this.#ask(ledger, 'close')));
    // The debugger holds on to what it has shown.
    await Promise.all([...this.#onPause.keys()].map((session) => ifAnswered(session.send('Debugger.disable'))));
  }

  /** Collect garbage first, since much is known to have gone only once it has been collected. */
  async read(ledger: Watch): Promise<Seen> {
    if (!ledger) return { additions: [] };
    const [gained, kept] = await Promise.all([this.#ask(ledger, 'gained'), this.#ask(ledger, 'kept')]);
    const reading = ((kept?.value ?? []) as Kept[]).map(async ({ stack, index, ...rest }) => {
      const objectId = rest.label && (await this.#ask(ledger, 'callbackOf', index))?.objectId;
      const callback = objectId ? await ifAnswered(placeOfFunction({ ...ledger, objectId })) : undefined;
      return { ...rest, calls: [], order: Number.POSITIVE_INFINITY, ...this.#stacks.get(stack), callback };
    });
    const additions = await Promise.all(reading);
    await ifAnswered(ledger.session.send('Runtime.releaseObjectGroup', { objectGroup: CALLBACK_GROUP }));
    return { gained: gained?.value, additions };
  }

  /** Leaves the page as it was. */
  async end(): Promise<void> {
    await this.close();
    // Of two hooks on one object, the later wraps the earlier.
    for (const ledger of this.#ledgers.splice(0).reverse()) await this.#ask(ledger, 'end');
    for (const [session, onPause] of this.#onPause) session.off('Debugger.paused', onPause);
  }

  async #listen(session: Session): Promise<void> {
    if (this.#onPause.has(session)) return;
    const onPause = (pause: Protocol.Debugger.PausedEvent) => {
      this.#stacks.set(pause.callFrames[0]?.this.value, { calls: callsInPause(pause), order: this.#stacks.size });
      void ifAnswered(session.send('Debugger.resume'));
    };
    this.#onPause.set(session, onPause);
    session.on('Debugger.paused', onPause);
    await Promise.all([
      ifAnswered(session.send('Debugger.enable')),
      ifAnswered(session.send('Debugger.setAsyncCallStackDepth', { maxDepth: MOST_TASKS })),
    ]);
  }

  async #open(session: Session, on: object, watcher: string, receiver: string, watch: object): Promise<Watch> {
    const functionDeclaration = `function (name, watch) {
      const ledger = (${createLedger})(${PAUSE}, name);
      ${watcher}(${receiver}ledger, watch);
      return ledger;
    }`;
    const values = [{ value: `watch ${this.#made++}` }, { value: watch }];
    const answer = await ifAnswered(
      session.send('Runtime.callFunctionOn', {
        ...on,
        functionDeclaration,
        arguments: values,
        objectGroup: OBJECT_GROUP,
      }),
    );
    if (!answer?.result.objectId || answer.exceptionDetails) return undefined;
    const ledger = { session, objectId: answer.result.objectId };
    this.#ledgers.push(ledger);
    return ledger;
  }

  async #ask({ session, objectId }: LiveObject, method: keyof Ledger, value?: string | number) {
    const answer = await ifAnswered(
      session.send('Runtime.callFunctionOn', {
        objectId,
        functionDeclaration: `function (value) { return this.${method}(value); }`,
        arguments: [{ value }],
        returnByValue: method !== 'callbackOf',
        objectGroup: CALLBACK_GROUP,
      }),
    );
    return answer?.exceptionDetails ? undefined : answer?.result;
  }
}
