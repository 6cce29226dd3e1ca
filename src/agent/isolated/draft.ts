import type { Carrier, Departure, Edit, Transfer } from '../rules/observations';
import { type FieldHints, isDeclaredSecret } from '../rules/secrets';
import { holdsChange, holdsRun, holdsText, isOtherText, readingsOf, showsText } from '../rules/text-match';
import { commandOf, departureAfter } from './departure';
import { contentOf, type Field, hintsOf, isOutOfSight, isRejected, isVisible, labelOf, textOf, twinOf } from './fields';
import { ANSWER_MS, type Gesture } from './gestures';
import { type Surroundings, surroundingsOf } from './place';
import { noReaction } from './reactions';
import { showsNewError } from './steps';

/** An editor may take a few frames to draw a keystroke. */
const DRAW_MS = 150;
const MOST_CARRIERS = 20;
const MOST_RUNS = 200;

/** What became of a field's content. `handed-on` is to an editor's model, and `redrawn` is the page's own doing. */
type Change = 'none' | 'edited' | 'redrawn' | 'handed-on' | 'left' | 'reverted';

interface Content {
  /** Changes when the content does, formatting included. Empty for an empty text field. */
  key: string;
  text: string;
}

/** Readings of the page that all drafts share, each taken at most once. */
export interface PageReadings {
  text(): string;
  /** The values in its storage that have changed since the first edit. */
  stored(): readonly string[];
}

const read = (field: Field): Content => ({ key: contentOf(field), text: textOf(field) });

/** What the user entered in one field, followed until it is safe. Text that leaves its field stays here. */
export class Draft {
  readonly label: string;
  readonly hints: FieldHints;
  readonly reaction = noReaction();
  /** Null if the field was edited before anything watched it. */
  before: Content | null;
  written: Content;
  editedAt = 0;
  /** The stretches of keys typed without a break, which are all that is known of a model editor's text. */
  runs: string[] = [];
  isHeld = true;
  removedByUser = false;
  /** It ticks all the rows of a list. */
  selectsRows = false;
  surroundings: Surroundings;
  #seen: string;
  readonly #startAddress = location.href;
  #carriers: Carrier[] = [];
  #leftAfter: { gesture: Gesture | undefined; reverted: boolean } | null = null;
  #command: { gesture: Gesture; broughtError: boolean } | undefined;
  #departure: Departure | null = null;
  /** A styled checkbox or a hidden input is out of view all along, so its parent stands for it. */
  readonly #wasVisible: boolean;

  constructor(
    public field: Field,
    public kind: Edit['kind'],
    private readonly openers: readonly string[],
  ) {
    this.before = this.written = read(field);
    this.#seen = this.written.key;
    this.label = labelOf(field);
    this.hints = hintsOf(field);
    this.surroundings = surroundingsOf(field);
    this.#wasVisible = isVisible(field);
  }

  get changed(): boolean {
    if (this.kind === 'model') return this.editedAt > 0;
    return this.before ? this.before.key !== this.written.key : this.written.key !== '';
  }

  get text(): string {
    return this.kind === 'model' ? this.runs.join('\n') : this.written.text;
  }

  /** Takes the field's present content for the user's. */
  write(at: number): void {
    this.editedAt = at;
    if (this.kind === 'model') return;
    this.written = read(this.field);
    this.#seen = this.written.key;
  }

  /** Takes on text that the field held before the agent arrived. */
  restore(text: string): void {
    this.written = { key: text, text };
    this.#seen = text;
  }

  noteKeys({ text, erases, at }: Gesture, continuesRun: boolean): void {
    const run = (continuesRun && this.runs.pop()) || '';
    this.runs = [...this.runs.slice(-MOST_RUNS), erases ? run.slice(0, -1) : run + text];
    if (this.kind === 'model') this.editedAt = at;
  }

  /** Call before the page hears of a button, Enter or a shortcut. */
  noteCommand(gesture: Gesture): void {
    if (this.isHeld) this.surroundings = surroundingsOf(this.field);
    const command = commandOf(gesture, this.surroundings);
    if (!command || (command.button === 'key' && gesture.kind === 'enter' && gesture.field !== this.field)) return;
    this.#command = { gesture, broughtError: false };
  }

