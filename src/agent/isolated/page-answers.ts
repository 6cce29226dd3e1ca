// Watches how the page answers a gesture. It notes that something changed, and never what it changed to.
import { addListener, quietly } from '../channel';
import { listen } from '../listen';
import { answeredAt, type Gesture } from './gestures';
import { pageParts } from './page-parts';

/** The page is watched for this long after an answer is due, to learn what it changes by itself. */
const QUIET_MS = 5000;
/** What changes on this many occasions with no gesture behind it is not just a late answer. */
const RESTLESS_TURNS = 3;
const [MOST_RECORDS, MOST_KINDS] = [200, 200];
const GESTURE_EVENTS =
  'pointerdown mousedown pointermove mousemove pointerup mouseup click dblclick contextmenu touchend keydown keypress keyup input change paste drop';
const UNSEEN = 'head,script,style,link';
/** Shorter sounds are a game's. */
const SHORTEST_TRACK_S = 30;

const nameOf = (element: Element | null) => `${element?.localName}#${element?.id}.${element?.classList[0]}`;

/** Tells the parts of a page apart, but not one row of a list from the next. */
const kindOf = (element: Element) => `${nameOf(element.parentElement)} ${nameOf(element)}`.replace(/\d/g, '');

/** The element that a mutation changed. Null if the user could not see that, or it only says how the page is used. */
function changedBy(mutation: MutationRecord): Element | null {
  const { type, target, attributeName, oldValue, addedNodes, removedNodes } = mutation;
  const element = target.nodeType === Node.ELEMENT_NODE ? (target as Element) : target.parentElement;
  if (!element) return (target as ShadowRoot).host ?? null;
  if (element.closest(UNSEEN)) return null;
  if (type === 'attributes')
    return element.matches('html,body') || element.getAttribute(attributeName ?? '') === oldValue ? null : element;
  const first = (addedNodes[0] ?? removedNodes[0]) as Element | undefined;
  return addedNodes.length + removedNodes.length === 1 && first?.matches?.(UNSEEN) ? null : element;
}

/** What the page did in answer to one gesture, or to the keys in one field. */
export class Answer {
  /** How much changed while the page was handling the gesture's own events, or in the button that was pressed. */
  direct = 0;
  /** How much changed soon after, by the kind of element. */
  readonly later = new Map<string, number>();
  hasScrolled = false;
  hasPlayed = false;
  /** A canvas is in view, and what the page draws there cannot be seen. */
  mayBeDrawn = false;

  constructor(
    private readonly restless: ReadonlySet<string>,
    /** How long after the gesture and its requests a change is still an answer. */
    readonly withinMs: number,
    readonly weigh: (mutation: MutationRecord) => number,
  ) {}

  /** How much changed, leaving out what the page also changes by itself. That may be learned only afterwards. */
  size(): number {
    return [...this.later].reduce((sum, [kind, size]) => sum + (this.restless.has(kind) ? 0 : size), this.direct);
  }
}

