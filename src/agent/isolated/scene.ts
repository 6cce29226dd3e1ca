// What is in view, so that a next step can be told from a return to what was there before. This grows with the page,
// so it is never taken during a keystroke.
import type { Action } from '../rules/observations';
import { type Field, shown } from './fields';
import { BUTTON, leadsRow, TEXT_FIELD } from './structure';

const FIELD = `${TEXT_FIELD},select,[type=radio],[type=checkbox],[type=file]`;
/** A server often refuses a form with a good status, and only the page's error message tells. */
const ERROR = '[aria-invalid=true],:is([class*=error i],[class*=danger i]):not(a,button,input,:empty,:has(input))';

/** The controls in view, by what tells them apart, so that one drawn afresh is still the same. */
export interface Scene {
  fields: ReadonlySet<unknown>;
  buttons: ReadonlySet<string>;
  errors: ReadonlySet<unknown>;
}

const identityOf = (field: Field) => field.name || field.id || field.placeholder || field;

export const buttonLabel = (button: Element) =>
  (button.ariaLabel || button.textContent || (button as Field).value || '').trim().slice(0, 80);

export function currentScene(): Scene {
  // A table's row that is added, or comes back, brings its tick and its buttons along.
  const fields = shown(document, FIELD).filter((field) => !leadsRow(field));
  return {
    fields: new Set(fields.map(identityOf)),
    buttons: new Set(shown(document, `:is(${BUTTON}):not(:disabled,tbody *)`).map(buttonLabel)),
    errors: new Set(shown(document, ERROR).filter((error) => error.ariaInvalid || error.innerText?.trim())),
  };
}

/** `openers` are the labels of the buttons that were pressed before the change was made. */
export function outcomeBetween(before: Scene, after: Scene, openers: readonly string[]): Action['outcome'] {
  if (!after.errors.isSubsetOf(before.errors)) return 'error';
  const newButtons = after.buttons.difference(before.buttons);
  // If one of those is back, this is an earlier view again.
  const isBack = openers.some((label) => newButtons.has(label));
  const hasOtherButtons = newButtons.size > 0 && !before.buttons.isSubsetOf(after.buttons) && !isBack;
  return hasOtherButtons || !after.fields.isSubsetOf(before.fields) ? 'next-step' : 'same';
}
