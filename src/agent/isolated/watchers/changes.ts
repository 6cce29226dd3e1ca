// Finds the element behind each open change, and looks at what has become of it.
import { type Change, isGone } from '../../rules/observations';
import type { Secrecy } from '../../rules/secrets';
import { tookText } from '../../state/describe-change';
import type { ChangeStart, FieldSight, Id, Sight } from '../../state/events';
import { draftOf, entryOf } from '../../state/field-state';
import type { OpenChange } from '../../state/open-change';
import { isAmong } from '../../state/page-text';
import { contentOf, type Field, isControl, isInvalid, isOutOfSight, isVisible, textOf } from '../dom/fields';
import { secrecyOfField, wasEverMasked } from '../dom/masking';
import { idOf, newId, weakly } from '../dom/node-ids';
import { textAround } from '../dom/page-parts';
import { waits } from '../dom/structure';
import { formOf, vicinityOf } from '../dom/vicinity';
import type { Journal } from './journal';

/** Reading a rich editor that is longer than this would slow a keystroke. */
export const LONGEST_QUICK_READ = 20_000;

interface Place {
  element: WeakRef<Element>;
  form?: WeakRef<HTMLFormElement>;
  /** A styled checkbox or a file input is out of view all along, so its parent stands for it. */
  wasVisible: boolean;
  /** For files, the input that holds them. For an editor's frame, the document that had the input. */
  input?: WeakRef<Field>;
  inner?: Id;
}

function presenceOf({ element: reference, wasVisible, input }: Place): Change['presence'] {
  const element = reference.deref();
  if (!element?.isConnected) return 'removed';
  if (input?.deref()?.files?.length === 0) return 'emptied';
  const anchor = wasVisible ? element : element.parentElement;
  return anchor && isVisible(anchor) ? 'shown' : 'hidden';
}

function readField(field: Field, change: OpenChange, lastField: Id | undefined): FieldSight {
  const draft = draftOf(change.field);
  const hasLeftAsItWas = change.kind === 'choice' && !field.isConnected && lastField !== change.element;
  if (!draft || draft.phase === 'in-model' || hasLeftAsItWas) return {};
  const content = contentOf(field);
  if (draft.phase === 'read' && content === draft.seen) return { content };
  const mayForwardKeys =
    draft.phase === 'typed' &&
    (change.kind === 'text' ? field.matches(':read-write,[role=textbox]') : isOutOfSight(field));
  return { content, text: textOf(field), mayForwardKeys };
}

export class ChangeWatcher {
  readonly #places = new Map<Id, Place>();

  constructor(private readonly journal: Journal) {}