export class PageAnswers {
  readonly #restless = new Set<string>();
  readonly #observer = new MutationObserver(quietly((mutations) => this.#onMutations(mutations)));
  #watched: { gesture: Gesture; answer: Answer; idleKinds: Set<string>; idleTurns: number } | undefined;
  #canvases: HTMLCanvasElement[] = [];
  #event: Event | undefined;
  #isHeld = false;
  #isInFrames = false;
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** `onChange` is called when something is learned that bears on an earlier answer. */
  constructor(private readonly onChange: () => void) {
    listen<MouseEvent>(GESTURE_EVENTS, (event) => {
      if (event.type.startsWith('pointer')) this.#isHeld = event.buttons > 0;
      if (this.#isHeld || !event.type.endsWith('move')) this.#event = event;
    });
    listen('pointercancel blur', ({ type, target }) => {
      if (type !== 'blur' || target === window) this.#isHeld = false;
    });
    listen('scroll', () => this.#note({ hasScrolled: true }));
    const onMedia = ({ target }: Event) => {
      const { localName, duration } = target as HTMLMediaElement;
      if (localName === 'video' || !(duration < SHORTEST_TRACK_S)) this.#note({ hasPlayed: true });
    };
    for (const type of ['play', 'pause', 'seeking', 'volumechange', 'ratechange']) addListener(window, type, onMedia);
  }

  /** Observers are told between an event's listeners, so an event that is still on its way caused what they hear of. */
  get isHandlingEvent(): boolean {
    return Boolean(this.#event?.eventPhase);
  }

  create(withinMs: number, weigh = (_: MutationRecord) => 1): Answer {
    return new Answer(this.#restless, withinMs, weigh);
  }

  /** Call before the page hears of the gesture. */
  watch(gesture: Gesture, answer: Answer, { inFrames }: { inFrames: boolean }): void {
    // A press may bring up a frame or a canvas. Keys come too fast to look again at each.
    const isRunOfKeys = this.#watched && this.#watched.gesture.kind !== 'press' && gesture.kind !== 'press';
    if (!isRunOfKeys || (inFrames && !this.#isInFrames)) this.#connect(inFrames);
    this.#watched = { gesture, answer, idleKinds: new Set(), idleTurns: 0 };
    answer.mayBeDrawn = this.#canvases.some((canvas) => canvas.checkVisibility());
    this.#stopWhenQuiet();
  }

  /** Call when a gesture begins that is not watched, since what follows is then not the page's own doing. */
  stop(): void {
    if (!this.#watched) return;
    clearTimeout(this.#timer);
    this.#observer.disconnect();
    [this.#watched, this.#canvases] = [undefined, []];
  }

  #connect(inFrames: boolean): void {
    const { roots, canvases } = pageParts(inFrames);
    const all = { subtree: true, childList: true, characterData: true, attributeOldValue: true };
    for (const root of roots) this.#observer.observe(root, all);
    [this.#canvases, this.#isInFrames] = [canvases, inFrames];
  }

  #stopWhenQuiet(): void {
    clearTimeout(this.#timer);
    const check = () =>
      this.#isHeld || Date.now() - (this.#watched?.gesture.until ?? 0) < QUIET_MS / 2
        ? this.#stopWhenQuiet()
        : this.stop();
    this.#timer = setTimeout(check, QUIET_MS + (this.#watched?.answer.withinMs ?? 0));
  }

  #ageOf(gesture: Gesture): number {
    return this.#isHeld ? 0 : Date.now() - answeredAt(gesture);
  }

  #note(facts: Partial<Answer>): void {
    const watched = this.#watched;
    if (watched && this.#ageOf(watched.gesture) <= watched.answer.withinMs) Object.assign(watched.answer, facts);
  }

  #onMutations(mutations: MutationRecord[]): void {
    if (!this.#watched) return;
    const { gesture, answer, idleKinds } = this.#watched;
    const isDirect = this.isHandlingEvent;
    const age = isDirect ? 0 : this.#ageOf(gesture);
    const isIdle = age > answer.withinMs / 2;
    for (const mutation of mutations.slice(0, MOST_RECORDS)) {
      const element = changedBy(mutation);
      if (!element) continue;
      const size = age <= answer.withinMs ? answer.weigh(mutation) : 0;
      if (isDirect || gesture.button?.contains(element)) answer.direct += size;
      else {
        const kind = kindOf(element);
        if (size > 0 && answer.later.size < MOST_KINDS) answer.later.set(kind, (answer.later.get(kind) ?? 0) + size);
        if (isIdle && idleKinds.size < MOST_KINDS) idleKinds.add(kind);
      }
    }
    if (isIdle && ++this.#watched.idleTurns >= RESTLESS_TURNS) this.#learn(idleKinds);
  }

  #learn(kinds: ReadonlySet<string>): void {
    if (kinds.isSubsetOf(this.#restless) || this.#restless.size > MOST_KINDS) return;
    for (const kind of kinds) this.#restless.add(kind);
    this.onChange();
  }
}
