import type { TypedText } from '../protocol';
import type { Change } from '../rules/observations';
import { type FieldHints, isDeclaredSecret, mayBeSecret } from '../rules/secrets';
import { contentOf, type Field, isControl, isInvalid, isOpaque, isOutOfSight, labelOf, textOf } from './fields';
import { FollowedChange } from './followed-change';
import { ANSWER_MS, type Gesture, type Gestures, isTyping } from './gestures';
import { hintsOf } from './masking';
import { addressParts, isDrawn, isOtherText } from './page-text';

/** An editor may take a few frames to draw a keystroke. */
const DRAW_MS = 150;
const MOST_KEYS = 100_000;
/** Reading a rich editor that is longer than this would slow a keystroke. */
const LONGEST_QUICK_READ = 20_000;

/** What the user entered in one field. Text that leaves its field stays here. */
export class Draft extends FollowedChange {
  declare readonly element: Field;
  readonly #label: string;
  readonly #hints: FieldHints;
  /** The field's content before the user touched it; null if that is unknown. */
  before: string | null;
  /** Its content as the user left it, and as it was last seen, which the page may have redrawn. */
  #written: string;
  #seen: string;
  text: string;
  /** The keys typed into it, which are all that is known of an editor that keeps its text in a model of its own. */
  keys = '';
  #isModel: boolean;
  /** What the user's keys have done since the content was last read. */
  #unread: 'nothing' | 'typed' | 'erased' = 'nothing';
  readonly #earlierAddress = addressParts();

  constructor(kind: Change['kind'], field: Field, gestures: Gestures) {
    super(kind, field, gestures);
    this.#isModel = isOpaque(field);
    this.before = this.#written = this.#seen = contentOf(field);
    this.text = this.before.length > LONGEST_QUICK_READ ? '' : textOf(field);
    this.#label = labelOf(field);
    this.#hints = hintsOf(field);
  }

  get isUndone(): boolean {
    if (this.#isModel || this.#unread !== 'nothing') return this.changedAt === 0;
    return this.#written === (this.before ?? '');
  }

  /** Checked each time, since a field may be masked before or after it is typed in. */
  get isSecret(): boolean {
    const text = this.#isModel ? this.keys : this.text;
    return mayBeSecret(this.#hints, text) || mayBeSecret(hintsOf(this.element), text);
  }

  override noteChanged(gesture: Gesture | undefined): void {
    super.noteChanged(gesture);
    this.facts.inAddress = false;
  }

  /** Call for each key, before the page hears of it. */
  noteKey(gesture: Gesture): void {
    const { text, erases } = gesture;
    this.keys = erases ? this.keys.slice(0, -1) : this.keys + text;
    if (this.keys.length > 2 * MOST_KEYS) this.keys = this.keys.slice(-MOST_KEYS);
    if (erases) this.#unread = 'erased';
    else if (this.#unread === 'nothing') this.#unread = 'typed';
    this.noteChanged(gesture);
  }

  /** Call on its `input` event. A rich editor is read later, since that grows with its content. */
  noteInput(gesture: Gesture): void {
    if (this.changedAt < gesture.at) this.noteChanged(gesture);
    if (isControl(this.element)) this.read();
    else this.#unread = 'erased';
  }

  /** Treats the field's present content as what the user entered. */
  read(): void {
    this.#written = this.#seen = contentOf(this.element);
    this.text = textOf(this.element);
    this.#unread = 'nothing';
  }

  /** Takes on text that the field held before the agent arrived, and that the page has taken out of it. */
  restore(text: string): void {
    this.#written = this.#seen = this.text = text;
  }

  override follow(last: Gesture | undefined, isOver: boolean): void {
    if (this.presence === 'gone') return;
    const isSlow = !isControl(this.element) && this.#seen.length > LONGEST_QUICK_READ;
    if (isSlow && isOver && last?.event instanceof KeyboardEvent) return;
    if (!this.#isModel) this.#followContent(last, isOver);
    super.follow(last, isOver);
  }

  #followContent(last: Gesture | undefined, isOver: boolean): void {
    const { element, kind } = this;
    const content = contentOf(element);
    const isOwn = last?.field === element;
    const age = Date.now() - (last?.until ?? 0);
    if (kind === 'choice' && !element.isConnected && !isOwn) return;
    if (this.#unread !== 'nothing') {
      if (content === this.#seen && !isOver && age < DRAW_MS) return;
      // If keys left the field empty, an editor took them into its own model. A plain input in view has only refused
      // them.
      const mayHandOn = kind === 'text' ? element.matches(':read-write,[role=textbox]') : isOutOfSight(element);
      this.#isModel = this.#unread === 'typed' && (content === this.#seen || content === '') && mayHandOn;
      this.read();
    }
    if (content === this.#seen) return;

    const isReverted = !this.isUndone && content === this.before;
    const isUsersOwn = kind === 'choice' ? isOwn : isOwn && last.erases;
    // The toolbar of an editor that fills a frame is in another frame, whose gestures may not be seen here.
    const isAnswer = age < ANSWER_MS || element === document.body;
    if (isUsersOwn || last?.button?.matches('[type=reset]')) this.#write(last);
    else if (content === '' && isOwn && isTyping(last)) this.#isModel = true;
    else if (isReverted || content.trim() === '' || (!isOwn && isAnswer && this.#showsOtherDocument())) {
      this.facts.wasReverted = isReverted && content !== '';
      this.setPresence('gone');
    } else if (isAnswer) this.#write(last);
    // An editor that draws only the part in view changes as it scrolls.
    else this.#seen = content;
  }

  #write(gesture: Gesture | undefined): void {
    // A page may tidy the text as it sends it, which is no new change.
    if (this.changedAt === 0 || !(gesture?.submitted || gesture?.transfers.length)) this.noteChanged(gesture);
    this.read();
  }

  #showsOtherDocument(): boolean {
    return this.kind === 'text' && this.element !== document.body && isOtherText(this.text, textOf(this.element));
  }

  override typedText(): TypedText[] {
    const text = this.#isModel ? this.keys : this.text;
    const isWanted = this.changedAt > 0 && !this.isUndone && this.kind !== 'choice' && !this.isSecret;
    return isWanted ? [{ label: this.#label, text }] : [];
  }

  override observe(): Change {
    const { element, kind, presence } = this;
    const text = this.#isModel ? this.keys : this.text;
    const isInAddress = (parts: ReadonlySet<string>) => parts.has(text.trim().toLowerCase());
    if (kind !== 'text') this.facts.inAddress ||= isInAddress(addressParts()) && !isInAddress(this.#earlierAddress);
    return {
      ...super.observe(),
      kind: this.#isModel ? 'text' : kind,
      label: this.#label,
      isUndone: this.isUndone,
      length: text.length,
      startedEmpty: this.before === '',
      isSecret: isDeclaredSecret(this.#hints),
      isAutofilled: presence !== 'gone' && element.matches(':autofill'),
      isInvalid: presence === 'shown' && isInvalid(element),
      isEchoed: presence === 'gone' && kind === 'text' && isDrawn(text),
    };
  }
}
