// Turns an open change into the facts that the rules judge, and into the record that is kept of it.
import { NO_TALLY } from '../../graph/work-rules';
import { ruleFor } from '../rules/change-rules';
import { MOST_LETTERS } from '../rules/net';
import { type Change, type ChangeRecord, type Entered, isGone } from '../rules/observations';
import { isOnlyFigures } from '../rules/secrets';
import { sizeOf } from './answer-state';
import { answerOf, type ChangeContext, gestureOf } from './change-context';
import { describeActions } from './describe-actions';
import { entryOf, type FieldState, valueInAddress } from './field-state';
import { FEWEST_TYPED, hearingOf, type MoveState, summarizeMoves } from './move-state';
import type { OpenChange } from './open-change';
import { countWords } from './page-text';

/** A value that is no longer than this may be in the address by chance, as the number of the next step is. */
const LONGEST_BY_CHANCE = 3;
/** A counter or a hint under a field changes fewer things than this. */
const MANY_THINGS = 3;

const NOTHING_ENTERED: Entered = { typed: [], characters: 0, withheld: 0, unheld: [] };

export const BLANK_RECORD: ChangeRecord = {
  ...NOTHING_ENTERED,
  rule: 'only-read',
  changedAt: 0,
  label: '',
  tally: NO_TALLY,
  words: 0,
  isRecording: false,
};

const mayBeHeld = ({ secrecy }: OpenChange, text: string) => secrecy === 'none' && !isOnlyFigures(text);

function isInAddress(change: OpenChange, field: FieldState, around: ChangeContext): boolean {
  const isLoose = change.presence === 'shown' && !change.formWaits;
  // An address often carries a choice by an id of its own.
  if (change.kind === 'choice' && isLoose && gestureOf(around, change.madeBy)?.changedAddress) return true;
  return Boolean(field.wasInAddress) && (isLoose || valueInAddress(field).length > LONGEST_BY_CHANCE);
}

function choiceTally(change: OpenChange, around: ChangeContext) {
  const gesture = gestureOf(around, change.madeBy);
  const wasHeard = gesture !== undefined && hearingOf(gesture, around) !== 'none';
  return { ...NO_TALLY, [wasHeard ? 'heardChanges' : 'changes']: 1 };
}

function fieldFacts(change: OpenChange, field: FieldState, facts: Change, around: ChangeContext): Partial<Change> {
  const { kind, vicinity } = change;
  const { text, isInModel, isAsBefore, startedEmpty, wasPutBack } = entryOf(field);
  const isChoice = kind === 'choice';
  const isRefused = !isChoice && change.presence === 'shown' && field.isInvalid;
  const words = isInModel || isChoice ? undefined : countWords(text);
  const answer = answerOf(around, change.id);
  const isForView = change.isForPlayer || (field.isFindBar && words !== undefined);
  return {
    kind: isInModel ? 'text' : kind,
    role: isForView ? 'view' : facts.role,
    isUndone: (isInModel ? change.changedAt === 0 : isAsBefore) || (!isGone(change) && Boolean(field.isAutofilled)),
    actions: facts.actions.map((action) => ({
      ...action,
      buttonLeft: action.buttonLeft || (action.removedChange && wasPutBack),
      outcome: isRefused ? 'error' : action.outcome,
    })),
    tally: isChoice && !vicinity.formWaited ? choiceTally(change, around) : undefined,
    words: startedEmpty && mayBeHeld(change, text) ? words : undefined,
    isPassword: change.secrecy === 'password',
    inAddress: isInAddress(change, field, around),
    isAnswered: !isRefused && !isInModel && answer && sizeOf(answer, around.answers.restless) >= MANY_THINGS,
    isUnsure: vicinity.selectsRow,
  };
}

/** The page took the letters or the paste, and did not just happen to show those words. */
export function tookText({ kind, moves }: OpenChange, around: ChangeContext): boolean {
  if (!moves?.text) return false;
  const { hasAny, letters } = summarizeMoves(moves, around);
  return kind === 'paste' ? hasAny : letters >= FEWEST_TYPED;
}

function moveFacts(change: OpenChange, moves: MoveState, around: ChangeContext): Partial<Change> {
  const { tally, hasAny, isOnlyPresses } = summarizeMoves(moves, around);
  return {
    role: hasAny || change.hasLostWrite ? 'none' : 'view',
    // A drag in a form that waited is an entry even once the form has gone. A press may only have closed it.
    tally: change.kind === 'paste' || (change.vicinity.formWaited && !isOnlyPresses) ? undefined : tally,
    isDrawnByPage: change.isDrawnByPage && tookText(change, around),
    isOnlyPresses,
  };
}

export function describeChange(change: OpenChange, around: ChangeContext): Change {
  const { kind, vicinity, presence, formWaits, isUnsure, isDrawnByPage, hasLostWrite, field, moves } = change;
  const facts: Change = {
    kind,
    presence,
    formWaits,
    isUnsure,
    isDrawnByPage,
    hasLostWrite,
    isUndone: Boolean(change.isUndone),
    inDialog: vicinity.dialog !== undefined,
    isAlone: vicinity.isAlone,
    // While an editor's frame is there, its own agent speaks for it.
    role: kind === 'frame' && !isGone(change) ? 'view' : vicinity.role,
    actions: describeActions(change, around),
  };
  return {
    ...facts,
    ...(field && fieldFacts(change, field, facts, around)),
    ...(moves && moveFacts(change, moves, around)),
  };
}

/** A text that is too long for the net keeps one letter too many, which shows that. */
function enteredAs(change: OpenChange, text: string, characters: number): Entered {
  return mayBeHeld(change, text)
    ? { ...NOTHING_ENTERED, typed: [{ label: change.label, text: text.slice(0, MOST_LETTERS + 1) }], characters }
    : { ...NOTHING_ENTERED, withheld: characters, unheld: characters > 0 ? [change.label] : [] };
}

function enteredIn(change: OpenChange, around: ChangeContext): Entered {
  const { field, moves, entered } = change;
  if (entered) return isGone(change) ? entered : NOTHING_ENTERED;
  if (moves && moves.text.length > FEWEST_TYPED && tookText(change, around)) {
    // Letters that the page does not draw are shortcuts, as far as anyone can tell.
    const isText = change.kind === 'paste' || change.isDrawnByPage;
    return enteredAs(change, moves.text, isText ? moves.text.length : 0);
  }
  if (!field || change.kind === 'choice') return { ...NOTHING_ENTERED, unheld: change.label ? [change.label] : [] };
  const { text, characters, isAsBefore } = entryOf(field);
  // A password or a code that has left the view is known to the user, or is used up.
  const isSpent = change.secrecy === 'password' && change.presence !== 'shown';
  return isAsBefore || isSpent ? NOTHING_ENTERED : enteredAs(change, text, characters);
}

export function recordOf(change: OpenChange, around: ChangeContext): ChangeRecord {
  const facts = describeChange(change, around);
  const rule = ruleFor(facts);
  return {
    ...enteredIn(change, around),
    rule,
    changedAt: change.changedAt,
    label: change.label,
    tally: (rule === 'counted' && facts.tally) || NO_TALLY,
    words: facts.words ?? 0,
    isRecording: change.kind === 'recording',
  };
}
