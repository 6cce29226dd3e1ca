import { addListener } from '../channel';
import { isPrintable, listen, targetOf } from '../listen';
import type { Transfer } from '../rules/observations';
import { type Field, fieldOf } from './fields';
import { buttonLabel, type Scene } from './scene';
import { BUTTON, SUBMIT } from './structure';

/** One thing that the user did, with all the events that it caused. */
export interface Gesture {
  /** `edit` types, erases or undoes. `choose` changes a choice or gives a file. `move` is any other key. */
  kind: 'edit' | 'choose' | 'press' | 'enter' | 'escape' | 'shortcut' | 'move';
  /** Its first event. There is none for a gesture that came before the agent, or in another frame. */
  event?: Event;
  at: number;
  /** When its last event came. */
  until: number;
  field?: Field;
  path: EventTarget[];
  /** What it wrote, and whether it may have taken text away. */
  text: string;
  erases: boolean;
  button?: Element;
  submitted?: EventTarget | null;
  /** What was in view before it, and when that was last looked at before the next. */
  before?: Scene;
  after?: Scene;
  buttonLeft?: boolean;
  transfers: Transfer[];
  usedSocket?: boolean;
  changedAddress?: boolean;
  /** It changed a field or took one away, and is judged with that. */
  isExplained?: boolean;
}

type AnyInput = KeyboardEvent & InputEvent & ClipboardEvent & DragEvent;

/** What the page does within this time of a gesture is taken for its answer to it. */
export const ANSWER_MS = 2000;
/** The events of one keystroke, or of one click, come within this time. */
export const SAME_GESTURE_MS = 100;
/** Allows for the page's clock and the browser's differing a little. */
export const CLOCK_SLACK_MS = 15;
const MOST_KEPT = 50;
const PRESSABLE = `${BUTTON},a,[role=menuitem],[role=link],[onclick]`;
const ONLY_SHOWS = '[role=tab],summary,a[href]:not([href^="#"],[href^="javascript:"],[href=""],[role=button])';

export const isTyping = ({ kind }: Gesture) => kind === 'edit' || kind === 'move';

export const isCommand = ({ kind, button }: Gesture) => Boolean(button) || kind === 'enter' || kind === 'shortcut';

/** When the last of its events and requests ended. */
export const answeredAt = ({ until, transfers }: Gesture) =>
  Math.max(until, ...transfers.map(({ endedAt }) => endedAt ?? Date.now()));

/** A link or a tab only shows something else, so it is no button. */
export const onlyShows = ({ path }: Pick<Gesture, 'path'>) =>
  path.some((target) => target instanceof Element && target.matches(ONLY_SHOWS));

function buttonIn(path: EventTarget[]): Element | undefined {
  const elements = path.filter((target) => target instanceof Element);
  const [target] = elements;
  const isField = target?.closest('label') || (target?.matches('input,select,textarea') && !target.matches(BUTTON));
  if (!target || isField || onlyShows({ path })) return undefined;
  const looksPressable = getComputedStyle(target).cursor === 'pointer';
  return elements.find((element) => element.matches(PRESSABLE)) ?? (looksPressable ? target : undefined);
}

function readKey(event: KeyboardEvent): Partial<Gesture> | undefined {
  const { key, ctrlKey, metaKey, altKey } = event;
  if (/^(Shift|Control|Alt|AltGraph|Meta|CapsLock)$/.test(key)) return undefined;
  if ((key === 'Enter' || key === ' ') && targetOf(event).matches?.(PRESSABLE)) return { kind: 'press' };
  if (key === 'Process' || event.isComposing) return { kind: 'edit' };
  if (key === 'Enter') return { kind: ctrlKey || metaKey ? 'shortcut' : 'enter' };
  if (key === 'Escape') return { kind: 'escape' };
  if (isPrintable(event)) return { kind: 'edit', text: key };
  if (/^(Backspace|Delete)$/.test(key) || ((ctrlKey || metaKey) && /^[zyx]$/i.test(key)))
    return { kind: 'edit', erases: true };
  return { kind: (ctrlKey || metaKey || altKey) && !/^([acv]|Arrow.*|Home|End)$/i.test(key) ? 'shortcut' : 'move' };
}

/** The user's recent gestures in this frame. */
export class Gestures {
  readonly #recent: Gesture[] = [];
  readonly #beforeNext: ((next: Gesture) => void)[] = [];
  readonly #onBegin: ((gesture: Gesture) => void)[] = [];
  /** The labels of the latest buttons that were pressed. */
  pressedLabels: readonly string[] = [];
  /** A key that is down and has not typed yet. A slow page can hold up its next event for any time. */
  #keyInProgress: Gesture | undefined;

