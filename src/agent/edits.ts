import { CUSTOM_CHOICE, contentOf, type Field, fieldOf, isControl, isOpaque, isSearch, standsAlone } from './fields';
import { isPrintable, listen, targetOf } from './listen';

interface Edit {
  before: string;
  /** When the user last acted on it. */
  at: number;
  /** What they did last: typed, erased, or pressed Enter or a button. */
  last?: 'type' | 'erase' | 'submit';
  /** It has been seen to differ from `before`. */
  differed?: boolean;
  /** The page took it: it ran the search, sent it to a server, or was told to cancel. The last two free it if it then goes. */
  taken?: boolean;
  /** It had already left the page when the user last acted. */
  isEarlierStep?: boolean;
}

const BUTTON = 'button,[role=button],[role=menuitem],[type=submit],a';

/** An editor may take this long to show a keystroke. */
const SETTLE_MS = 900;
/** An editor with more text than this may draw only the part in view, so scrolling changes its content. */
const LONG_TEXT = 1500;

/** Tracks the fields that the user has changed. `onAction` is called after anything that may have changed one. */
export function trackEdits(onAction: () => void, hasHook: () => unknown) {
  const edits = new Map<Field, Edit>();
  let unreadable = false;
  let handedOver = false;
  /** The user went on to a preview or a next step, and the page holds what they wrote. */
  let stepped = false;
  let focusedEditor: Field | undefined;
  let looseKeys = '';

  function begin(field: Field, before = contentOf(field)): Edit {
    const edit = edits.get(field) ?? { before, at: 0 };
    edit.at = performance.now();
    edits.set(field, edit);
    return edit;
  }

  /** Fields that have already left the page are earlier steps, and no part of what is happening now. */
  function markTaken(taken: boolean): void {
    for (const [field, edit] of edits) {
      edit.isEarlierStep = !field.isConnected;
      if (field.isConnected && !isSearch(field)) edit.taken = taken;
    }
  }

  function onTyping(event: KeyboardEvent & InputEvent, field: Field): void {
    const action = event.key ?? event.inputType ?? event.type;
    if (event.key) markTaken(action === 'Escape');
    const erases = /^(del|backs|cut)/i.test(action);
    const types = event.key
      ? isPrintable(event) || action === 'Process'
      : !erases && !/^insert(Line|Para)/.test(action);
    if (!(types || erases || /^(.|Enter|Arrow.*)$/.test(action))) return;

    if (isOpaque(field)) unreadable ||= types || erases || action === 'Enter';
    else if (isControl(field) || field.isContentEditable) {
      if (/^Arrow/.test(action) && !isControl(field)) return;
      const edit = begin(field);
      edit.taken = false;
      if (action === 'Enter') edit.last = 'submit';
      else if (types || erases) edit.last = erases ? 'erase' : 'type';
      if (isSearch(field)) watchForResults(edit);
    } else if (event.key && types) {
      // An editor made of plain elements shows the keys it is given; one drawn on a canvas cannot be read.
      looseKeys = (looseKeys + action).slice(-3);
      const keys = looseKeys;
      const shows = () => contentOf(field).includes(keys);
      const showedBefore = shows();
      setTimeout(() => {
        unreadable ||= new Set(keys).size > 2 && (field.matches('canvas,[role=textbox]') || (!showedBefore && shows()));
      });
    }
  }

  /** A search that runs as the user types shows itself by changing the page. */
  function watchForResults(edit: Edit): void {
    const observer = new MutationObserver(() => {
      edit.taken = true;
      observer.disconnect();
    });
    observer.observe(document, { subtree: true, childList: true, attributeFilter: ['style', 'hidden'] });
    setTimeout(() => observer.disconnect(), 3000);
  }

  listen<KeyboardEvent & InputEvent>('keydown beforeinput compositionstart paste cut drop', (event) => {
    const field = fieldOf(event);
    if (field) onTyping(event, field);
    onAction();
  });

  listen<InputEvent>('input', (event) => {
    const field = fieldOf(event);
    // A script's `click()` or `execCommand()` also fires a trusted event, but without a gesture.
    const { isActive, hasBeenActive } = navigator.userActivation;
    if (!field || !(isActive || edits.has(field) || (hasBeenActive && field.matches(':focus')))) return;
    // The hook follows a chosen file further, to its upload.
    if (targetOf(event).type === 'file' && hasHook()) edits.delete(field);
    else begin(field, field.type === 'checkbox' ? `${!field.checked}` : '\0');
    // A page that empties an editor as soon as it is typed in has put the text somewhere else. An input just refused it.
    if (event.data?.trim() && !field.matches('input')) {
      const { at } = begin(field);
      setTimeout(() => {
        unreadable ||= edits.get(field)?.at === at && edits.get(field)?.last === 'type' && !contentOf(field);
      });
    }
    onAction();
  });

  // Choices have no `beforeinput`, and a toolbar changes an editor with no event at all.
  listen('pointerdown focusin', (event) => {
    const field = fieldOf(event);
    if (!field || !navigator.userActivation.isActive) return;
    if (event.type === 'pointerdown') markTaken(false);
    if (field.isContentEditable) focusedEditor = field;
    if (field.matches(`select,[type=radio],[type=range],${CUSTOM_CHOICE}`)) begin(field);
    if (focusedEditor && (contentOf(focusedEditor).length < LONG_TEXT || field.closest(BUTTON))) begin(focusedEditor);
    onAction();
  });

  listen('click submit reset', (event) => {
    const button = targetOf(event).closest?.<Field>(BUTTON);
    const label = button?.textContent || button?.value || '';
    if (button || event.type === 'submit') {
      for (const edit of edits.values()) if (edit.last === 'type') edit.last = 'submit';
      if (/^\s*(cancel|discard)/i.test(label)) markTaken(true);
      if (/^\s*(next|continue|p?review)/i.test(label)) stepped ||= hasUnsavedField();
    }
    onAction();
  });

  /** A search with no label is known by its words turning up in an address. */
  function isInAddress(content: string): boolean {
    const addresses = [location.href, ...performance.getEntriesByType('resource').map(({ name }) => name)];
    const encoded = encodeURIComponent(content.toWellFormed());
    return addresses.some((address) => address.replaceAll('+', '%20').includes(`=${encoded}`));
  }

  function isUnsaved(field: Field, edit: Edit): boolean {
    const content = contentOf(field);
    const submitted = edit.last === 'submit';
    const isRecent = performance.now() - edit.at < SETTLE_MS * 2;
    if (content === edit.before) {
      handedOver ||= Boolean(submitted && edit.differed);
      return Boolean(edit.differed && !isRecent && content.length > LONG_TEXT && !isControl(field));
    }
    edit.differed = true;
    if (field.matches(':autofill')) return false;
    if (isSearch(field)) return Boolean(content) && !submitted && !edit.taken;
    if (!content) return edit.last === 'erase' && edit.before !== '\0';
    if (submitted && field.type === 'text' && edits.size === 1 && standsAlone(field) && isInAddress(content))
      return false;
    if (field.isConnected) return true;
    // A field that has left the page may be an earlier step of a form, unless its text is now shown as a message.
    const isShown =
      submitted && edits.size === 1 && document.body.textContent?.includes(field.value ?? field.textContent);
    handedOver ||= Boolean(isShown);
    return !(edit.taken || isShown);
  }

  const hasUnsavedField = () => [...edits].some(([field, edit]) => isUnsaved(field, edit));

  return {
    markSaved() {
      stepped = false;
      for (const edit of edits.values()) edit.taken ||= !edit.isEarlierStep;
    },
    adopt(field: HTMLElement, before?: string) {
      if (before === undefined) unreadable = true;
      // A keystroke since the agent arrived may have begun this edit from the middle.
      else
        Object.assign(
          begin(field as Field),
          { before, taken: isSearch(field as Field) },
          !contentOf(field as Field) && { last: 'erase' },
        );
    },
    state() {
      let unsaved = unreadable || stepped;
      for (const [field, edit] of edits) {
        if (isUnsaved(field, edit)) unsaved = true;
        else if (
          performance.now() - edit.at > SETTLE_MS &&
          !field.matches(`select:focus,:is(${CUSTOM_CHOICE}):is(:focus,[aria-expanded=true])`)
        )
          edits.delete(field);
      }
      return { unsaved, handedOver };
    },
  };
}
