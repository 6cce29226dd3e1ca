// Many editors keep their text in a frame of the page's own origin, and their buttons in the page around it. The two
// agents tell each other what they see, so that text is not forgotten when the page removes the frame.
import { addListener, onSignal, post, quietly, signal } from '../channel';
import { listen, targetOf } from '../listen';
import type { TypedText } from '../protocol';
import { isGone, type NamedChange } from '../rules/observations';
import type { Changes } from './changes';
import { FollowedChange } from './followed-change';
import { type Gesture, type Gestures, isCommand } from './gestures';

const FRAME_INPUT = 'headroom:frame-input';

class FrameInput extends FollowedChange {
  declare readonly element: HTMLIFrameElement;
  typed: TypedText[] | null = null;
  inner: Document | null = null;

  override typedText(): TypedText[] {
    return (isGone(this) && this.typed) || [];
  }

  override observe(): NamedChange {
    // A frame that navigates drops its input as a tab would, so that input is forgotten.
    if (this.element.isConnected) this.facts.isUndone = this.element.contentDocument !== this.inner;
    // While the frame is there, its own agent speaks for it.
    return { ...super.observe(), role: isGone(this) ? 'none' : 'view' };
  }
}

/** Returns what to call after each verdict on this frame, with whether it holds anything. */
export function linkEditorFrames(gestures: Gestures, changes: Changes): (holdsInput: boolean) => void {
  const framesWithInput = () => changes.all.filter((change) => change instanceof FrameInput);

  const inputOf = (frame: Element) => changes.ensure(FrameInput, 'frame', frame);

  function onFrameInput(event: CustomEvent<TypedText[] | null>): void {
    const { detail } = event;
    const input = inputOf(targetOf(event));
    Object.assign(input, { changedAt: detail ? Date.now() : 0, typed: detail, inner: input.element.contentDocument });
  }
  // The frame's agent takes a moment to arrive, and what the user does meanwhile must not be missed.
  listen('blur', () => setTimeout(() => document.activeElement?.matches('iframe') && inputOf(document.activeElement)));
  addListener(window, FRAME_INPUT, quietly(onFrameInput));

  gestures.onBegin((gesture: Gesture) => {
    for (const { inner } of isCommand(gesture) ? framesWithInput() : [])
      if (inner?.defaultView) signal('pressed-outside', null, inner.defaultView.performance);
  });
  onSignal('pressed-outside', () => gestures.assume({ button: document.documentElement }));

  return (holdsInput) => frameElement && post(frameElement, FRAME_INPUT, holdsInput ? changes.typedText() : null);
}
