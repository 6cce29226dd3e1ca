import { targetOf } from '../../listen';
import type { Change } from '../../rules/observations';

/** Any element that takes input. Most lack some of an input's properties, which then read as undefined. */
export type Field = HTMLInputElement;

const FORMATTING = 'b,strong,i,em,u,s,a,img,li,h1,h2,h3,td,hr,blockquote,[style]:not(div)';
const NATIVE_CHOICE = 'select,input:is([type=checkbox],[type=radio],[type=color],[type=range])';
const CUSTOM_CHOICE =
  ':is([role=checkbox],[role=radio],[role=switch],[role=slider],[role=option],[aria-pressed],form :is([aria-checked],[role=combobox])):not(input,:has(input:read-write))';
const NO_FIELD = '[type=submit],[type=button],[type=reset],[type=image],[type=file],[type=hidden]';
const [LONGEST_LABEL, LONGEST_NAME] = [60, 200];

export const isControl = (field: Element) => field.matches('input,textarea,select');
export const isVisible = (element: Element) => element.checkVisibility({ visibilityProperty: true });

/** The field an event is really about: inside closed shadow trees, behind a label, and the whole of a rich editor. */
export const fieldOf = (event: Event) => fieldAt(targetOf(event));

export function fieldAt(target: EventTarget | null | undefined): Field | undefined {
  let field = target as Field;
  if (!(field instanceof Element)) return undefined;
  // A closed tree hides which of its parts was pressed, so its focused field is assumed. A wrong guess changes no
  // content.
  for (let inner: unknown = field; inner instanceof HTMLElement; ) {
    field = inner as Field;
    // Asking for a closed tree is slow, and a field has none.
    const mayHide = !isControl(field) && !field.isContentEditable && chrome.runtime?.id;
    inner = mayHide && chrome.dom.openOrClosedShadowRoot(inner)?.activeElement;
  }
  while (field.isContentEditable && !isControl(field) && field.parentElement?.isContentEditable)
    field = field.parentElement as Field;
  if (!isControl(field) && !field.isContentEditable) field = (field.closest('label')?.control as Field) ?? field;
  return field.type === 'radio' ? radioGroup(field)[0] : (field.closest<Field>(CUSTOM_CHOICE) ?? field);
}

function radioGroup(radio: Field): Field[] {
  if (!radio.name) return [radio];
  const root = radio.getRootNode() as Partial<Document> & ParentNode;
  const namesakes = [...(root.getElementsByName?.(radio.name) ?? root.querySelectorAll('[type=radio]'))] as Field[];
  const group = namesakes.filter(
    ({ type, name, form }) => type === 'radio' && name === radio.name && form === radio.form,
  );
  return group.length > 0 ? group : [radio];
}

/** Undefined for an element that takes no input. */
export function kindOf(field: Field): Change['kind'] | undefined {
  if (field.matches(NO_FIELD)) return undefined;
  if (field.matches(NATIVE_CHOICE)) return 'choice';
  if (field.localName === 'input') return 'line';
  if (field.matches('textarea,[role=textbox]') || field.isContentEditable || isOpaque(field)) return 'text';
  return field.matches(CUSTOM_CHOICE) ? 'choice' : undefined;
}

export const hasEditContext = (element: Element) => Boolean((element as { editContext?: unknown }).editContext);

/** The editor keeps its text in a model of its own, and this element only catches the typing. */
export function isOpaque(field: HTMLElement): boolean {
  if (hasEditContext(field)) return true;
  return field.matches('textarea,[contenteditable]') && field.checkVisibility() && isOutOfSight(field);
}

export function isOutOfSight(field: HTMLElement): boolean {
  const { width, right, bottom } = field.getBoundingClientRect();
  const isOffPage = right + scrollX < 0 || (bottom + scrollY < 0 && getComputedStyle(field).position !== 'static');
  const box = field.parentElement;
  const isClipped = box?.clientHeight === 0 && getComputedStyle(box).overflow === 'hidden';
  return width < 9 || isClipped || isOffPage || innerHeight === 1 || getComputedStyle(field).opacity === '0';
}

/** A string that changes when the content does, and is empty for an empty text field. */
export function contentOf(field: Field): string {
  if (field.type === 'radio') return `${radioGroup(field).findIndex(({ checked }) => checked)}`;
  if (field.type === 'checkbox') return `${field.checked}`;
  if (field instanceof HTMLSelectElement) return `${[...field.selectedOptions].map(({ value }) => `=${value}`)}`;
  // A half-typed date or number has no value yet.
  if (isControl(field)) return field.validity.badInput ? '?' : field.value;
  // A list that closes on a press has been chosen from.
  if (field.role === 'option' && !isVisible(field)) return 'chosen';
  const text = (field.textContent ?? '').replace(/^[\s\u200b\ufeff]+$/, '');
  const choice = field.ariaChecked ?? field.ariaPressed ?? field.ariaSelected ?? field.ariaValueNow;
  return (
    choice ?? (text || field.querySelector('img,hr,td') ? `${field.querySelectorAll(FORMATTING).length} ${text}` : '')
  );
}

/** The text that a field shows, or the value that a choice stands for. */
export function textOf(field: Field): string {
  if (field.type === 'radio') return radioGroup(field).find(({ checked }) => checked)?.value ?? '';
  return isControl(field) ? field.value : (field.innerText ?? '');
}

/** What the page calls the field, with what the user knows it by first. It is never the field's own text. */
export function namesOf(field: Field): string[] {
  const root = field.getRootNode() as Document;
  const labeller = field.labels?.[0] ?? root.getElementById?.(field.getAttribute('aria-labelledby') ?? '');
  const ownText = [...(labeller?.childNodes ?? [])].filter((node) => !node.contains(field));
  const names = [
    field.ariaLabel,
    ownText.map((node) => node.textContent).join(''),
    ...['placeholder', 'aria-placeholder', 'data-placeholder', 'title', 'name', 'id'].map((name) =>
      field.getAttribute(name),
    ),
  ];
  return names.flatMap((name) => name?.slice(0, LONGEST_NAME).replace(/\s+/g, ' ').trim() || []);
}

export const labelOf = (field: Field) => namesOf(field)[0]?.slice(0, LONGEST_LABEL) ?? '';

export function isInvalid(field: Field): boolean {
  const isMarked = field.ariaInvalid === 'true' || /(^|[\s_-])(error|invalid)($|\s)/.test(`${field.className}`);
  return isMarked || field.validity?.valid === false;
}
