// Reads the structure around an element. Nothing here looks at a word of the page's language.
import { isVisible, shown } from './fields';

export const BUTTON = 'button,[role=button],input:is([type=submit],[type=button],[type=reset],[type=image])';
export const SUBMIT = 'button:not([type=button],[type=reset]),input:is([type=submit],[type=image])';
export const LINK = 'a[href],[role=link]';
export const TEXT_FIELD = 'textarea,input:read-write,[contenteditable]:read-write';
export const DIALOG = 'dialog,[role=dialog],[role=alertdialog],[aria-modal=true]';
export const SEARCH =
  'search,[role=search],input[type=search],[role=searchbox],[enterkeyhint=search],[inputmode=search]';
const ROW = 'tr,li,[role=row],[role=listitem]';

export function ancestorsOf(element: Element, most: number): Element[] {
  const parent = element.parentElement ?? (element.parentNode as ShadowRoot | null)?.host;
  return parent && most > 0 ? [parent, ...ancestorsOf(parent, most - 1)] : [];
}

export function leadsRow(field: Element): boolean {
  const isTick = field.matches('[type=checkbox],[role=checkbox]');
  return isTick && Boolean(field.closest(ROW)?.firstElementChild?.contains(field));
}

/** A form that says that it is sent by GET saves nothing. Nor does one that is declared as a search, or has only such fields. */
function isSearchForm(form: HTMLFormElement): boolean {
  const method = form.getAttribute('method')?.toLowerCase();
  if (method === 'get' || form.closest(SEARCH)) return true;
  const fields = method === 'post' || !form.querySelector(SEARCH) ? [] : shown(form, TEXT_FIELD);
  return fields.length > 0 && fields.every((field) => field.closest(SEARCH));
}

/** The form shows a submit button, which has yet to save what is in it. */
export function waits(form: HTMLFormElement | null): boolean {
  const showsSubmit = [...(form?.elements ?? [])].some((control) => control.matches(SUBMIT) && isVisible(control));
  return form !== null && showsSubmit && !isSearchForm(form);
}
