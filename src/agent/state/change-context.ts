import type { Answer, AnswerState } from './answer-state';
import type { Id } from './events';
import type { Gesture, GestureState } from './gesture-state';
import type { RequestState } from './request-state';
import type { Aftermath, SceneState } from './scene-state';

/** The parts of a frame's state that a change is read against. */
export interface ChangeContext {
  readonly gestures: GestureState;
  readonly answers: AnswerState;
  readonly scene: SceneState;
  readonly requests: RequestState;
}

/** A list never changes, so its index is made once. */
function lookUpBy<Item>(idOf: (item: Item) => Id) {
  const indexes = new WeakMap<readonly Item[], Map<Id | undefined, Item>>();
  return (items: readonly Item[], id: Id | undefined) => {
    if (!indexes.has(items)) indexes.set(items, new Map(items.map((item) => [idOf(item), item])));
    return indexes.get(items)?.get(id);
  };
}

const findGesture = lookUpBy<Gesture>(({ id }) => id);
const findAnswer = lookUpBy<Answer>(({ owner }) => owner);
const findAftermath = lookUpBy<Aftermath>(({ action }) => action);

export const lastGesture = ({ gestures }: Pick<ChangeContext, 'gestures'>) => gestures.all.at(-1);
export const gestureOf = ({ gestures }: ChangeContext, id: Id | undefined) => findGesture(gestures.all, id);
export const answerOf = ({ answers }: ChangeContext, owner: Id) => findAnswer(answers.all, owner);
export const aftermathOf = ({ scene }: ChangeContext, action: Id) => findAftermath(scene.aftermaths, action);
