import type { TypedText } from '../protocol';
import { type Change, isGone, type NamedChange } from '../rules/observations';
import { type FieldHints, isDeclaredSecret, mayBeSecret } from '../rules/secrets';
import {
  type DraftEvent,
  type DraftState,
  enteredText,
  firstState,
  isAsBefore,
  type Look,
  nextState,
} from './draft-state';
import { contentOf, type Field, isControl, isInvalid, isOpaque, isOutOfSight, labelOf, textOf } from './fields';
import { FollowedChange } from './followed-change';
import { ANSWER_MS, type Gesture, type Gestures, isTyping } from './gestures';
import { hintsOf } from './masking';
import type { Answer } from './page-answers';
import { addressParts, countWords, isDrawn } from './page-text';

/** An editor may take a few frames to draw a keystroke. */
const DRAW_MS = 150;
/** Reading a rich editor that is longer than this would slow a keystroke. */
const LONGEST_QUICK_READ = 20_000;
/** A value that is no longer than this may be in the address by chance, as the number of the next step is. */
const LONGEST_BY_CHANCE = 3;
/** A counter or a hint under a field changes fewer things than this. */
const MANY_THINGS = 3;

/** Follows one field: it tells the state machine what happens there, and the rules what came of it. */
export class Draft extends FollowedChange {
  declare readonly element: Field;
  state: DraftState;
  /** What the page did as a short field was typed in. */
  answer: Answer | undefined;
  /** The page gave it the focus when the user pressed the key for Find. */
  isFindBar = false;
  readonly #label: string;
  readonly #hints: FieldHints;
  readonly #earlierAddress = addressParts();
  #wasInAddress = false;

  constructor(kind: Change['kind'], field: Field, gestures: Gestures) {
    super(kind, field, gestures);
    const content = contentOf(field);
    this.state = firstState(content, content.length > LONGEST_QUICK_READ ? '' : textOf(field), isOpaque(field));
    this.#label = labelOf(field);
    this.#hints = hintsOf(field);
  }

  get isUndone(): boolean {
    return this.state.phase === 'in-model' ? this.changedAt === 0 : isAsBefore(this.state);
  }

  /** Checked each time, since a field may be masked before or after it is typed in. */
  get isSecret(): boolean {
    const text = enteredText(this.state);
    return mayBeSecret(this.#hints, text) || mayBeSecret(hintsOf(this.element), text);
  }

  /** For what happened in the field before it was followed. */
  assume(known: Partial<DraftState>): void {
    this.state = { ...this.state, ...known };
  }

  #on(event: DraftEvent): void {
    this.state = nextState(this.state, event);
  }

  override noteChanged(gesture: Gesture | undefined): void {
    super.noteChanged(gesture);
    this.#wasInAddress = false;
    if (gesture) gesture.isExplained = true;
  }

  /** Call for each key, before the page hears of it. */
  noteKey(gesture: Gesture): void {
    this.#on({ type: 'key', text: gesture.text, erases: gesture.erases });
    this.noteChanged(gesture);
  }

  /** Call on its `input` event. */
  noteInput(gesture: Gesture): void {
    const { element } = this;
    if (this.changedAt < gesture.at) this.noteChanged(gesture);
    this.#on({ type: 'input', ...(isControl(element) && { content: contentOf(element), text: textOf(element) }) });
  }

  override follow(last: Gesture | undefined, isOver: boolean): void {
    if (isGone(this)) return;
    const { element, kind, state } = this;
    const isSlow = !isControl(element) && state.seen.length > LONGEST_QUICK_READ;
    if (isSlow && isOver && last?.event instanceof KeyboardEvent) return;
    const hasLeftAsItWas = kind === 'choice' && !element.isConnected && last?.field !== element;
    if (state.phase !== 'in-model' && !hasLeftAsItWas) this.#on({ type: 'look', look: this.#look(last, isOver) });

    // A page may tidy the text as it sends it, which is no new change.
    const isTidied = this.changedAt > 0 && (last?.submitted || last?.transfers.length);
    if (this.state.rewrites > state.rewrites && !isTidied) this.noteChanged(last);
    if (this.state.phase === 'taken') this.setPresence('emptied');
    super.follow(last, isOver);
  }

  #look(last: Gesture | undefined, isOver: boolean): Look {
    const { element, kind } = this;
    const age = Date.now() - (last?.until ?? 0);
    const fillsFrame = element === document.body;
    return {
      content: contentOf(element),
      text: () => textOf(element),
      lastGesture: this.#roleOf(last),
      // The toolbar of an editor that fills a frame is in another frame, whose gestures may not be seen here.
      isAnswer: age < ANSWER_MS || fillsFrame,
      mayBeDrawing: !isOver && age < DRAW_MS,
      mayHandOn: () => (kind === 'text' ? element.matches(':read-write,[role=textbox]') : isOutOfSight(element)),
      showsDocuments: kind === 'text' && !fillsFrame,
    };
  }

  #roleOf(gesture: Gesture | undefined): Look['lastGesture'] {
    if (gesture?.button?.matches('[type=reset]')) return 'erased';
    if (gesture?.field !== this.element) return 'elsewhere';
    if (gesture.erases || this.kind === 'choice') return 'erased';
    return isTyping(gesture) ? 'typed' : 'other-here';
  }

  override typedText(): TypedText[] {
    const isWanted = this.changedAt > 0 && !this.isUndone && this.kind !== 'choice' && !this.isSecret;
    return isWanted ? [{ label: this.#label, text: enteredText(this.state) }] : [];
  }

  #isInAddress({ presence, formWaits }: Change): boolean {
    // An address often carries a choice by an id of its own.
    if (this.kind === 'choice' && this.changedAddress && presence === 'shown' && !formWaits) return true;
    const value = enteredText(this.state).trim().toLowerCase();
    this.#wasInAddress ||= this.kind !== 'text' && addressParts().has(value) && !this.#earlierAddress.has(value);
    return this.#wasInAddress && (value.length > LONGEST_BY_CHANCE || (presence === 'shown' && !formWaits));
  }

  override observe(): NamedChange {
    const { element, kind, state } = this;
    const change = super.observe();
    const [text, isInModel] = [enteredText(state), state.phase === 'in-model'];
    const isRefused = kind !== 'choice' && change.presence === 'shown' && isInvalid(element);
    const wasPutBack = state.phase === 'taken' && state.seen === state.before && state.seen !== '';
    const words = isInModel || kind === 'choice' ? undefined : countWords(text);
    return {
      ...change,
      kind: isInModel ? 'text' : kind,
      label: this.#label,
      role: this.isFindBar && words !== undefined ? 'view' : change.role,
      isUndone: this.isUndone || (!isGone(this) && element.matches(':autofill')),
      actions: change.actions.map((action) => ({
        ...action,
        buttonLeft: action.buttonLeft || (action.removedChange && wasPutBack),
        outcome: isRefused ? 'error' : action.outcome,
      })),
      tally: kind === 'choice' && !this.vicinity.formWaited ? { changes: 1, presses: 0 } : undefined,
      words: state.before === '' && !this.isSecret ? words : undefined,
      isSecret: isDeclaredSecret(this.#hints),
      isEchoed: isGone(this) && kind === 'text' && isDrawn(text),
      inAddress: this.#isInAddress(change),
      isAnswered: !isRefused && !isInModel && (this.answer?.size() ?? 0) >= MANY_THINGS,
      isUnsure: this.vicinity.selectsRow,
    };
  }
}
