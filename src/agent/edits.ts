import type { Field } from './fields';
import { listen, targetOf } from './listen';
import type { Shared } from './messages';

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
  /** It was submitted as part of a search form. */
  isQuery?: boolean;
  /** The button that was pressed after it. */
  button?: Field;
  /** Its latest text, and the last that the page turned into a tag or a recipient. */
  text?: string;
  chip?: string;
}

const BUTTON = 'button,[role=button],[role=menuitem],[type=submit],a';
const NAVIGATION = 'nav,[role=navigation],[role=tree],a[href^="/"],a[href^=http]';
const SECRET = '[type=password],[autocomplete=one-time-code],[maxlength="1"]';

/** An editor may take this long to show a keystroke. */
const SETTLE_MS = 900;
/** An editor with more text than this may draw only the part in view, so scrolling changes its content. */
const LONG_TEXT = 1500;

const says = (button: Field | null | undefined, label: RegExp) =>
  label.test(button?.textContent || button?.value || '');

/** Tracks the fields that the user has changed. */
export function trackEdits(shared: Shared) {
  const { fields } = shared;
  const { contentOf, fieldOf, isControl, isSearch, standsAlone, CUSTOM_CHOICE } = fields;
  const edits = new Map<Field, Edit>();
  let handedOver = false;
  /** The user went on to a preview or a next step, and the page holds what they wrote. */
  let stepped = false;
  let focusedEditor: Field | undefined;
  let controlsAtSubmit: unknown[] = [];

  function onAction<E extends Event>(types: string, handler: (event: E, field?: Field) => void): void {
    listen<E>(types, (event) => {
      handler(event, fieldOf(event));
      shared.onAction?.();
    });
  }

  function begin(field: Field, before = contentOf(field)): Edit {
    const edit = edits.get(field) ?? { before, at: 0 };
    // What the last button did to the field must be seen before the user changes it again.
    if (edit.button) isUnsaved(field, edit);
    edit.button = undefined;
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

  /** A search that runs as the user types shows itself by changing the page. */
  function watchForResults(edit: Edit): void {
    const observer = new MutationObserver(() => {
      edit.taken = true;
      observer.disconnect();
    });
    observer.observe(document, { subtree: true, childList: true, attributeFilter: ['style', 'hidden'] });
    setTimeout(() => observer.disconnect(), 3000);
  }

  onAction<KeyboardEvent & InputEvent>('keydown beforeinput compositionstart paste cut drop', (event, field) => {
    const action = fields.actionOf(event);
    if (event.key) markTaken(event.key === 'Escape');
    if (!field || !action || fields.isOpaque(field)) return;
    if (!(isControl(field) || (field.isContentEditable && !/^Arrow/.test(event.key)))) return;
    const edit = begin(field);
    edit.taken = edit.isQuery = false;
    if (action !== 'move') edit.last = action;
    if (action === 'submit') controlsAtSubmit = fields.controlsInView();
    if (isSearch(field)) watchForResults(edit);
  });

  onAction('input', (event, field) => {
    // A script's `click()` or `execCommand()` also fires a trusted event, but without a gesture.
    const { isActive, hasBeenActive } = navigator.userActivation;
    if (!field || !(isActive || edits.has(field) || (hasBeenActive && field.matches(':focus')))) return;
    // The hook follows a chosen file further, to its upload.
    if (targetOf(event).type === 'file' && shared.hook()) edits.delete(field);
    else begin(field, field.type === 'checkbox' ? `${!field.checked}` : '\0').text = field.value;
  });

  // Choices have no `beforeinput`, and a toolbar changes an editor with no event at all.
  onAction('pointerdown focusin', (event, field) => {
    if (!field || !navigator.userActivation.isActive) return;
    if (event.type === 'pointerdown') markTaken(false);
    if (field.isContentEditable) focusedEditor = field;
    else if (focusedEditor && field.closest(NAVIGATION)) {
      // The page is about to put another document into the editor.
      if (!edits.get(focusedEditor)?.differed) edits.delete(focusedEditor);
      focusedEditor = undefined;
    }
    if (field.matches(`select,[type=radio],[type=range],${CUSTOM_CHOICE}`)) begin(field);
    if (focusedEditor && (contentOf(focusedEditor).length < LONG_TEXT || field.closest(BUTTON))) begin(focusedEditor);
  });

  onAction('click submit reset', (event) => {
    const target = targetOf(event);
    const button = target.closest?.<Field>(BUTTON);
    if (event.type === 'reset' || says(button, /^\s*(cancel|discard)/i)) markTaken(true);
    if (!edits.size || !(button || event.type === 'submit')) return;
    const isQuery = target instanceof HTMLFormElement && fields.isSearchForm(target);
    controlsAtSubmit = fields.controlsInView();
    for (const [field, edit] of edits) {
      if (edit.last === 'type' || isSearch(field)) edit.last = 'submit';
      if (isQuery && target.contains(field)) edit.isQuery = true;
      if (button && field.isConnected && isUnsaved(field, edit)) edit.button = button;
    }
  });

  const isNextStepShown = () => fields.controlsInView().some((control) => !controlsAtSubmit.includes(control));

  /** A tag or a recipient leaves its field, but is unsaved for as long as the form shows it. */
  function holdsChip(field: Field, edit: Edit): boolean {
    if (edit.last !== 'erase' && edit.text?.[2]) edit.chip = edit.text.toLowerCase().replace(/[,;\s]+$/, '');
    return Boolean(
      edit.chip && !edit.taken && !standsAlone(field) && field.form?.textContent?.toLowerCase().includes(edit.chip),
    );
  }

  function isUnsaved(field: Field, edit: Edit): boolean {
    const content = contentOf(field);
    const submitted = edit.last === 'submit';
    const isUndone = content === edit.before;
    if (edit.isQuery) return false;
    if (isUndone || !content || !field.isConnected)
      stepped ||= !edit.taken && says(edit.button, /\b(next|continue|proceed|p?review)\b/i);
    if (isUndone) {
      handedOver ||= Boolean(submitted && edit.differed);
      const mayHaveScrolled = edit.differed && content.length > LONG_TEXT && !isControl(field);
      return mayHaveScrolled ? performance.now() - edit.at > SETTLE_MS * 2 : !content && holdsChip(field, edit);
    }
    edit.differed = true;
    if (field.matches(':autofill')) return false;
    if (isSearch(field)) return Boolean(content) && !submitted && !edit.taken;
    if (!content) return edit.last === 'erase' && edit.before !== '\0';
    const isLoneSubmit = submitted && edits.size === 1;
    if (
      isLoneSubmit &&
      field.type === 'text' &&
      field.ariaInvalid !== 'true' &&
      standsAlone(field) &&
      fields.isInAddress(content)
    )
      return false;
    // Choices that went away with the button that applied them, as in a cookie banner.
    const wasApplied =
      says(edit.button, /\b(accept|allow|apply|confirm|decline|reject|save)/i) && !edit.button?.checkVisibility();
    if (wasApplied && !field.matches(':read-write') && !field.checkVisibility() && !isNextStepShown()) return false;
    if (field.isConnected) return true;
    // A field that has left the page may be an earlier step of a form, unless its text is now shown as a message.
    const isShown =
      isLoneSubmit && document.body.textContent?.includes(field.value ?? field.textContent) && !isNextStepShown();
    handedOver ||= Boolean(isShown);
    return !(edit.taken || isShown || field.matches(SECRET));
  }

  return {
    markSaved() {
      stepped = false;
      for (const edit of edits.values()) edit.taken ||= !edit.isEarlierStep;
    },
    adopt(element: HTMLElement, before: string) {
      const field = element as Field;
      // A keystroke since the agent arrived may have begun this edit from the middle.
      Object.assign(begin(field), { before, taken: isSearch(field) }, !contentOf(field) && { last: 'erase' });
    },
    state() {
      let unsaved = false;
      for (const [field, edit] of edits) {
        const isBeingChosen = field.matches(`select:focus,:is(${CUSTOM_CHOICE}):is(:focus,[aria-expanded=true])`);
        if (isUnsaved(field, edit)) unsaved = true;
        else if (performance.now() - edit.at > SETTLE_MS && !isBeingChosen) edits.delete(field);
      }
      return { unsaved: unsaved || stepped || shared.unreadable || shared.isKeyInDoubt(), handedOver };
    },
  };
}
