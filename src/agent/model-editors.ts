import { actionOf, contentOf, type Field, fieldOf, isOpaque } from './fields';
import { listen } from './listen';

/** An editor may take a few frames to draw a keystroke. */
const DRAW_MS = 150;

const squeezed = (text: string | null | undefined) => text?.replace(/\s/g, '') ?? '';

function isOutOfSight(field: Field): boolean {
  const { width, right, bottom } = field.getBoundingClientRect();
  return width < 9 || right < 0 || bottom < 0 || !field.checkVisibility({ opacityProperty: true });
}

/**
 * Notices writing that the page takes into a model of its own, where no change can be seen to be undone. Returns a
 * function that says whether the last keystroke is still unaccounted for.
 */
export function watchModelEditors(onFound: () => void, onSettled: () => void): () => boolean {
  let looseKeys = '';
  let checkLastKey: (() => void) | undefined;
  const settleLastKey = () => {
    if (!checkLastKey) return;
    checkLastKey();
    checkLastKey = undefined;
    onSettled();
  };

  /** A field that stays as it was, or is emptied, has handed the text on. An input in plain view has just refused it. */
  function expectChange(field: Field, isComposing: boolean): void {
    if (field.matches('input') && !isOutOfSight(field)) return;
    // Confirming a composition changes nothing.
    const before = isComposing ? '' : contentOf(field);
    const check = () => [before, ''].includes(contentOf(field)) && onFound();
    checkLastKey = check;
    setTimeout(() => checkLastKey === check && settleLastKey(), DRAW_MS);
  }

  /** An editor made of plain elements shows what it is given. One drawn on a canvas cannot, and is taken on trust. */
  function expectEcho(field: Field, text: string): void {
    if (field.matches('canvas')) onFound();
    const echoes = () => squeezed((field.closest('body') ?? field).textContent).split(text).length;
    const before = echoes();
    for (const delay of [0, DRAW_MS / 4, DRAW_MS]) setTimeout(() => echoes() > before && onFound(), delay);
  }

  listen('keydown pointerdown', settleLastKey);
  listen<KeyboardEvent & InputEvent & ClipboardEvent>(
    'keydown beforeinput compositionstart paste cut drop',
    (event) => {
      const field = fieldOf(event);
      const action = actionOf(event);
      if (!field || !action) return;
      if (isOpaque(field)) {
        if (action !== 'move') onFound();
        return;
      }
      const text = action === 'type' && squeezed(event.key ?? event.data ?? event.clipboardData?.getData('text'));
      if (!text || event.altKey || event.type === 'compositionstart' || event.key === 'Process') return;

      if (field.matches(':read-write')) expectChange(field, event.isComposing);
      else if (field.matches('input,textarea,select')) return;
      else if (field.matches('[role=textbox]')) onFound();
      else if (!event.key) expectEcho(field, text.slice(0, 20));
      else {
        // Fewer than three different keys may well be shortcuts.
        looseKeys = (looseKeys + text).slice(-3);
        if (new Set(looseKeys).size > 2) expectEcho(field, looseKeys);
      }
    },
  );
  return () => Boolean(checkLastKey);
}
