import { ENTERED, REPLAY, signal } from '../hook-channel';
import { isPrintable, listen, targetOf } from '../listen';
import { changed, prototypeOf, watched, wrap } from '../wrap';

const DRAG_PIXELS = 8;

/** Watches what the user does outside form fields, and whether the page would warn before leaving. */
export function watchUserActions() {
  const warnings = new Set<unknown>();
  const edited = watched<HTMLInputElement>(false);
  let lastEdited: HTMLInputElement | undefined;
  let pressed: PointerEvent | undefined;
  let touched = false;
  let dragged = false;
  let worked = false;

  const noteWork = () => {
    if (worked) return;
    worked = true;
    changed();
  };
  const onMove = (event: PointerEvent) => {
    dragged ||= Boolean(pressed && Math.hypot(event.x - pressed.x, event.y - pressed.y) > DRAG_PIXELS);
  };
  listen<PointerEvent>('pointerdown', (event) => {
    touched = true;
    dragged = false;
    pressed = event;
    if (targetOf(event).localName === 'canvas') noteWork();
    addEventListener('pointermove', onMove, true);
  });
  listen('pointerup pointercancel', (event) => {
    removeEventListener('pointermove', onMove, true);
    // Selecting text and scrolling by touch are reading.
    if (dragged && event.type === 'pointerup' && getSelection()?.type !== 'Range') noteWork();
  });
  listen<KeyboardEvent>('keydown beforeinput input paste drop', (event) => {
    touched = true;
    if (event.type === 'keydown' && !isPrintable(event) && !/^(Del|Backs)/.test(event.key)) return;
    const target = targetOf(event);
    if (!target.form && !target.matches?.(':read-write,:enabled')) noteWork();
    if (target.matches?.(':read-write')) lastEdited = target;
    edited.add(target);
  });

  listen('blur', (event) => event.target === window && setTimeout(() => document.hasFocus() && signal(ENTERED)));

  // Only listeners are counted. Firing a fake event to see what they do would make sites close their connections.
  type Args = [string, unknown, { signal?: AbortSignal }?];
  for (const adding of [true, false]) {
    wrap<unknown, unknown, Args>(
      prototypeOf('EventTarget'),
      `${adding ? 'add' : 'remove'}EventListener`,
      (self, _, args) => {
        if (args[0] !== 'beforeunload' || (self ?? window) !== window) return;
        warnings[adding ? 'add' : 'delete'](args[1]);
        args[2]?.signal?.addEventListener('abort', () => warnings.delete(args[1]) && changed());
        changed();
      },
    );
  }

  // Shows an agent that arrives later where the user has typed. The root stands for fields that have since gone.
  performance.addEventListener(REPLAY, () => {
    for (const field of edited.all()) {
      const isGone = !field.isConnected && (field.value || field.textContent);
      (isGone ? document : field).dispatchEvent(new Event(REPLAY, { composed: true }));
    }
  });

  return {
    /** A long word where there is one, since a short one may be in any request. */
    lastWord() {
      const text = (lastEdited?.value ?? lastEdited?.textContent ?? '').slice(0, 999);
      return (/[\p{L}\d]{6,}/u.exec(text) ?? /[\p{L}\d]{3,}/u.exec(text))?.[0];
    },
    state: () => ({ touched, worked, warns: warnings.size > 0 || window.onbeforeunload }),
  };
}
