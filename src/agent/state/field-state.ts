// A field that the user has been in: its draft, and what else is known of it.
import type { Change } from '../rules/observations';
import { type DraftEvent, type DraftState, enteredText, isAsBefore, type Look, nextState } from './draft-state';
import type { FieldSight, FieldStart, Id } from './events';
import { ANSWER_MS, type Gesture, isTyping } from './gesture-state';
import { addressParts } from './page-text';

/** An editor may take a few frames to draw a keystroke. */
const DRAW_MS = 150;

/** What a draft comes to. It is all that is kept once the field has gone. */
export interface Entry {
  readonly text: string;
  /** About how many characters of it the user entered. */
  readonly characters: number;
  readonly isInModel: boolean;
  readonly isAsBefore: boolean;
  readonly startedEmpty: boolean;
  /** The page has put its earlier content back. */
  readonly wasPutBack: boolean;
}

export interface FieldState extends Omit<FieldStart, 'draft'> {
  readonly content: DraftState | Entry;
  readonly earlierAddress: string;
  readonly wasInAddress?: boolean;
  /** The page gave it the focus when the user pressed the key for Find. */
  readonly isFindBar?: boolean;
  readonly isInvalid?: boolean;
  readonly isAutofilled?: boolean;
}

export const firstField = ({ draft, ...facts }: FieldStart, address: string): FieldState => ({
  ...facts,
  content: draft,
  earlierAddress: address,
});

export const draftOf = (field: FieldState | undefined) =>
  field && 'phase' in field.content ? field.content : undefined;

export function entryOf({ content }: FieldState): Entry {
  if (!('phase' in content)) return content;
  const { phase, before, written, seen, keys, added } = content;
  const text = enteredText(content);
  return {
    text,
    characters: Math.min(Math.max(keys.length, added, written.length - (before?.length ?? 0)), text.length),
    isInModel: phase === 'in-model',
    isAsBefore: isAsBefore(content),
    startedEmpty: before === '',
    wasPutBack: phase === 'taken' && seen === before && seen !== '',
  };
}

export function afterDraftEvent(field: FieldState, event: DraftEvent): FieldState {
  const draft = draftOf(field);
  return draft ? { ...field, content: nextState(draft, event) } : field;
}

/** A look at one field, and what the user last did. */
export interface FieldLook {
  sight: FieldSight;
  at: number;
  isOver: boolean;
  kind: Change['kind'];
  element: Id;
  last: Gesture | undefined;
}

function roleOfLast({ last, element, kind }: FieldLook): Look['lastGesture'] {
  if (last?.isReset) return 'erased';
  if (last?.field !== element) return 'elsewhere';
  if (last.erases || kind === 'choice') return 'erased';
  return isTyping(last) ? 'typed' : 'other-here';
}

export function afterFieldLook(field: FieldState, look: FieldLook): FieldState {
  const { content, text = '', mayForwardKeys = false, ...marks } = look.sight;
  const marked = { ...field, ...marks };
  if (content === undefined) return marked;
  const age = look.at - (look.last?.until ?? 0);
  return afterDraftEvent(marked, {
    type: 'look',
    look: {
      content,
      text,
      mayForwardKeys,
      lastGesture: roleOfLast(look),
      // The toolbar of an editor that fills a frame is in another frame, whose gestures may not be seen here.
      isAnswer: age < ANSWER_MS || field.fillsFrame,
      mayBeDrawing: !look.isOver && age < DRAW_MS,
      showsDocuments: look.kind === 'text' && !field.fillsFrame,
    },
  });
}

export const valueInAddress = (field: FieldState) => entryOf(field).text.trim().toLowerCase();

/** Notes whether the value has become a whole part of the address. */
export function afterAddressLook(field: FieldState, address: string, parts: ReadonlySet<string>): FieldState {
  if (field.wasInAddress || address === field.earlierAddress) return field;
  const value = valueInAddress(field);
  return parts.has(value) && !addressParts(field.earlierAddress).has(value) ? { ...field, wasInAddress: true } : field;
}
