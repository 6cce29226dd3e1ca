// A password can be shown before, while or after it is typed, and stays a secret.
import { type Secrecy, secrecyOf } from '../../rules/secrets';
import { type Field, namesOf } from './fields';
import { findIn, partsAround, partsOf } from './page-parts';
import { ancestorsOf } from './structure';

/** Some pages show a password by putting another input in its place, so the parent of a masked one is noted too. */
const masked = new WeakSet<Node>();

const isMasked = (field: Field) =>
  field.type === 'password' ||
  /disc|circle|square/.test(getComputedStyle(field).getPropertyValue('-webkit-text-security'));

export function noteMasked(field: Field): void {
  const parent = field.parentElement;
  masked.add(field);
  const fields = parent && findIn(partsOf(parent, field), 'input:not([type=hidden],[type=checkbox]),textarea');
  if (parent && fields?.length === 1) masked.add(parent);
}

/** Call before the page hears of a press, which may be on the button that shows a password. */
export function noteMaskedAround(pressed: Element): void {
  const near = findIn(partsOf(ancestorsOf(pressed, 3).at(-1) ?? pressed, pressed), 'input').slice(0, 10);
  const root = pressed.getRootNode();
  const passwords = findIn(root instanceof ShadowRoot ? [root] : partsAround(pressed), 'input[type=password]');
  for (const field of [...passwords, ...near]) if (!masked.has(field) && isMasked(field)) noteMasked(field);
}

export function wasEverMasked(field: Field): boolean {
  if (!masked.has(field) && isMasked(field)) noteMasked(field);
  return masked.has(field) || (field.localName === 'input' && masked.has(field.parentNode as Node));
}

export const secrecyOfField = (field: Field): Secrecy =>
  secrecyOf({
    autocomplete: field.getAttribute('autocomplete') ?? '',
    names: namesOf(field),
    wasMasked: wasEverMasked(field),
    isOneLine: field.localName === 'input',
  });
