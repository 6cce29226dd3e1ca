import { type Field, isOpaque } from './fields';

const CONTROL = 'textarea,select,input:not([type=hidden],[type=submit],[type=button],[type=reset],[type=image])';

function allElements(): Field[] {
  const elements: Field[] = [];
  const roots: ParentNode[] = [document];
  for (const root of roots) {
    for (const element of root.querySelectorAll('*')) {
      if (!(element instanceof HTMLElement)) continue;
      elements.push(element as Field);
      const shadow = chrome.dom.openOrClosedShadowRoot(element);
      if (shadow) roots.push(shadow);
    }
  }
  return elements;
}

function differsFromMarkup(field: Field): boolean {
  if (field instanceof HTMLSelectElement) {
    const options = [...field.options];
    const implied = field.multiple || options.some((option) => option.defaultSelected) ? undefined : options[0];
    return options.some((option) => option.selected !== (option.defaultSelected || option === implied));
  }
  if (/^(checkbox|radio)$/.test(field.type)) return field.checked !== field.defaultChecked;
  return field.value !== field.defaultValue && (!/^(range|color)$/.test(field.type) || field.matches(':user-valid'));
}

/** Whether a field holds something other than what the page's markup put there. */
export const hasFilledField = () => [...document.querySelectorAll<Field>(CONTROL)].some(differsFromMarkup);

/** The fields of a used page that show the traces of typing, each with what it held before if that can be told. */
export function findTraces(): { field: Field; before: string | null }[] {
  const elements = allElements();
  const controls = elements.filter((element) => element.matches(CONTROL));
  const wasCommitted = (field: Field) => field.matches(':user-valid,:user-invalid');
  const isFocused = (field: Field) => (field.getRootNode() as Document).activeElement === field;
  const hasEvidence =
    document.queryCommandEnabled('undo') ||
    controls.some((field) => wasCommitted(field) || (isFocused(field) && differsFromMarkup(field)));
  const isEdited = (field: Field) =>
    wasCommitted(field) ||
    field.files?.length ||
    (hasEvidence && (differsFromMarkup(field) || (isFocused(field) && field.value)));
  // An editor or a canvas keeps no trace, so any on a used page counts.
  const isEditor = (element: Field) =>
    (element.isContentEditable && !element.parentElement?.isContentEditable) ||
    element.localName === 'canvas' ||
    isOpaque(element);

  return [...new Set([...controls.filter(isEdited), ...elements.filter(isEditor)])].map((field) => ({
    field,
    // Frameworks copy the value into the markup, which then says nothing about where it started.
    before: field.matches(`:is(${CONTROL}):read-write`) && differsFromMarkup(field) ? field.defaultValue : null,
  }));
}
