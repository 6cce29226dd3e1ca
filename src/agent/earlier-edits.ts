import type { AgentGlobal } from './messages';

/**
 * Finds edits made before the agent arrived, and hands them to it. The browser injects this function by its source
 * text, so it can use nothing from outside itself.
 */
export function findEarlierEdits(): void {
  const shared = (window as unknown as AgentGlobal).headroom;
  const { isOpaque } = shared.fields;
  const { adopt } = shared.edits;
  const UNKNOWN = '\0';

  const within = (root: ParentNode | null): HTMLElement[] =>
    [...(root?.querySelectorAll('*') ?? [])].flatMap((element) => withShadow(element));
  const withShadow = (element: unknown): HTMLElement[] =>
    element instanceof HTMLElement ? [element, ...within(chrome.dom.openOrClosedShadowRoot(element))] : [];

  const isControl = (element: HTMLElement): element is HTMLInputElement =>
    element.matches('textarea,select,input:not([type=hidden],[type=submit],[type=button],[type=reset],[type=image])');
  const isEditor = (element: HTMLElement) => element.isContentEditable && !element.parentElement?.isContentEditable;

  function differsFromMarkup(field: HTMLInputElement): boolean {
    if (field instanceof HTMLSelectElement) {
      const options = [...field.options];
      const implied = field.multiple || options.some((option) => option.defaultSelected) ? undefined : options[0];
      return options.some((option) => option.selected !== (option.defaultSelected || option === implied));
    }
    if (/^(checkbox|radio)$/.test(field.type)) return field.checked !== field.defaultChecked;
    return field.value !== field.defaultValue && (!/^(range|color)$/.test(field.type) || field.matches(':user-valid'));
  }

  function take(field: HTMLElement): void {
    if (isOpaque(field)) shared.unreadable = true;
    else if (isEditor(field)) adopt(field, UNKNOWN);
    else if (isControl(field)) {
      const isText = field.matches(':read-write');
      // Frameworks copy the value into the markup, which then says nothing about where it started.
      adopt(field, isText && differsFromMarkup(field) ? field.defaultValue : UNKNOWN);
    }
  }

  const state = shared.hook();
  if (state) {
    const onReplay = (event: Event) => {
      const [target] = event.composedPath();
      if (target === document) shared.unreadable = true;
      for (const element of withShadow(target)) if ((element as HTMLInputElement).type !== 'file') take(element);
    };
    addEventListener('headroom-replay', onReplay, true);
    performance.dispatchEvent(new Event('headroom-replay'));
    removeEventListener('headroom-replay', onReplay, true);
    if (!state.late) return;
  }

  // Nothing watched this page from its start, so go by the traces that typing leaves.
  const elements = within(document);
  const controls = elements.filter(isControl);
  const wasCommitted = (field: HTMLElement) => field.matches(':user-valid,:user-invalid');
  const isFocused = (field: HTMLElement) => (field.getRootNode() as Document).activeElement === field;
  const canUndo = document.queryCommandEnabled('undo');
  const wasUsed = navigator.userActivation.hasBeenActive;
  const hasEvidence =
    canUndo ||
    controls.some((field) => wasCommitted(field) || (wasUsed && isFocused(field) && differsFromMarkup(field)));

  for (const field of controls) {
    const isEdited =
      wasCommitted(field) || (hasEvidence && (differsFromMarkup(field) || (isFocused(field) && field.value)));
    if (isEdited || field.files?.length) take(field);
  }
  if (!wasUsed && !canUndo) return;
  for (const element of elements) {
    // A page's leave warning cannot be seen after the fact, so a large canvas on a used page counts as a drawing.
    const isDrawing = element.localName === 'canvas' && element.offsetWidth * element.offsetHeight >= 40_000;
    if (isDrawing || (isOpaque(element) && element.offsetParent)) shared.unreadable = true;
    else if (isEditor(element)) take(element);
  }
}
