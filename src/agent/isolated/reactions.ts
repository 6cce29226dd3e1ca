import { listen } from '../listen';
import type { Reaction } from '../rules/observations';
import type { Draft } from './draft';
import { ANSWER_MS } from './gestures';
import type { PageStorage } from './page-storage';
import { BUTTON, ROW } from './place';

/** No rule counts further than this. */
const ENOUGH = 12;

export const noReaction = (): Reaction => ({
  changes: 0,
  rows: 0,
  offeredButton: false,
  hiddenRows: 0,
  changedAddress: false,
  movedPlayer: false,
  stored: false,
});

const withoutDigits = (nodes: Iterable<Node>) =>
  [...nodes]
    .map((node) => node.textContent)
    .join('')
    .replace(/[\d\s]/g, '');
const isElement = (node: Node): node is Element => node instanceof Element;

/** Adds one mutation to what the page did in answer to a draft. The field's own decoration does not count. */
function count({ field, kind, reaction, surroundings, text }: Draft, mutation: MutationRecord): void {
  const target = isElement(mutation.target) ? mutation.target : mutation.target.parentElement;
  const { form, place } = surroundings;
  if (!target || (place.awaitsButton && form?.contains(target))) return;
  const isButton = (element: Element) => element.matches(BUTTON) && !element.closest(ROW);
  if (target.closest(BUTTON)) {
    reaction.offeredButton ||= mutation.attributeName === 'disabled' && !target.matches(':disabled');
    return;
  }
  if (field.contains(target) || field.closest('label')?.contains(target)) return;

  if (mutation.type === 'attributes') {
    const isTheme = kind === 'choice' && target.matches('html,body');
    if (target.contains(field) && !isTheme) return;
    reaction.changes++;
    reaction.rows += Number(target.matches(ROW));
    reaction.hiddenRows += Number(target.matches(ROW) && !target.checkVisibility());
    return;
  }
  const { addedNodes, removedNodes } = mutation;
  const elements = [...addedNodes, ...removedNodes].filter(isElement);
  const added = withoutDigits(mutation.type === 'characterData' ? [mutation.target] : addedNodes);
  const removed = mutation.oldValue?.replace(/[\d\s]/g, '') ?? withoutDigits(removedNodes);
  const rows = elements.reduce((sum, node) => sum + (node.matches(ROW) ? 1 : node.querySelectorAll(ROW).length), 0);
  // A counter changes only its digits, and a preview repeats the text.
  const isEcho = kind !== 'choice' && added.includes(text.replace(/[\d\s]/g, ''));
  if (rows === 0 && elements.length < 3 && (added === removed || isEcho)) return;
  reaction.changes += Math.max(elements.length, rows, 1);
  reaction.rows += rows || (elements.length >= 3 ? elements.length : 0);
  reaction.offeredButton ||= [...addedNodes]
    .filter(isElement)
    .some((node) => isButton(node) || [...node.querySelectorAll(BUTTON)].some(isButton));
}

/** Watches how the page answers a choice, or typing in a one-line field, for a moment afterwards. */
export class Reactions {
  #watched: { draft: Draft; address: string; hasStored(): boolean } | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  readonly #observer = new MutationObserver((mutations) => this.#count(mutations));

  constructor(private readonly storage: PageStorage) {
    listen('volumechange seeking ratechange', () => {
      if (this.#watched) this.#watched.draft.reaction.movedPlayer = true;
    });
  }

  /** Any other draft, or none, ends the watch on the last. */
  watch(draft: Draft | undefined): void {
    clearTimeout(this.#timer);
    if (draft !== this.#watched?.draft) {
      this.catchUp();
      this.#observer.disconnect();
      this.#watched = undefined;
      if (draft?.kind === 'choice' || draft?.kind === 'line') this.#start(draft);
    }
    if (this.#watched) this.#timer = setTimeout(() => this.watch(undefined), ANSWER_MS);
  }

  catchUp(): void {
    this.#count(this.#observer.takeRecords());
    const watched = this.#watched;
    if (watched?.draft.kind !== 'choice') return;
    watched.draft.reaction.changedAddress ||= location.href !== watched.address;
    watched.draft.reaction.stored ||= watched.hasStored();
  }

  #start(draft: Draft): void {
    const hasStored = draft.kind === 'choice' ? this.storage.compareWithNow() : () => false;
    this.#watched = { draft, address: location.href, hasStored };
    this.#observer.observe(document, {
      subtree: true,
      childList: true,
      characterData: true,
      characterDataOldValue: true,
      attributeFilter: ['style', 'class', 'hidden', 'disabled'],
    });
  }

  #count(mutations: readonly MutationRecord[]): void {
    const draft = this.#watched?.draft;
    // What a mere click into a text field brings up is no answer to its text.
    if (!draft || (draft.kind !== 'choice' && !draft.changed)) return;
    for (const mutation of mutations) if (draft.reaction.rows < ENOUGH) count(draft, mutation);
  }
}
