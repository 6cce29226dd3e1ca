import type { Action, Change } from '../rules/observations';
import { type Field, kindOf, shown } from './fields';
import type { Gesture } from './gestures';
import { ancestorsOf, DIALOG, leadsRow, SEARCH, TEXT_FIELD, waits } from './structure';

const MENU =
  '[role=tablist],nav [type=checkbox]:not(form *),input:is([role=button],[aria-haspopup],[aria-expanded]):is([type=checkbox],[type=radio])';
/** A button further off than this many ancestors belongs to something else. */
const NEAR = 6;
/** A label that is narrower than this is there for screen readers only. */
const NARROWEST_LABEL = 30;

const showsLabel = ({ labels }: Field) =>
  [...(labels ?? [])].some((label) => label.offsetWidth > NARROWEST_LABEL && label.innerText.trim() !== '');

function roleOf(field: Field): Change['role'] {
  if (!kindOf(field)) return 'none';
  if (field.closest(SEARCH)) return 'search';
  return kindOf(field) === 'choice' && field.closest(MENU) ? 'view' : 'none';
}

/** What an element belongs to. It is read while the element is there, since the page may remove it at any time. */
export class Vicinity {
  /** Its form was waiting when the user first came to it. */
  readonly formWaited: boolean;
  /** It is a tick with no label at the start of a row. */
  readonly selectsRow: boolean;
  readonly #form: HTMLFormElement | null;
  readonly #dialog: Element | null;
  readonly #near: Element[];
  readonly #facts: Pick<Change, 'inDialog' | 'isAlone' | 'role'>;

  constructor(element: Element) {
    const field = element as Field;
    this.#form = field.form ?? field.closest('form');
    this.#dialog = field.closest(DIALOG);
    this.#near = [field, ...ancestorsOf(field, NEAR)];
    this.formWaited = waits(this.#form);
    this.selectsRow = leadsRow(field) && !showsLabel(field);
    const neighbours = field.matches(TEXT_FIELD) ? shown(this.#form ?? this.#near.slice(0, 3).at(-1), TEXT_FIELD) : [];
    const isAlone = neighbours.every((other) => other.contains(field));
    this.#facts = { inDialog: this.#dialog !== null, isAlone, role: roleOf(field) };
  }

  observe(): Pick<Change, 'formWaits' | 'inDialog' | 'isAlone' | 'role'> {
    return { ...this.#facts, formWaits: waits(this.#form) };
  }

  /** `isNext`: no other text was typed before the gesture. */
  reachOf({ submitted, path }: Gesture, isNext: boolean): Action['reach'] {
    if (this.#form && submitted === this.#form) return 'submit';
    if (path.some((target) => target === this.#form || target === this.#dialog)) return 'group';
    if (!path.slice(0, NEAR + 2).some((target) => this.#near.includes(target as Element))) return 'far';
    return isNext ? 'near' : 'beside';
  }
}
