import { WORK_RULES } from '../../graph/work-rules';
import type { TypedText } from '../protocol';
import { ruleFor } from '../rules/change-rules';
import { type Change, isGone, isText, type NamedChange } from '../rules/observations';
import { isVisible, kindOf } from './fields';
import type { FollowedChange } from './followed-change';
import { ANSWER_MS, answeredAt, type Gesture, type Gestures, isTyping } from './gestures';
import { currentScene, type Scene } from './scene';

const MOST_FINISHED = 20;

/** All that the user has changed in this frame, and not yet made safe. */
export class Changes {
  all: FollowedChange[] = [];
  /**
   * Changes that have left the page and are safe, or were waived. They are kept only for the text that was typed in
   * them.
   */
  #finished: FollowedChange[] = [];
  /** The last of those as they were judged, so that a frame with nothing to lose can still name its rule. */
  #lastSettled: NamedChange[] = [];
  #scene: Scene | undefined;
  #lookedAt = 0;
  /** The latest gesture that was not typing. What appears or goes is taken for the page's answer to it. */
  #lastAction: Gesture | undefined;

  constructor(private readonly gestures: Gestures) {
    gestures.beforeNext((next) => {
      const { last } = gestures;
      if (last && isTyping(last) && isTyping(next) && last.field === next.field) return;
      for (const change of this.all) change.follow(last, true);
      if (next.kind === 'press') this.#look(next.field !== undefined && kindOf(next.field) !== undefined);
    });
    gestures.onBegin((gesture) => isTyping(gesture) || this.#onAction(gesture));
  }

  add<C extends FollowedChange>(change: C): C {
    this.all.push(change);
    // A keyboard user may reach a field with no press, and nothing slow is done during a key.
    if (this.gestures.last?.kind !== 'press') setTimeout(() => this.#look());
    return change;
  }

  /** The change of this kind at this element, which is added if there is none yet. */
  ensure<C extends FollowedChange>(
    Type: new (kind: Change['kind'], element: Element, gestures: Gestures) => C,
    kind: Change['kind'],
    element: Element,
  ): C {
    const known = this.all.find((change) => change.kind === kind && change.element === element);
    return (known as C | undefined) ?? this.add(new Type(kind, element, this.gestures));
  }

  remove(which: (change: FollowedChange) => boolean): void {
    this.all = this.all.filter((change) => !which(change));
  }

  /** Notes what is in view, if a change is being followed or is about to be. */
  #look(expectsChange = false): void {
    this.#scene = expectsChange || this.all.length > 0 ? currentScene() : undefined;
    this.#lookedAt = Date.now();
    const action = this.#lastAction;
    if (!action) return;
    action.after = this.#scene;
    action.buttonLeft = action.button !== undefined && !isVisible(action.button);
  }

  #onAction(gesture: Gesture): void {
    gesture.before = this.#scene;
    // Reading the page during a key would be slow, so a key's effect is compared with the view from before the last
    // action.
    const earlier = this.#lastAction;
    if (earlier && !earlier.after) Object.defineProperty(earlier, 'after', { get: () => gesture.after });
    this.#lastAction = gesture;
    const typedAt = Math.max(...this.all.filter(isText).map(({ changedAt }) => changedAt));
    for (const change of this.all) change.noteAction(gesture, change.changedAt >= typedAt);
  }

  /** What comes into view long after an action, or once the user has typed again, is no answer to it. */
  #isBeingAnswered(): boolean {
    const action = this.#lastAction;
    if (!action?.after) return action !== undefined;
    return action === this.gestures.last && this.#lookedAt < answeredAt(action) + 2 * ANSWER_MS;
  }

  observe(): NamedChange[] {
    const { last } = this.gestures;
    for (const change of this.all) change.follow(last, false);
    if (this.#isBeingAnswered()) this.#look();
    const observed = this.all
      .filter(({ changedAt }) => changedAt > 0)
      .map((followed) => ({ followed, change: followed.observe() }));

    // Settled changes are no longer judged: the page cannot make them unsafe again, and a chat would gather them
    // without end.
    const isSettled = (followed: FollowedChange) => isGone(followed) && followed.takenAt < (last?.at ?? 0) - ANSWER_MS;
    const settled = observed.filter(
      ({ followed, change }) => isSettled(followed) && WORK_RULES[ruleFor(change)] === 'nothing',
    );
    this.#finish(settled.map(({ followed }) => followed));
    this.remove((change) => change.changedAt === 0 && isGone(change));
    this.#lastSettled = [...this.#lastSettled, ...settled.map(({ change }) => change)].slice(-1);
    return [...this.#lastSettled, ...observed.map(({ change }) => change)];
  }

  /** The user has left the view that the counted changes were made in. */
  dropCounted(): void {
    this.#finish(this.all.filter((change) => change.changedAt > 0 && ruleFor(change.observe()) === 'counted'));
  }

  /** The user says that there is nothing to lose. What they enter from now on counts again. */
  waive(): void {
    this.#lastSettled = this.all.slice(0, 1).map((change) => ({ ...change.observe(), earlierRule: 'waived' }));
    this.#finish(this.all);
  }

  #finish(changes: readonly FollowedChange[]): void {
    const withText = changes.filter((change) => change.typedText().length > 0);
    this.#finished = [...this.#finished, ...withText].slice(-MOST_FINISHED);
    this.remove((change) => changes.includes(change));
  }

  /** All that was typed and not erased, whatever the verdict on it, newest first and without secrets. */
  typedText(): TypedText[] {
    const newestFirst = [...this.#finished, ...this.all].sort((a, b) => b.changedAt - a.changedAt);
    return newestFirst.flatMap((change) => change.typedText());
  }
}
