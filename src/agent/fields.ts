import { isPrintable, targetOf } from './listen';

/** Any element that takes input. Most lack some of an input's properties, which then read as undefined. */
export type Field = HTMLInputElement;

const FORMATTING = 'b,strong,i,em,u,s,a,img,li,h1,h2,h3,td,hr,blockquote,[style]:not(div)';

export const CUSTOM_CHOICE = 'form :is([aria-checked],[role=option],[role=slider],[role=combobox]:not(:has(input)))';

export const isControl = (field: Field) => field.matches('input,textarea,select');

/** The field an event is really about: inside closed shadow trees, and the whole of a rich editor or radio group. */
export function fieldOf(event: Event): Field | undefined {
  let field = targetOf(event);
  if (!(field instanceof Element)) return undefined;
  for (
    let inner: unknown = field;
    inner instanceof HTMLElement;
    inner = chrome.runtime?.id && chrome.dom.openOrClosedShadowRoot(inner)?.activeElement
  ) {
    field = inner as Field;
  }
  while (field.isContentEditable && !isControl(field) && field.parentElement?.isContentEditable)
    field = field.parentElement as Field;
  return field.type === 'radio' ? radioGroup(field)[0] : (field.closest<Field>(CUSTOM_CHOICE) ?? field);
}

function radioGroup(radio: Field): Field[] {
  const radios = [...(radio.getRootNode() as ParentNode).querySelectorAll<Field>('[type=radio]')];
  return radio.name && radio.isConnected
    ? radios.filter(({ name, form }) => name === radio.name && form === radio.form)
    : [radio];
}

/** A string that changes when the content does, and is empty for an empty field. */
export function contentOf(field: Field): string {
  if (field.type === 'radio') return `${radioGroup(field).map(({ checked }) => checked)}`;
  if (field.type === 'checkbox') return `${field.checked}`;
  if (field instanceof HTMLSelectElement) return `${[...field.options].map(({ selected }) => selected)}`;
  // A half-typed date or number has no value yet.
  if (isControl(field)) return field.validity.badInput ? '?' : field.value;
  const text = (field.textContent ?? '').replace(/^[\s\u200b\ufeff]+$/, '');
  const choice = field.ariaChecked ?? field.ariaSelected ?? field.ariaValueNow;
  return (
    choice ?? (text || field.querySelector('img,hr,td') ? `${field.querySelectorAll(FORMATTING).length} ${text}` : '')
  );
}

/** The editor keeps its text in a model of its own, and this element only catches the typing. */
export function isOpaque(field: HTMLElement): boolean {
  const isTiny = field.offsetWidth < 9 || innerHeight === 1 || getComputedStyle(field).opacity === '0';
  return (
    Boolean((field as { editContext?: unknown }).editContext) || (isTiny && field.matches('textarea,[contenteditable]'))
  );
}

/** Whether it is the only text field of its form, or has no form. */
export const standsAlone = (field: Field) => !field.form?.querySelectorAll('textarea,input:read-write')[1];

const hintsOf = (element?: Element | null) =>
  ['type', 'name', 'id', 'role', 'placeholder', 'aria-label', 'enterkeyhint', 'action'].map((name) =>
    element?.getAttribute(name),
  );

export function isSearch(field: Field): boolean {
  const form = standsAlone(field) ? field.form : null;
  const hints = [...hintsOf(field), ...hintsOf(form), form?.querySelector('button')?.textContent];
  const isNamedSo = /(^|[^a-z])(search|filter|query|find\b)|,[qs],/i.test(`,${hints}`);
  return (
    Boolean(field.closest('search,[role=search]')) ||
    (field.matches('input:read-write,[role$=box]:is(textarea)') && isNamedSo && !field.matches('[role=textbox]'))
  );
}

/** The whole form is a query. One with a second submit button may only have a look-up in it. */
export function isSearchForm(form: HTMLFormElement): boolean {
  const [button, second] = form.querySelectorAll<Field>('button:not([type=button],[type=reset]),[type=submit]');
  const [text, secondText] = form.querySelectorAll<Field>('input:read-write');
  const isNamedSo = /(^|[^a-z])search/i.test(`${[...hintsOf(form), button?.textContent, button?.value]}`);
  return !second && !form.querySelector('textarea') && (isNamedSo || Boolean(text && !secondText && isSearch(text)));
}

/** A search with no label is known by its words turning up in an address. */
export function isInAddress(content: string): boolean {
  const requests = performance.getEntriesByType('resource') as PerformanceResourceTiming[];
  const addresses = [location.href, ...requests.map(({ name, responseStatus }) => (responseStatus < 400 ? name : ''))];
  const encoded = encodeURIComponent(content.toWellFormed());
  return addresses.some((address) => `${address}&`.replaceAll('+', '%20').includes(`=${encoded}&`));
}

/** What tells the controls in view apart, so that one drawn afresh is still the same and a next step's are not. */
export const controlsInView = () =>
  [...document.querySelectorAll<Field>('input,textarea,select,[contenteditable]')]
    .filter((field) => field.checkVisibility())
    .map((field) => field.name || field.id || field.placeholder || field);

/** What a key or an editing event does to a field. `move` is for those that may change a choice, but write nothing. */
export function actionOf(event: KeyboardEvent & InputEvent): 'type' | 'erase' | 'submit' | 'move' | undefined {
  const name = event.key ?? event.inputType ?? event.type;
  if (/^(del|backs|cut)/i.test(name)) return 'erase';
  if (name === 'Enter') return 'submit';
  if (event.key ? isPrintable(event) || name === 'Process' : !/^insert(Line|Para)/.test(name)) return 'type';
  return /^(.|Arrow.*)$/.test(name) ? 'move' : undefined;
}
