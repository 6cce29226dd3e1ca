// An editor such as Monaco takes its input through an EditContext. Text that comes with no key, as from dictation, then
// fires no event in the document.
import { addListener, quietly } from '../channel';
import { listen } from '../listen';
import { isOrphan } from './worker-link';

/** `text` is empty while it is still being composed. */
export type TextHandler = (editor: Element, text: string) => void;

type EditContext = EventTarget & { attachedElements(): Element[] };

function focusedElement(): Element | null {
  let focused = document.activeElement;
  for (let inner = focused; inner; ) {
    focused = inner;
    inner = inner instanceof HTMLElement ? (chrome.dom.openOrClosedShadowRoot(inner)?.activeElement ?? null) : null;
  }
  return focused;
}

/** Hears the text that goes into any EditContext that has had the focus. Returns a way to look at the focus now. */
export function listenToEditContexts(onText: TextHandler): () => void {
  /** What has been composed so far; null outside a composition. */
  let composed: string | null = null;

  const hear = quietly(({ type, isTrusted, target, text = '' }: Event & { text?: string }) => {
    const [editor] = (target as EditContext).attachedElements();
    if (!isTrusted || !editor || isOrphan()) return;
    const finished = type === 'compositionend' ? composed : composed === null ? text : '';
    composed = type === 'compositionend' || (type === 'textupdate' && composed === null) ? null : text;
    onText(editor, finished ?? '');
  });

  function followFocus(): void {
    const context = (focusedElement() as { editContext?: EditContext } | null)?.editContext;
    if (context)
      for (const type of ['textupdate', 'compositionstart', 'compositionend']) addListener(context, type, hear);
  }
  // An editor may get its context only as it is focused.
  listen('focusin pointerup', () => {
    followFocus();
    setTimeout(quietly(followFocus));
  });
  return followFocus;
}
