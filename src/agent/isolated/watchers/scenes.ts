// Looks at what is in view before and after each action, for as long as any change is open.
import { wantsLook } from '../../state/scene-state';
import { isVisible } from '../dom/fields';
import { weakly } from '../dom/node-ids';
import { isHuge } from '../dom/page-parts';
import { sceneAround } from '../dom/scene';
import type { LiveGesture } from './gestures';
import type { Journal } from './journal';

export class SceneWatcher {
  /** Where the user is working, and its ancestors, of which some will outlast it. */
  #path: readonly WeakRef<Element>[] = [];
  #button: WeakRef<Element> | undefined;

  constructor(private readonly journal: Journal) {}

  get anchor(): Element | undefined {
    return this.#path.map((element) => element.deref()).find((element) => element?.isConnected);
  }

  /** Call for each gesture that is not typing, after any look before it. */
  noteAction({ button }: LiveGesture): void {
    this.#button = weakly(button);
  }

  /** The user has gone on to work here. The last look at where they were is also the first at where they are. */
  moveTo(path: readonly Element[]): void {
    const isPartial = isHuge(document.documentElement);
    if (!isPartial || wantsLook(this.journal.state.scene, this.journal.last, Date.now())) this.#look();
    this.#path = path.map((element) => new WeakRef(element));
    if (isPartial) this.journal.send({ type: 'scene-moved', scene: this.#scene() });
  }

  lookIfWanted(): void {
    if (wantsLook(this.journal.state.scene, this.journal.last, Date.now())) this.#look();
  }

  #scene() {
    return this.journal.state.changes.length > 0 ? sceneAround(this.anchor) : undefined;
  }

  #look(): void {
    const button = this.#button?.deref();
    const buttonLeft = this.#button !== undefined && !(button && isVisible(button));
    this.journal.send({ type: 'scene', at: Date.now(), scene: this.#scene(), buttonLeft });
  }
}
