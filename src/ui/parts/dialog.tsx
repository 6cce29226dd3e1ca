import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { t } from '../text/messages';
import { useEscape } from './use-escape';

interface DialogProps {
  title: string;
  /** What stands under the text, and stays in view while that scrolls. A submit button closes the dialog. */
  buttons: ComponentChildren;
  onClose(): void;
  children: ComponentChildren;
}

export function Dialog({ title, buttons, onClose, children }: DialogProps) {
  const dialog = useRef<HTMLDialogElement>(null);
  const body = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  // Text that scrolls must be reachable by keyboard.
  useLayoutEffect(() => {
    if (body.current && body.current.scrollHeight > body.current.clientHeight) body.current.tabIndex = 0;
  });
  useEscape(true, () => dialog.current?.close());
  return (
    <dialog ref={dialog} class="card" aria-label={title} onClose={onClose}>
      <form method="dialog" class="stack">
        <h2>{title}</h2>
        <div ref={body} class="stack dialog-body">
          {children}
        </div>
        <div class="row end">{buttons}</div>
      </form>
    </dialog>
  );
}

interface QuestionProps extends Omit<DialogProps, 'buttons'> {
  confirmLabel: string;
  onConfirm(): void;
}

/** Focus starts on Cancel, so a stray Enter does no harm. */
export function Question({ confirmLabel, onConfirm, ...dialog }: QuestionProps) {
  const buttons = (
    <>
      <button type="submit" autofocus>
        {t('cancel')}
      </button>
      <button type="submit" class="primary" onClick={onConfirm}>
        {confirmLabel}
      </button>
    </>
  );
  return <Dialog {...dialog} buttons={buttons} />;
}
