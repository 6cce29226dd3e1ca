import { addListener, onSignal, quietly } from '../channel';
import { listen, targetOf } from '../listen';
import { isGone } from '../rules/observations';
import type { Changes } from './changes';
import type { Field } from './fields';
import { FollowedChange } from './followed-change';
import type { Gesture, Gestures } from './gestures';

/** Files that the user gave the page. They belong to the input, the button or the area that took them. */
class GivenFiles extends FollowedChange {
  input: Field | undefined;

  override follow(last: Gesture | undefined, isOver: boolean): void {
    if (this.input?.files?.length === 0) this.setPresence('emptied');
    super.follow(last, isOver);
  }
}

/** Follows the files that the user gives the page, and the recordings that it makes. Returns how to add some. */
export function watchFiles(gestures: Gestures, changes: Changes, onChange: () => void) {
  let pressed: Element | undefined;
  const pressedOrBody = () => (pressed?.isConnected ? pressed : document.documentElement);
  const isOf = (input: EventTarget | null) => (change: unknown) =>
    change instanceof GivenFiles && !isGone(change) && (change.input === input || change.input?.form === input);

  function hold(element: Element, names: readonly string[]): GivenFiles {
    const files = changes.add(new GivenFiles('file', element, gestures));
    files.facts.label = names[0] ?? '';
    files.noteChanged(gestures.last);
    onChange();
    return files;
  }

  listen('pointerdown', (event) => {
    pressed = targetOf(event);
  });
  listen('input', (event) => {
    const input = targetOf(event);
    if (input.type !== 'file') return;
    // A drop zone keeps its input outside the form that the zone is in.
    const isOwnPlace = input.form || !pressedOrBody().closest('form');
    if (!input.files?.length) changes.remove(isOf(input));
    else hold(isOwnPlace ? input : pressedOrBody(), namesOf(input.files)).input = input;
  });
  listen<DragEvent & ClipboardEvent>('drop paste', (event) => {
    const names = namesOf((event.dataTransfer ?? event.clipboardData)?.files);
    const files = names.length > 0 && hold(targetOf(event), names);
    // A page that takes the files cancels the event.
    setTimeout(() => event.defaultPrevented || changes.remove((change) => change === files));
  });
  listen('reset', ({ target }) => gestures.last?.button?.matches('[type=reset]') && changes.remove(isOf(target)));
  onSignal('chosen', (files) => {
    gestures.assume({ kind: 'choose' });
    hold(pressedOrBody(), namesOf(files));
  });
  onSignal('recorded', () => {
    changes.add(new FollowedChange('recording', pressedOrBody(), gestures)).noteChanged(undefined);
    onChange();
  });

  const onNavigate = ({ downloadRequest }: NavigateEvent) => {
    if (downloadRequest === null) return;
    for (const change of changes.all) change.wasDownloaded = change.kind === 'recording';
    onChange();
  };
  addListener(navigation, 'navigate', quietly(onNavigate));
  return hold;
}

export const namesOf = (files: Iterable<{ name: string }> | null | undefined) =>
  [...(files ?? [])].map(({ name }) => name);
