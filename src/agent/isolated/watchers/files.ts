// Follows the files that the user gives the page, and the recordings that it makes. They belong to the input, the
// button or the area that took them.
import { fileNames, targetOf } from '../../listen';
import { isGone } from '../../rules/observations';
import type { Id } from '../../state/events';
import type { Field } from '../dom/fields';
import type { ChangeWatcher } from './changes';
import type { Journal } from './journal';

export class FileWatcher {
  #pressed: WeakRef<Element> | undefined;

  /** `onChange` is called for each file or recording that is added. */
  constructor(
    private readonly journal: Journal,
    private readonly changes: ChangeWatcher,
    private readonly onChange: () => void,
  ) {}

  /** Without `element`, they belong to what was last pressed. */
  hold(names: readonly string[], element = this.#pressedOrRoot()): Id {
    return this.#add(this.changes.add('file', element, { label: names[0] ?? '' }), true);
  }

  holdRecording(): void {
    this.#add(this.changes.add('recording', this.#pressedOrRoot()), false);
  }

  onPress(event: Event): void {
    this.#pressed = new WeakRef(targetOf(event));
  }

  onInput(event: Event): void {
    const input = targetOf(event);
    if (input.type !== 'file') return;
    // A drop zone keeps its input outside the form that the zone is in.
    const isOwnPlace = input.form || !this.#pressedOrRoot().closest('form');
    if (!input.files?.length) this.#forget((held) => held === input);
    else
      this.changes.addToPlace(this.hold(fileNames(input.files), isOwnPlace ? input : undefined), {
        input: new WeakRef(input),
      });
  }

  onGiven(event: DragEvent & ClipboardEvent): void {
    const names = fileNames((event.dataTransfer ?? event.clipboardData)?.files);
    if (names.length === 0) return;
    const change = this.hold(names, targetOf(event));
    // A page that takes the files cancels the event.
    setTimeout(() => event.defaultPrevented || this.journal.send({ type: 'change-forgotten', change }));
  }

  onReset({ target }: Event): void {
    if (this.journal.last?.isReset) this.#forget(({ form }) => form === target);
  }

  #pressedOrRoot(): Element {
    const pressed = this.#pressed?.deref();
    return pressed?.isConnected ? pressed : document.documentElement;
  }

  #add(change: Id, isByGesture: boolean): Id {
    this.journal.send({ type: 'changed', change, at: Date.now(), isByGesture });
    this.onChange();
    return change;
  }

  #forget(isItsInput: (input: Field) => boolean): void {
    for (const change of this.journal.state.changes) {
      const input = this.changes.placeOf(change.id)?.input?.deref();
      if (input && !isGone(change) && isItsInput(input))
        this.journal.send({ type: 'change-forgotten', change: change.id });
    }
  }
}
