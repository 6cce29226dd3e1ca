import type { TypedText } from '../protocol';
import { type Action, type Change, couldCarryFile, isStore, isWrite, type Transfer } from '../rules/observations';
import { isVisible } from './fields';
import { CLOCK_SLACK_MS, type Gesture, type Gestures } from './gestures';
import { Surroundings } from './place';
import { outcomeBetween } from './scene';

const MOST_ACTIONS = 8;

/** One thing that the user changed, followed through what they and the page do next. */
export class FollowedChange {
  /** 0 until the user changes it. */
  changedAt = 0;
  presence: Change['presence'] = 'shown';
  /** The facts that its observer has noted. */
  readonly facts: Partial<Change> = {};
  readonly surroundings: Surroundings;
  #actions: { gesture: Gesture; isNext: boolean }[] = [];
  #madeBy: Gesture | undefined;
  #takenBy: Gesture | undefined;
  #lastStore: Transfer | null = null;
  #lastUpload: Transfer | null = null;
  readonly #openers: readonly string[];
  /** A styled checkbox or a file input is out of view all along, so its parent stands for it. */
  readonly #wasVisible: boolean;

  constructor(
    readonly kind: Change['kind'],
    readonly element: Element,
    gestures: Gestures,
  ) {
    this.surroundings = new Surroundings(element);
    this.#openers = gestures.pressedLabels;
    this.#wasVisible = isVisible(element);
  }

  /** Call when the user changes it. Requests made before this cannot have saved the new content. */
  noteChanged(gesture: Gesture | undefined): void {
    this.changedAt = gesture?.at ?? Date.now();
    this.#madeBy = gesture;
    this.#actions = gesture && gesture.kind !== 'edit' ? [{ gesture, isNext: true }] : [];
    this.#lastStore = this.#lastUpload = null;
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
    if (isStore(transfer)) this.#lastStore = transfer;
    if (couldCarryFile(transfer)) this.#lastUpload = transfer;
  }

  /** Looks at what has become of it. `isOver` says that another gesture is about to begin. */
  follow(_last: Gesture | undefined, _isOver: boolean): void {
    const anchor = this.#wasVisible ? this.element : this.element.parentElement;
    if (!this.element.isConnected) this.setPresence('gone');
    else this.setPresence(anchor && isVisible(anchor) ? 'shown' : 'hidden');
  }

  protected setPresence(presence: Change['presence']): void {
    if (this.presence === 'gone' || presence === this.presence) return;
    this.presence = presence;
    this.#takenBy = presence === 'shown' ? undefined : this.#actions.at(-1)?.gesture;
  }

  /** What the safety net may hold of it. */
  typedText(): TypedText[] {
    return [];
  }

  observe(): Change {
    return {
      kind: this.kind,
      label: '',
      isUndone: false,
      place: this.surroundings.observe(),
      presence: this.presence,
      isRemoved: !this.element.isConnected,
      actions: this.#actions.map(({ gesture, isNext }) => this.#describe(gesture, isNext)),
      lastStore: this.#lastStore,
      lastUpload: this.#lastUpload,
      ...this.facts,
    };
  }

  #describe(gesture: Gesture, isNext: boolean): Action {
    const { kind, at, button, before, after, transfers } = gesture;
    const key = kind === 'enter' || kind === 'shortcut' || kind === 'escape' ? kind : 'other';
    return {
      by: gesture === this.#madeBy && kind !== 'enter' ? 'itself' : button ? 'button' : key,
      at,
      reach: this.surroundings.reachOf(gesture),
      isNext,
      tookIt: gesture === this.#takenBy,
      buttonLeft: gesture.buttonLeft ?? false,
      outcome: before && after ? outcomeBetween(before, after, this.#openers) : null,
      transfers,
      usedSocket: gesture.usedSocket ?? false,
    };
  }
}
