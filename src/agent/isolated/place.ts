// Reads the structure around an element. Nothing here looks at a word of the page's language.
import type { Action, Place } from '../rules/observations';
import { type Field, isVisible, shown } from './fields';
import type { Gesture } from './gestures';

export const BUTTON = 'button,[role=button],input:is([type=submit],[type=button],[type=reset],[type=image])';
export const SUBMIT = 'button:not([type=button],[type=reset]),input:is([type=submit],[type=image])';
export const TEXT_FIELD = 'textarea,input:read-write,[contenteditable]:read-write';
export const ROW = 'tr,li,[role=row],[role=listitem]';
const DIALOG = 'dialog,[role=dialog],[role=alertdialog],[aria-modal=true]';
const SEARCH = 'search,[role=search],input[type=search],[role=searchbox],[enterkeyhint=search],[inputmode=search]';
const MENU =
  '[role=tablist],nav [type=checkbox]:not(form *),input:is([role=button],[aria-haspopup],[aria-expanded]):is([type=checkbox],[type=radio])';
/** A button further off than this many ancestors belongs to something else. */
const NEAR = 6;
/** A label that is narrower than this is there for screen readers only. */
const NARROWEST_LABEL = 30;

export function ancestorsOf(element: Element, most: number): Element[] {
  const parent = element.parentElement ?? (element.parentNode as ShadowRoot | null)?.host;
  return parent && most > 0 ? [parent, ...ancestorsOf(parent, most - 1)] : [];
}

export function leadsRow(field: Element): boolean {
  const isTick = field.matches('[type=checkbox],[role=checkbox]');
  return isTick && Boolean(field.closest(ROW)?.firstElementChild?.contains(field));
}

export const showsSubmit = (form: HTMLFormElement | null) =>
  [...(form?.elements ?? [])].some((control) => control.matches(SUBMIT) && isVisible(control));

export const isGetForm = (form: Element) => form.getAttribute('method')?.toLowerCase() === 'get';

/** What an element belongs to. It is read while the element is there, since the page may remove it at any time. */
export class Surroundings {
  readonly form: HTMLFormElement | null;
  readonly #dialog: Element | null;
  readonly #near: Element[];
  readonly #place: Omit<Place, 'showsSubmit'>;

  constructor(element: Element) {
    const field = element as Field;
    this.form = field.form ?? field.closest('form');
    this.#dialog = field.closest(DIALOG);
    this.#near = [field, ...ancestorsOf(field, NEAR)];
    const neighbours = field.matches(TEXT_FIELD) ? shown(this.form ?? this.#near.slice(0, 3).at(-1), TEXT_FIELD) : [];
    this.#place = {
      form: this.form ? (isGetForm(this.form) ? 'get' : 'other') : 'none',
      inDialog: this.#dialog !== null,
      isAlone: neighbours.every((other) => other.contains(field)),
      role: field.closest(SEARCH) ? 'search' : field.closest(MENU) ? 'menu' : 'none',
      leadsRow: leadsRow(field),
      showsLabel: [...(field.labels ?? [])].some(
        (label) => label.offsetWidth > NARROWEST_LABEL && label.innerText.trim() !== '',
      ),
    };
  }

  observe(): Place {
    return { ...this.#place, showsSubmit: showsSubmit(this.form) };
  }

  reachOf({ submitted, path }: Gesture): Action['reach'] {
    if (this.form && submitted === this.form) return 'submit';
    if (path.some((target) => target === this.form || target === this.#dialog)) return 'group';
    return path.slice(0, NEAR + 2).some((target) => this.#near.includes(target as Element)) ? 'near' : 'far';
  }
}
