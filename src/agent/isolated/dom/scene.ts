import type { Scene } from '../../state/events';
import type { Field } from './fields';
import { idOf } from './node-ids';
import { partsAround, shownIn } from './page-parts';
import { BUTTON, leadsRow, TEXT_FIELD } from './structure';

const FIELD = `${TEXT_FIELD},select,[type=radio],[type=checkbox],[type=file]`;
/** A server often refuses a form with a good status, and only the page's error message tells. */
const ERROR = '[aria-invalid=true],:is([class*=error i],[class*=danger i]):not(a,button,input,:empty,:has(input))';
const LONGEST_LABEL = 80;

const identityOf = (field: Field) => field.name || field.id || field.placeholder || idOf(field);

/** Anything may be pressed, and the text of a large thing is slow to gather. So only its first words are read. */
export function buttonLabel(button: Element): string {
  const walker = document.createTreeWalker(button, NodeFilter.SHOW_TEXT);
  let text = '';
  for (let left = LONGEST_LABEL; left > 0 && text.length < LONGEST_LABEL && walker.nextNode(); left--)
    text += (walker.currentNode as Text).substringData(0, 2 * LONGEST_LABEL).trim();
  return `${button.ariaLabel || text || (button as Field).value || ''}`.trim().slice(0, LONGEST_LABEL);
}

/** What is in view. This is slow, so it is never taken during a keystroke. */
export function sceneAround(anchor: Element | undefined): Scene {
  const parts = partsAround(anchor);
  // A table's row that is added, or comes back, brings its tick and its buttons along.
  const fields = shownIn(parts, FIELD).filter((field) => !leadsRow(field));
  const errors = shownIn(parts, ERROR).filter((error) => error.ariaInvalid || error.innerText?.trim());
  return {
    fields: [...new Set(fields.map(identityOf))],
    buttons: [...new Set(shownIn(parts, `:is(${BUTTON}):not(:disabled,tbody *)`).map(buttonLabel))],
    errors: errors.map((error) => idOf(error)),
  };
}
