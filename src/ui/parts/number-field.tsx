import type { InputHTMLAttributes } from 'preact';
import { locale } from '../text/messages';
import { numberAsTyped, parseNumber } from '../text/typed-number';

export const numberIn = (text: string) => parseNumber(text, locale);
export const textOfNumber = (value?: number | null) => (typeof value === 'number' ? numberAsTyped(value, locale) : '');

interface Props
  extends Pick<
    InputHTMLAttributes,
    'id' | 'name' | 'placeholder' | 'disabled' | `aria-${'label' | 'describedby' | 'invalid'}`
  > {
  /** Exactly what was typed. Rewriting it while the user types would move the caret and drop digits. */
  text: string;
  onEdit(text: string): void;
  /** The user has pressed Enter, or left the field. A number on its way to another, as 1 is to 120, is never done. */
  onDone?(): void;
}

/** The one field for a number, in the user's language. */
export function NumberField({ text, onEdit, onDone, ...attributes }: Props) {
  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'Enter') onDone?.();
    const step = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    onEdit(textOfNumber(Math.max(Math.trunc(numberIn(text) ?? 0) + step, 0)));
  }
  return (
    <input
      {...attributes}
      type="text"
      class="number-field"
      role="spinbutton"
      inputMode="decimal"
      autocomplete="off"
      aria-valuenow={numberIn(text)}
      value={text}
      onInput={(event) => onEdit(event.currentTarget.value)}
      onKeyDown={onKeyDown}
      onBlur={onDone}
    />
  );
}