  add(kind: Change['kind'], element: Element, facts: Partial<ChangeStart> = {}): Id {
    const id = newId();
    this.#places.set(id, {
      element: new WeakRef(element),
      form: weakly(formOf(element)),
      wasVisible: isVisible(element),
    });
    const secrecy = kind === 'frame' || kind === 'form' ? 'none' : secrecyOfField(element as Field);
    const start = {
      id,
      kind,
      element: idOf(element),
      label: '',
      vicinity: vicinityOf(element),
      secrecy,
      ...facts,
    } as const;
    this.journal.send({ type: 'change-found', start });
    return id;
  }

  /** The change of this kind at this element, which is added if there is none yet. */
  ensure(kind: Change['kind'], element: Element): Id {
    const isIt = (change: OpenChange) => change.kind === kind && change.element === idOf(element);
    return this.journal.state.changes.find(isIt)?.id ?? this.add(kind, element);
  }

  placeOf(change: Id): Readonly<Place> | undefined {
    return this.#places.get(change);
  }

  addToPlace(change: Id, more: Pick<Place, 'input' | 'inner'>): void {
    const place = this.#places.get(change);
    if (place) this.#places.set(change, { ...place, ...more });
  }

  /** Call between two keys in a plain field. Some editors empty theirs after each key, which shows no other way. */
  lookBetweenKeys(change: OpenChange, field: Field): void {
    const sight = { change: change.id, presence: change.presence, field: readField(field, change, change.element) };
    const isNews = sight.field.text !== undefined;
    if (isNews) this.journal.send({ type: 'looked', at: Date.now(), isOver: true, sights: [sight] });
  }

  /** Call before the page hears of any other gesture. */
  lookBeforeGesture(): void {
    const { changes } = this.journal.state;
    const wasKey = this.journal.last?.source === 'key';
    const isSlow = ({ id, field }: OpenChange) => {
      const element = (draftOf(field)?.seen.length ?? 0) > LONGEST_QUICK_READ && this.#places.get(id)?.element.deref();
      return element && !isControl(element);
    };
    const sights = changes.filter((change) => !(wasKey && isSlow(change))).map((change) => this.#sightOf(change));
    if (sights.length > 0) this.journal.send({ type: 'looked', at: Date.now(), isOver: true, sights });
  }

  /** Call before the changes are judged. `anchor` is near where the user is working. */
  lookInPause(anchor: Element | undefined): void {
    const { changes } = this.journal.state;
    const forms = new Set(changes.map(({ id }) => this.#places.get(id)?.form?.deref()));
    const waiting = new Set([...forms].filter(waits).map((form) => idOf(form)));
    const sights = changes.map((change) => ({
      ...this.#sightOf(change),
      formWaits: waiting.has(change.vicinity.form),
    }));
    this.journal.send({ type: 'looked', at: Date.now(), isOver: false, sights });
    this.#lookForDrawnText(anchor);
  }

  /** Call after changes have been closed. */
  forgetClosed(): void {
    const open = new Set(this.journal.state.changes.map(({ id }) => id));
    for (const id of this.#places.keys()) if (!open.has(id)) this.#places.delete(id);
  }

  #sightOf(change: OpenChange): Sight {
    const place = this.#places.get(change.id);
    const element = place?.element.deref() as Field | undefined;
    const sight = { change: change.id, presence: place ? presenceOf(place) : 'removed' };
    if (!element || isGone(change)) return sight;
    // A frame that navigates drops its input as a tab would, so that input is forgotten.
    if (change.kind === 'frame' && element.isConnected)
      return { ...sight, isUndone: idOf((element as Element as HTMLIFrameElement).contentDocument) !== place?.inner };
    if (!change.field) return sight;
    const marks = { isInvalid: isInvalid(element), isAutofilled: element.matches(':autofill') };
    return {
      ...sight,
      secrecy: this.#secrecyOf(change, element),
      field: { ...marks, ...readField(element, change, this.journal.last?.field) },
    };
  }

  /** A page may mask a field or rename it at any time. Finding its labels is slow, so that is done only while it is in use. */
  #secrecyOf({ kind, element }: OpenChange, field: Field): Secrecy {
    if (kind === 'choice') return 'none';
    if (element === this.journal.last?.field) return secrecyOfField(field);
    return wasEverMasked(field) ? 'password' : 'none';
  }

  /** The text that the page may be drawing outside any field: what has only just left one, or was typed into none. */
  #textToLookFor(change: OpenChange): string {
    const { state } = this.journal;
    if (change.moves) return !change.isDrawnByPage && tookText(change, state) ? change.moves.text : '';
    const hasJustGone =
      isGone(change) && (change.isDrawnByPage === undefined || change.takenBy === change.steps.at(-1)?.gesture);
    return change.field && change.kind === 'text' && hasJustGone ? entryOf(change.field).text : '';
  }

  #lookForDrawnText(anchor: Element | undefined): void {
    let drawn: string | undefined;
    const drawnText = () => {
      drawn ??= textAround(anchor);
      return drawn;
    };
    for (const change of this.journal.state.changes) {
      const text = this.#textToLookFor(change);
      if (text)
        this.journal.send({ type: 'drawn-text-checked', change: change.id, isDrawnByPage: isAmong(text, drawnText) });
    }
  }
}
