// Reads the structure around an element. Nothing here looks at a word of the page's language.
import { type Field, isVisible } from './fields';

export const BUTTON = 'button,[role=button],input:is([type=submit],[type=button],[type=reset],[type=image])';
export const SUBMIT = 'button:not([type=button],[type=reset]),input:is([type=submit],[type=image])';
export const LINK = 'a[href],[role=link]';
export const TEXT_FIELD = 'textarea,input:read-write,[contenteditable]:read-write';
export const DIALOG = 'dialog,[role=dialog],[role=alertdialog],[aria-modal=true]';
export const SEARCH =
  'search,[role=search],input[type=search],[role=searchbox],[enterkeyhint=search],[inputmode=search]';
const MOST_CONTROLS = 1000;
const ROW = 'tr,li,[role=row],[role=listitem]';

/** Nearest first, and out through shadow trees. */
export function ancestorsOf(element: Element, most: number): Element[] {
  const parentOf = ({ parentElement, parentNode }: Element) => parentElement ?? (parentNode as ShadowRoot | null)?.host;
  const ancestors: Element[] = [];
  for (let parent = parentOf(element); parent && ancestors.length < most; parent = parentOf(parent))
    ancestors.push(parent);
  return ancestors;
}

/** Of a huge form, only the first and the last. */
export function controlsOf({ elements }: HTMLFormElement, most = MOST_CONTROLS): Field[] {
  const skipped = Math.max(elements.length - most, 0);
  return Array.from({ length: elements.length - skipped }, (_, i) => elements[i < most / 2 ? i : i + skipped] as Field);
}

export function leadsRow(field: Element): boolean {
  const isTick = field.matches('[type=checkbox],[role=checkbox]');
  return isTick && Boolean(field.closest(ROW)?.firstElementChild?.contains(field));
}

/** A form that says that it is sent by GET saves nothing. Nor does one that is declared as a search, or has only such fields. */
function isSearchForm(form: HTMLFormElement, controls: readonly Field[]): boolean {
  const method = form.getAttribute('method')?.toLowerCase();
  if (method === 'get' || form.closest(SEARCH)) return true;
  if (method === 'post') return false;
  const fields = controls.filter((control) => control.matches(TEXT_FIELD) && isVisible(control));
  return (
    fields.length > 0 &&
    fields.every((field) => field.closest(SEARCH)) &&
    !form.querySelector('[contenteditable]:read-write')
  );
}

/** The form shows a submit button, which has yet to save what is in it. */
export function waits(form: HTMLFormElement | null | undefined): boolean {
  if (!form?.isConnected) return false;
  const controls = controlsOf(form);
  return controls.some((control) => control.matches(SUBMIT) && isVisible(control)) && !isSearchForm(form, controls);
}
