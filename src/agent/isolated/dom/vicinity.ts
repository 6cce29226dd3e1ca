import type { Change } from '../../rules/observations';
import type { Vicinity } from '../../state/events';
import { type Field, kindOf } from './fields';
import { idOf } from './node-ids';
import { partsOf, shownIn } from './page-parts';
import { ancestorsOf, DIALOG, leadsRow, SEARCH, TEXT_FIELD, waits } from './structure';

const MENU =
  '[role=tab],nav [type=checkbox]:not(form *),input:is([role=button],[aria-haspopup],[aria-expanded]):is([type=checkbox],[type=radio])';
/** Some libraries give this role to all the panels too, so it speaks only for a choice that is directly in it. */
const TAB = ':is([role=tablist] > *,[role=tablist] > :not([role=tabpanel]) > *)';
/** A button further off than this many ancestors belongs to something else. */
export const NEAR = 6;
/** A label that is narrower than this is there for screen readers only. */
const NARROWEST_LABEL = 30;

const showsLabel = ({ labels }: Field) =>
  [...(labels ?? [])].some((label) => label.offsetWidth > NARROWEST_LABEL && label.innerText.trim() !== '');

function roleOf(field: Field, formWaits: boolean): Change['role'] {
  const kind = kindOf(field);
  if (kind && field.closest(SEARCH)) return 'search';
  return kind === 'choice' && (field.matches(MENU) || (!formWaits && field.matches(TAB))) ? 'view' : 'none';
}

export const formOf = (element: Element) => (element as Field).form ?? element.closest('form');

export function vicinityOf(element: Element): Vicinity {
  const field = element as Field;
  const form = formOf(field);
  const formWaited = waits(form);
  const near = [field, ...ancestorsOf(field, NEAR)];
  const group = form ?? near.slice(0, 3).at(-1) ?? field;
  const neighbours = field.matches(TEXT_FIELD) ? shownIn(partsOf(group, field), TEXT_FIELD) : [];
  return {
    form: idOf(form),
    dialog: idOf(field.closest(DIALOG)),
    near: near.map((node) => idOf(node)),
    formWaited,
    selectsRow: leadsRow(field) && !showsLabel(field),
    isAlone: neighbours.every((other) => other.contains(field)),
    role: roleOf(field, formWaited),
  };
}
