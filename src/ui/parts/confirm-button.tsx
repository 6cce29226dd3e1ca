import { useState } from 'preact/hooks';
import { Question } from './dialog';

interface Props {
  label: string;
  /** What would be lost. */
  warning: string;
  small?: boolean;
  disabled?: boolean;
  onConfirm(): void;
}

/** For an action that cannot be undone. It stays focusable while disabled, since the action itself may disable it. */
export function ConfirmButton({ label, warning, small, disabled, onConfirm }: Props) {
  const [isAsking, setAsking] = useState(false);
  return (
    <>
      <button
        type="button"
        class={small ? 'small' : undefined}
        aria-disabled={disabled}
        onClick={() => setAsking(!disabled)}
      >
        {label}
      </button>
      {isAsking && (
        <Question title={label} confirmLabel={label} onConfirm={onConfirm} onClose={() => setAsking(false)}>
          <p>{warning}</p>
        </Question>
      )}
    </>
  );
}
