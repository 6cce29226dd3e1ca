// What came into view after each action, so that a next step can be told from a return to what was there before.
import type { Action } from '../rules/observations';
import type { FrameEvent, Id, Scene } from './events';
import { ANSWER_MS, answeredAt, type Gesture, isTyping } from './gesture-state';

const [MOST_UNSEEN, MOST_BUTTONS] = [20, 50];

export interface Aftermath {
  readonly action: Id;
  readonly hasNewError: boolean;
  readonly hasNewField: boolean;
  /** The labels of the buttons that have come, if others have gone. */
  readonly otherButtons: readonly string[];
  readonly buttonLeft: boolean;
}

export interface SceneState {
  readonly scene?: Scene;
  readonly lookedAt: number;
  /**
   * The latest gesture that was not typing, and what was in view before it. Reading the page during a key would be
   * slow, so actions with no look between them are compared together.
   */
  readonly actions: readonly Id[];
  readonly before?: Scene;
  readonly isSeen: boolean;
  readonly aftermaths: readonly Aftermath[];
}

export const NO_SCENE: SceneState = { lookedAt: 0, actions: [], isSeen: true, aftermaths: [] };

/** What comes into view long after an action, or once the user has typed again, is no answer to it. */
export function wantsLook({ actions, isSeen, lookedAt }: SceneState, last: Gesture | undefined, now: number): boolean {
  if (!last || !isSeen) return !isSeen;
  return actions.at(-1) === last.id && lookedAt < answeredAt(last, now) + 2 * ANSWER_MS;
}

/** `openers` are the labels of the buttons that were pressed before the change was made. */
export function outcomeOf(aftermath: Aftermath | undefined, openers: readonly string[]): Action['outcome'] {
  // If the page was not looked at, it may have moved on.
  if (!aftermath) return 'next-step';
  const { hasNewError, hasNewField, otherButtons } = aftermath;
  if (hasNewError) return 'error';
  // If one of those is back, this is an earlier view again.
  const isBack = openers.some((label) => otherButtons.includes(label));
  return hasNewField || (otherButtons.length > 0 && !isBack) ? 'next-step' : 'same';
}

function newIn<T>(after: readonly T[], before: readonly T[]): T[] {
  const known = new Set(before);
  return after.filter((item) => !known.has(item));
}

function compare({ actions, before, aftermaths }: SceneState, after: Scene | undefined, buttonLeft: boolean) {
  const others = aftermaths.filter(({ action }) => !actions.includes(action));
  if (!before || !after) return others;
  const hasLostButton = newIn(before.buttons, after.buttons).length > 0;
  const found = {
    hasNewError: newIn(after.errors, before.errors).length > 0,
    hasNewField: newIn(after.fields, before.fields).length > 0,
    otherButtons: hasLostButton ? newIn(after.buttons, before.buttons).slice(0, MOST_BUTTONS) : [],
  };
  const isLast = (action: Id) => action === actions.at(-1);
  return [...others, ...actions.map((action) => ({ ...found, action, buttonLeft: buttonLeft && isLast(action) }))];
}

export function nextScene(state: SceneState, event: FrameEvent): SceneState {
  switch (event.type) {
    case 'gesture': {
      if (isTyping(event.gesture)) return state;
      const unseen = state.isSeen ? [] : state.actions.slice(1 - MOST_UNSEEN);
      return { ...state, actions: [...unseen, event.gesture.id], before: state.scene, isSeen: false };
    }
    case 'scene': {
      const { scene, at, buttonLeft } = event;
      return { ...state, scene, lookedAt: at, isSeen: true, aftermaths: compare(state, scene, buttonLeft) };
    }
    case 'scene-moved':
      return { ...state, scene: event.scene, actions: [], before: undefined, isSeen: true };
    default:
      return state;
  }
}
