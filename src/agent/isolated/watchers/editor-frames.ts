// Many editors keep their text in a frame of the page's own origin, and their buttons in the page around it. The two
// agents tell each other what they see, so that text is not forgotten when the page removes the frame.
import { post, signal } from '../../channel';
import { targetOf } from '../../listen';
import type { ChangeRecord, Entered } from '../../rules/observations';
import { enteredInAll } from '../../rules/verdict';
import { idOf } from '../dom/node-ids';
import type { ChangeWatcher } from './changes';
import type { Journal } from './journal';

export const FRAME_INPUT = 'headroom:frame-input';

/** Call after each verdict on this frame, with its changes if any of them is not safe. */
export function tellOuterFrame(records: readonly ChangeRecord[] | null): void {
  if (frameElement) post(frameElement, FRAME_INPUT, records && enteredInAll(records));
}

export class EditorFrameWatcher {
  constructor(
    private readonly journal: Journal,
    private readonly changes: ChangeWatcher,
  ) {}

  /** The frame's agent takes a moment to arrive, and what the user does meanwhile must not be missed. */
  onFocusLost(): void {
    if (document.activeElement?.matches('iframe')) this.changes.ensure('frame', document.activeElement);
  }

  onFrameInput(event: CustomEvent<Entered | null>): void {
    const frame = targetOf(event) as Element as HTMLIFrameElement;
    const change = this.changes.ensure('frame', frame);
    this.changes.addToPlace(change, { inner: idOf(frame.contentDocument) });
    this.journal.send({ type: 'frame-reported', change, at: Date.now(), entered: event.detail });
  }

  /** Call before the page hears of a command. */
  tellOfCommand(): void {
    for (const { id } of this.journal.state.changes) {
      const place = this.changes.placeOf(id);
      const frame = place?.inner === undefined ? undefined : (place.element.deref() as HTMLIFrameElement | undefined);
      const inner = frame?.contentDocument?.defaultView;
      if (inner) signal('pressed-outside', null, inner.performance);
    }
  }
}
