// A password can be shown before, while or after it is typed, and stays a secret.
import type { FieldHints } from '../rules/secrets';
import { type Field, labelOf } from './fields';
import { ancestorsOf } from './structure';

/** Some pages show a password by putting another input in its place, so the parent of a masked one is noted too. */
const masked = new WeakSet<Node>();

const isMasked = (field: Field) =>
  field.type === 'password' ||
  /disc|circle|square/.test(getComputedStyle(field).getPropertyValue('-webkit-text-security'));

export function noteMasked(field: Field): void {
  masked.add(field);
  if (field.parentElement?.querySelectorAll('input:not([type=hidden],[type=checkbox]),textarea').length === 1)
    masked.add(field.parentElement);
}

/** Call before the page hears of a press, which may be on the button that shows a password. */
export function noteMaskedAround(pressed: Element): void {
  const near = ancestorsOf(pressed, 3).at(-1)?.querySelectorAll<Field>('input') ?? [];
  const passwords = (pressed.getRootNode() as ParentNode).querySelectorAll<Field>('input[type=password]');
  for (const field of [...passwords, ...[...near].slice(0, 10)]) if (isMasked(field)) noteMasked(field);
}

export function hintsOf(field: Field): FieldHints {
  if (isMasked(field)) noteMasked(field);
  return {
    autocomplete: field.getAttribute('autocomplete') ?? '',
    names: [field.getAttribute('name') ?? '', field.getAttribute('id') ?? '', labelOf(field)],
    wasMasked: masked.has(field) || (field.localName === 'input' && masked.has(field.parentNode as Node)),
  };
}
