// Watches how the page answers a gesture. It notes that something changed, and never what it changed to.
import { quietly } from '../../channel';
import type { ChangedPart, Id } from '../../state/events';
import { weakly } from '../dom/node-ids';
import { BUTTON } from '../dom/structure';
import { surfacesAround } from '../dom/surfaces';
import type { LiveGesture } from './gestures';
import type { Journal } from './journal';

/** The page is watched for this long after an answer is due, to learn what it changes by itself. */
const QUIET_MS = 5000;
const MOST_RECORDS = 200;
const UNSEEN = 'head,script,style,link';

const nameOf = (element: Element | null) => `${element?.localName}#${element?.id}.${element?.classList[0]}`;

const kindOf = (element: Element) => `${nameOf(element.parentElement)} ${nameOf(element)}`.replace(/\d/g, '');

/** The element that a mutation changed. Null if the user could not see that, or it only says how the page is used. */
function changedBy(mutation: MutationRecord): Element | null {
  const { type, target, attributeName, oldValue, addedNodes, removedNodes } = mutation;
  const element = target.nodeType === Node.ELEMENT_NODE ? (target as Element) : target.parentElement;
  if (!element) return (target as ShadowRoot).host ?? null;
  if (element.closest(UNSEEN)) return null;
  if (type === 'attributes')
    return element.matches('html,body') || element.getAttribute(attributeName ?? '') === oldValue ? null : element;
  const isOne = addedNodes.length + removedNodes.length === 1;
  return isOne && ((addedNodes[0] ?? removedNodes[0]) as Element).matches?.(UNSEEN) ? null : element;
}

/** The things that one mutation changed, apart from the field's own decoration, a button, or one text for another. */
function thingsChanged(mutation: MutationRecord, field: Element | null): number {
  const { type, target, attributeName, addedNodes, removedNodes } = mutation;
  if ((target as Element).closest?.(BUTTON)) return 0;
  if (type === 'attributes')
    return Number(/^(style|class|hidden)$/.test(`${attributeName}`) && !target.contains(field));
  const isOnlyText = (nodes: NodeList) => nodes.length === 1 && nodes[0] instanceof Text;
  return isOnlyText(addedNodes) && isOnlyText(removedNodes) ? 0 : addedNodes.length + removedNodes.length;
}

interface Watch {
  isPress: boolean;
  button?: WeakRef<Element>;
  /** Set if it is the keys in this field that are being answered. */
  field?: WeakRef<Element>;
}

export class AnswerWatcher {
  readonly #observer = new MutationObserver(quietly((mutations) => this.#onMutations(mutations)));
  #watch: Watch | undefined;
  #canvases: WeakRef<Element>[] = [];
  #isInFrames = false;
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** `isHandlingEvent` says whether one of a gesture's events is still on its way. */
  constructor(
    private readonly journal: Journal,
    private readonly isHandlingEvent: () => boolean,
  ) {}

  get canvases(): Element[] {
    return this.#canvases.flatMap((canvas) => canvas.deref() ?? []);
  }

  /** Call before the page hears of the last gesture. With `change`, the answer goes to that field's keys. */
  watch({ start, path, button, field }: LiveGesture, change?: Id): void {
    const isPress = start.kind === 'press';
    // A filter that is missed only keeps its tab longer, which is not worth a context in a frame.
    const inFrames = change === undefined;
    // A press may bring up a frame or a canvas. Keys come too fast to look again at each.
    const isRunOfKeys = this.#watch && !this.#watch.isPress && !isPress;
    if (!isRunOfKeys || (inFrames && !this.#isInFrames)) this.#connect(path, inFrames);
    if (this.#watch) this.journal.send({ type: 'watch-ended', at: Date.now() });
    this.#watch = { isPress, button: weakly(button), field: inFrames ? undefined : weakly(field) };
    const showsCanvas = this.canvases.some((canvas) => canvas.checkVisibility());
    this.journal.send({ type: 'watch-began', change, showsCanvas });
    this.#stopWhenQuiet();
  }

  /** Call when a gesture begins that is not watched, since what follows is then not the page's own doing. */
  stop(): void {
    if (!this.#watch) return;
    clearTimeout(this.#timer);
    this.#observer.disconnect();
    [this.#watch, this.#canvases] = [undefined, []];
    this.journal.send({ type: 'watch-ended', at: Date.now() });
  }

  #connect(path: readonly Element[], inFrames: boolean): void {
    const { roots, canvases } = surfacesAround(path, inFrames);
    const all = { subtree: true, childList: true, characterData: true, attributeOldValue: true };
    this.#observer.disconnect();
    for (const root of roots) this.#observer.observe(root, all);
    [this.#canvases, this.#isInFrames] = [canvases.map((canvas) => new WeakRef(canvas)), inFrames];
  }

  #stopWhenQuiet(): void {
    clearTimeout(this.#timer);
    const check = () => {
      const { state, last } = this.journal;
      if (state.gestures.isPointerDown || Date.now() - (last?.until ?? 0) < QUIET_MS / 2) this.#stopWhenQuiet();
      else this.stop();
    };
    this.#timer = setTimeout(check, QUIET_MS + (this.journal.state.answers.watch?.withinMs ?? 0));
  }

  #onMutations(mutations: MutationRecord[]): void {
    const [button, field] = [this.#watch?.button?.deref(), this.#watch?.field];
    const parts = mutations.slice(0, MOST_RECORDS).flatMap((mutation): ChangedPart | [] => {
      const element = changedBy(mutation);
      if (!element) return [];
      const weight = field ? thingsChanged(mutation, field.deref() ?? null) : 1;
      return { kind: kindOf(element), weight, isInButton: Boolean(button?.contains(element)) };
    });
    this.journal.send({ type: 'mutated', at: Date.now(), isDirect: this.isHandlingEvent(), parts });
  }
}