  /** Looks at what has become of the field since `gesture`, which `isOver` if another is about to begin. */
  follow(gesture: Gesture | undefined, isOver: boolean): void {
    if (this.isHeld && !this.field.isConnected) this.field = twinOf(this.field, this.#seen) ?? this.field;
    const change = this.isHeld ? this.#changeSince(gesture, isOver) : 'none';
    const at = gesture && Date.now() - gesture.until < ANSWER_MS ? gesture.at : Date.now();
    if (change === 'edited') this.write(at);
    if (change === 'redrawn') this.#seen = contentOf(this.field);
    if (change === 'handed-on') Object.assign(this, { kind: 'model', editedAt: gesture?.at });
    if (change === 'left' || change === 'reverted') {
      this.isHeld = false;
      this.#leftAfter = { gesture, reverted: change === 'reverted' };
      this.#departure = null;
    }
    if (this.isHeld) {
      const anchor = this.#wasVisible ? this.field : this.field.parentElement;
      this.#leftAfter = anchor && isVisible(anchor) ? null : (this.#leftAfter ?? { gesture, reverted: false });
    }

    // An error or a next step may take its time to appear, so both are looked for until the user acts again.
    const [left, command] = [this.#leftAfter, this.#command];
    if (!left || !this.changed) this.#departure = null;
    else if (!this.#departure || left.gesture === gesture)
      this.#departure = { ...departureAfter(left.gesture, this.surroundings, this.openers), reverted: left.reverted };
    if (gesture?.step && command?.gesture === gesture) command.broughtError ||= showsNewError(gesture.step);
  }

  #changeSince(gesture: Gesture | undefined, isOver: boolean): Change {
    const { field, kind } = this;
    if (!field.isConnected) return 'left';
    if (kind === 'model') return 'none';
    const key = contentOf(field);
    const isOwn = gesture?.field === field;
    const age = Date.now() - (gesture?.until ?? 0);
    if (isOwn && gesture.kind === 'edit' && gesture.text.trim() && this.#handsKeysOn(key, gesture, isOver, age))
      return 'handed-on';
    if (key === this.#seen) return 'none';
    // The toolbar of an editor that fills a frame is in another frame, whose gestures are not seen here.
    const isAnswer = age < ANSWER_MS || field === document.body;
    if (kind === 'choice') return isOwn || isAnswer ? 'edited' : 'redrawn';
    if (isOwn && gesture.erases) return 'edited';
    if (key === '') return 'left';
    if (!isOwn && this.changed && key === this.before?.key) return 'reverted';
    // An editor that draws only the part in view changes as it scrolls.
    if (!isAnswer) return 'redrawn';
    const isOtherDocument =
      !isOwn && kind !== 'line' && field !== document.body && isOtherText(this.text, textOf(field));
    return isOtherDocument ? 'left' : 'edited';
  }

  /** A field that is emptied, or stays as it was, has handed the key on. An input in plain view has just refused it. */
  #handsKeysOn(key: string, gesture: Gesture, isOver: boolean, age: number): boolean {
    if (this.kind === 'choice' || (this.kind === 'line' && !isOutOfSight(this.field))) return false;
    const wasIgnored = key === this.#seen && this.editedAt < gesture.at && (isOver || age >= DRAW_MS);
    const wasTaken = key === '' && this.#seen !== '' && this.#seen.length <= gesture.text.length + 2;
    return wasIgnored || wasTaken;
  }

  isIn(readings: readonly string[]): boolean {
    const { kind, field, text } = this;
    if (kind === 'model') return holdsRun(readings, this.runs);
    if (kind === 'rich') return holdsChange(readings, this.before?.text ?? '', text);
    if (kind !== 'choice') return holdsText(readings, text);
    return [field.name, field.id, field.value !== 'on' && field.value].some(
      (name) => name && name.length > 2 && holdsText(readings, name),
    );
  }

  /** Returns whether the transfer holds this draft's text. */
  noteTransfer(
    transfer: Transfer,
    readings: readonly string[],
    cause: Gesture | undefined,
    page: PageReadings,
  ): boolean {
    const mentions = this.isIn(readings);
    // In an editor, Enter that only made a new line is no command.
    const isNewLine = cause?.field === this.field && cause.at <= this.editedAt && !cause.button;
    const command = isNewLine ? null : commandOf(cause, this.surroundings);
    const followsChoice =
      this.kind === 'choice' && (command || cause?.field === this.field || cause?.at === this.editedAt);
    if (!mentions && !followsChoice) return false;
    const wasShown = this.kind === 'area' && showsText(page.text(), this.text);
    this.#carriers = [...this.#carriers.slice(-MOST_CARRIERS), { transfer, command, mentions, wasShown }];
    return mentions && this.kind !== 'choice';
  }

  observe(page: PageReadings): Edit {
    const { field, kind, isHeld, changed, text } = this;
    const isText = changed && kind !== 'choice';
    const command = this.#command && this.#command.gesture.at > this.editedAt ? this.#command : undefined;
    // A rich editor's text is part of the page's own.
    const mayBeShown = this.#departure ? true : this.#carriers.length > 0 && (kind === 'line' || kind === 'area');
    const address = () => readingsOf(location.href.slice(location.origin.length));
    return {
      kind,
      changed,
      isHeld,
      label: this.label,
      editedAt: this.editedAt,
      length: text.length,
      startedEmpty: this.before?.key === '',
      isSecret: isDeclaredSecret(this.hints) || field.maxLength === 1,
      autofilled: isHeld && field.matches(':autofill'),
      commanded: command !== undefined,
      rejected: (isHeld && isRejected(field)) || Boolean(command?.broughtError),
      isShown: isText && mayBeShown && showsText(page.text(), text),
      removedByUser: this.removedByUser,
      inAddress: isText && kind === 'line' && this.#isInAddress(address()),
      inStorage: changed && this.isIn(page.stored()),
      place: { ...this.surroundings.place, ...(this.selectsRows && { isRowTick: true }) },
      reaction: this.reaction,
      carriers: this.#carriers,
      departure: this.#departure,
    };
  }

  #isInAddress(readings: readonly string[]): boolean {
    return this.isIn(readings) && !this.isIn(readingsOf(this.#startAddress));
  }
}
