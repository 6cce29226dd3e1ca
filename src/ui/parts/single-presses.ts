const CONTROLS = ':is(button, a):not([data-repeats])';

function dropIf(isRepeat: boolean, event: Event): void {
  if (!isRepeat || !(event.target as Element).closest?.(CONTROLS)) return;
  event.preventDefault();
  event.stopPropagation();
}

/**
 * Makes a double click, or Enter held down, one press. The second would repeat the action, or land on whatever the
 * first has moved into its place. A control that is meant to be pressed again and again has `data-repeats`.
 */
export function ignoreRepeatedPresses(): void {
  addEventListener('click', (event) => dropIf(event.detail > 1, event), true);
  addEventListener('keydown', (event) => dropIf(event.repeat && event.key === 'Enter', event), true);
}
