import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { t } from '../text/messages';

interface DialogProps {
  title: string;
  confirmLabel: string;
  onConfirm(): void;
  onClose(): void;
  children: ComponentChildren;
}

/** A modal question. Focus starts on Cancel, so a stray Enter does no harm. */
export function Dialog({ title, confirmLabel, onConfirm, onClose, children }: DialogProps) {
  const ref = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => ref.current?.showModal(), []);
  return (
    <dialog ref={ref} class="card" aria-label={title} onClose={onClose}>
      <form method="dialog" class="stack">
        <h2>{title}</h2>
        {children}
        <div class="row end">
          <button type="submit" autofocus>
            {t('cancel')}
          </button>
          <button type="submit" class="primary" onClick={onConfirm}>
            {confirmLabel}
          </button>
        </div>
      </form>
    </dialog>
  );
}
