import type { TypedText } from '../protocol';
import {
  type Action,
  type Change,
  couldCarryFile,
  isFile,
  isGone,
  isStore,
  isWrite,
  type NamedChange,
  type Transfer,
} from '../rules/observations';
import { writeOf } from '../rules/sending';
import { isVisible } from './fields';
import { CLOCK_SLACK_MS, type Gesture, type Gestures } from './gestures';
import { outcomeBetween } from './scene';
import { Vicinity } from './vicinity';

const MOST_ACTIONS = 8;

const byPage = (write: Action['write']): Action => ({
  by: 'page',
  reach: 'far',
  removedChange: false,
  buttonLeft: false,
  outcome: 'same',
  write,
});

/** One thing that the user changed, followed through what they and the page do next. */
export class FollowedChange {
  /** 0 until the user changes it. */
  changedAt = 0;
  presence: Change['presence'] = 'shown';
  /** The facts that its observer has noted. */
  readonly facts: Partial<NamedChange> = {};
  readonly vicinity: Vicinity;
  /** The page has started a download since, which may be of this. */
  wasDownloaded = false;
  #actions: { gesture: Gesture; isNext: boolean }[] = [];
  #madeBy: Gesture | undefined;
  #takenBy: Gesture | undefined;
  /** The latest request since that could have stored it, whoever began that. */
  #lastStore: Transfer | undefined;
  readonly #openers: readonly string[];
  /** A styled checkbox or a file input is out of view all along, so its parent stands for it. */
  readonly #wasVisible: boolean;

  constructor(
    readonly kind: Change['kind'],
    readonly element: Element,
    gestures: Gestures,
  ) {
    this.vicinity = new Vicinity(element);
    this.#openers = gestures.pressedLabels;
    this.#wasVisible = isVisible(element);
  }

  /** Call when the user changes it. Requests made before this cannot have saved the new content. */
  noteChanged(gesture: Gesture | undefined): void {
    this.changedAt = gesture?.at ?? Date.now();
    this.#madeBy = gesture;
    this.#actions = gesture && gesture.kind !== 'edit' ? [{ gesture, isNext: true }] : [];
    this.#lastStore = undefined;
  }

  /** Call before the page hears of it. `isNext`: no other text has been typed since this change. */
  noteAction(gesture: Gesture, isNext: boolean): void {
    const isKey = (earlier: Gesture) => earlier === this.#madeBy || earlier === this.#takenBy;
    const telling = this.#actions.filter(
      ({ gesture }) => isKey(gesture) || gesture.submitted || gesture.usedSocket || gesture.transfers.some(isWrite),
    );
    // The latest action stays open, because the worker may not have told of its requests yet.
    const kept = new Set([...telling.slice(-MOST_ACTIONS), ...this.#actions.slice(-1)]);
    this.#actions = [
      ...this.#actions.filter((action) => kept.has(action) || isKey(action.gesture)),
      { gesture, isNext },
    ];
  }

  noteTransfer(transfer: Transfer): void {
    if (transfer.startedAt < this.changedAt - CLOCK_SLACK_MS) return;
    if (isFile(this) ? couldCarryFile(transfer) : isStore(transfer)) this.#lastStore = transfer;
  }

  /** Looks at what has become of it. `isOver` says that another gesture is about to begin. */
  follow(_last: Gesture | undefined, _isOver: boolean): void {
    const anchor = this.#wasVisible ? this.element : this.element.parentElement;
    if (!this.element.isConnected) this.setPresence('removed');
    else this.setPresence(anchor && isVisible(anchor) ? 'shown' : 'hidden');
  }

  protected setPresence(presence: Change['presence']): void {
    if (isGone(this) || presence === this.presence) return;
    this.presence = presence;
    this.#takenBy = presence === 'shown' ? undefined : this.#actions.at(-1)?.gesture;
    if (this.#takenBy && this.changedAt > 0 && this.kind !== 'moves') this.#takenBy.isExplained = true;
  }

  /** The page changed its address in answer to the gesture that made it. */
  protected get changedAddress(): boolean {
    return Boolean(this.#madeBy?.changedAddress);
  }

  /** When the gesture came that took it out of view; 0 if none has. */
  get takenAt(): number {
    return this.#takenBy?.at ?? 0;
  }

  /** What the safety net may hold of it. */
  typedText(): TypedText[] {
    return [];
  }

  observe(): NamedChange {
    return {
      kind: this.kind,
      label: '',
      isUndone: false,
      ...this.vicinity.observe(),
      presence: isGone(this) && !this.element.isConnected ? 'removed' : this.presence,
      actions: this.#describeActions(),
      ...this.facts,
    };
  }

  #describeActions(): Action[] {
    const actions = this.#actions.map(({ gesture, isNext }) => this.#describe(gesture, isNext));
    const store = this.#lastStore;
    if (store) {
      const isLater = ({ gesture }: { gesture: Gesture }) =>
        gesture.at > store.startedAt || gesture.transfers.includes(store);
      const index = this.#actions.findIndex(isLater);
      actions.splice(index < 0 ? actions.length : index, 0, byPage(writeOf([store])));
    }
    return this.wasDownloaded ? [...actions, byPage('routine')] : actions;
  }

  #describe(gesture: Gesture, isNext: boolean): Action {
    const { before, after, transfers, usedSocket } = gesture;
    const write = writeOf(transfers.filter((transfer) => isWrite(transfer) && transfer.isOwnSite));
    return {
      by: this.#agentOf(gesture),
      reach: this.vicinity.reachOf(gesture, isNext),
      removedChange: gesture === this.#takenBy,
      buttonLeft: gesture.buttonLeft ?? false,
      // If the page was not looked at, it may have moved on.
      outcome: before && after ? outcomeBetween(before, after, this.#openers) : 'next-step',
      write: write === 'none' && usedSocket ? 'socket' : write,
    };
  }

  #agentOf(gesture: Gesture): Action['by'] {
    const { kind, button } = gesture;
    const madeIt = gesture === this.#madeBy;
    const beganLine = madeIt && this.kind === 'text' && gesture !== this.#takenBy;
    if (kind === 'enter') return beganLine ? 'other' : 'enter';
    if (madeIt) return 'itself';
    return button ? 'button' : kind === 'shortcut' || kind === 'escape' ? kind : 'other';
  }
}