  constructor() {
    listen<KeyboardEvent>('keydown', (event) => {
      const read = readKey(event);
      if (read) this.#begin(event, read);
      this.#keyInProgress = read && this.last;
    });
    listen('keyup input', () => {
      this.#keyInProgress = undefined;
    });
    listen('pointerdown', (event) => this.#begin(event, { kind: 'press' }));
    listen<AnyInput>('beforeinput compositionstart compositionend paste cut drop', (event) => this.#onEditing(event));
    listen('input', (event) => this.#onInput(event));
    listen('pointerup click submit', (event) => this.#onOutcome(event));
    addListener(navigation, 'currententrychange', ({ from }: NavigationCurrentEntryChangeEvent) => {
      const { last } = this;
      if (last && from.url !== location.href && Date.now() < answeredAt(last) + ANSWER_MS) last.changedAddress = true;
    });
  }

  get last(): Gesture | undefined {
    return this.#recent.at(-1);
  }

  /** Called while `last` is still the gesture that is over, before the page hears of the next. */
  beforeNext(handler: (next: Gesture) => void): void {
    this.#beforeNext.push(handler);
  }

  /** Called before the page hears of the gesture. */
  onBegin(handler: (gesture: Gesture) => void): void {
    this.#onBegin.push(handler);
  }

  /** The gesture that something which began at this time was an answer to. */
  causeOf(time: number): Gesture | undefined {
    const started = this.#recent.filter(({ at, until }) => at <= time + CLOCK_SLACK_MS && time <= until + ANSWER_MS);
    // The user may type on while the page is still getting round to the button that they pressed.
    return started.findLast(({ at }) => at <= time) ?? started[0];
  }

  /** Adds a gesture for input whose events this agent could not hear. */
  assume(known: Partial<Gesture>): void {
    const at = Date.now();
    const gesture: Gesture = {
      kind: 'press',
      at,
      until: at,
      path: [],
      text: '',
      erases: false,
      transfers: [],
      ...known,
    };
    for (const handler of this.#beforeNext) handler(gesture);
    if (gesture.button) this.pressedLabels = [...this.pressedLabels.slice(-4), buttonLabel(gesture.button)];
    if (this.#recent.push(gesture) > MOST_KEPT) this.#recent.shift();
    for (const handler of this.#onBegin) handler(gesture);
  }

  #begin(event: Event, read: Partial<Gesture>): void {
    const path = event.composedPath();
    const button = read.kind === 'press' ? buttonIn(path) : undefined;
    // Many pages cancel the click on a submit button and send the form themselves, so no `submit` event comes.
    const submitted = button?.matches(SUBMIT) && !isCancelButton(button) ? (button as Field).form : undefined;
    this.assume({ event, path, button, submitted, field: fieldOf(event), ...read });
  }

  #isUnderWay(event: Event): boolean {
    const { last } = this;
    if (!last || last.field !== fieldOf(event)) return false;
    return last === this.#keyInProgress || Date.now() - last.until < SAME_GESTURE_MS;
  }

  #onEditing(event: AnyInput): void {
    const { type, inputType = '' } = event;
    const given = event.clipboardData ?? event.dataTransfer;
    const isLineBreak = /^insert(LineBreak|Paragraph)/.test(inputType);
    if (type === 'beforeinput' && this.#isUnderWay(event) && (isLineBreak || this.last?.kind === 'edit')) return;
    const isWritten = type !== 'compositionstart' && !event.isComposing;
    this.#begin(event, {
      kind: given?.files.length ? 'choose' : isLineBreak ? 'enter' : 'edit',
      text: isWritten ? (event.data ?? (type === 'cut' ? '' : (given?.getData('text') ?? ''))) : '',
      erases: type === 'cut' || /^(delete|history)/.test(inputType),
    });
  }

  #onInput(event: Event): void {
    // A script's `click()` or `execCommand()` also fires a trusted event, but without a gesture.
    const { isActive, hasBeenActive } = navigator.userActivation;
    const isUsers = isActive || (hasBeenActive && targetOf(event).matches(':focus,[type=file]'));
    if (isUsers && !(event instanceof InputEvent)) this.#begin(event, { kind: 'choose' });
  }

  #onOutcome(event: Event): void {
    // Assistive technology clicks with no pointer or key before it.
    if (event.type === 'click' && Date.now() - (this.last?.until ?? 0) > ANSWER_MS && navigator.userActivation.isActive)
      this.#begin(event, { kind: 'press' });
    const { last } = this;
    if (!last || (event.type !== 'pointerup' && Date.now() - last.until > ANSWER_MS)) return;
    last.until = Date.now();
    if (event.type === 'submit' && !isCancelButton((event as SubmitEvent).submitter)) last.submitted = event.target;
  }
}

const isCancelButton = (button: Element | null) =>
  Boolean(button?.matches('[formnovalidate],[formmethod=dialog],[method=dialog] *'));
