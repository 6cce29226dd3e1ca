import type { RuleName } from '../../graph/work-rules';
import { type Action, type Change, isFile, isGone, isText } from './observations';
import { madeRequest, mayHaveBeenSaved, sendingOf, standingFailures } from './sending';

/** The most that may be typed in a frame, in all its fields together, and still be less than work. */
export const FEW_WORDS = 6;

const departureOf = ({ actions }: Change) => actions.findLast(({ removedChange }) => removedChange);

/** A choice that its own form's button took on to a next step is in a form that waits, though no submit button shows. */
function isOnEarlierStep(change: Change): boolean {
  const { reach, outcome } = departureOf(change) ?? {};
  return change.kind === 'choice' && change.tally !== undefined && reach === 'group' && outcome === 'next-step';
}

const isCounted = (change: Change) =>
  change.tally !== undefined && !change.formWaits && !change.isDrawnByPage && !isOnEarlierStep(change);

/** A request that fails after plain presses alone is as likely to be blocked telemetry. */
const isOnlyPresses = (change: Change) => isCounted(change) && change.isOnlyPresses;

const isSubmitted = ({ actions }: Change) => actions.some(({ reach }) => reach === 'submit');

/** Picking a search result often empties the field. If Enter emptied it, though, the text was added to a list. */
function isFilter(change: Change): boolean {
  const departure = departureOf(change);
  return (
    Boolean(change.isAnswered) && change.isAlone && departure?.by !== 'enter' && departure?.outcome !== 'next-step'
  );
}

function isFewFinishedWords({ words = Number.POSITIVE_INFINITY, actions }: Change): boolean {
  const finishes = ({ by, reach, removedChange }: Action) =>
    (by === 'enter' || by === 'escape' || by === 'button') && (removedChange || reach !== 'far');
  return words <= FEW_WORDS && actions.some(finishes);
}

function wasDismissed(change: Change): boolean {
  const departure = departureOf(change);
  if (change.kind === 'frame' || (change.isPassword && isGone(change))) return true;
  if (!departure || departure.reach === 'submit' || departure.outcome !== 'same' || madeRequest(departure))
    return false;
  // Outside a dialog, a field that was hidden with its text in it has only been folded away.
  if (change.isDrawnByPage || (change.presence === 'hidden' && !change.inDialog)) return false;
  const { by, buttonLeft } = departure;
  return by === 'escape' || (by === 'button' && buttonLeft) || (by === 'other' && change.inDialog);
}

/** The first that applies decides. Each rule's verdict is in `graph/work-rules.ts`: only proof frees a tab. */
const RULES: readonly [RuleName, (change: Change) => unknown][] = [
  ['undone', ({ isUndone }) => isUndone],
  ['only-read', ({ role }) => role === 'view'],
  ['save-failed', (change) => standingFailures(change).length > 0 && !isOnlyPresses(change)],
  ['searched', ({ role, formWaits }) => role === 'search' && !formWaits],
  ['in-address', (change) => change.inAddress && (!change.formWaits || isSubmitted(change))],
  ['sent', sendingOf],

  ['write-lost', (change) => change.hasLostWrite && isCounted(change)],
  ['counted', isCounted],
  ['maybe-saved', mayHaveBeenSaved],
  [
    'unproven',
    ({ kind, isUnsure, isDrawnByPage }) => isUnsure || ((kind === 'moves' || kind === 'paste') && !isDrawnByPage),
  ],
  ['form-waiting', ({ kind, formWaits }) => formWaits && kind !== 'frame'],
  ['unproven', (change) => isFilter(change) || isOnEarlierStep(change)],
  ['dismissed', wasDismissed],
  ['few-words', isFewFinishedWords],

  ['unsent-file', isFile],
  ['unsent-text', (change) => isText(change) || change.isDrawnByPage],
  // Its form waited when it was made, and has left the view unsent.
  ['form-waiting', ({ kind }) => kind === 'choice'],
];

/** Whatever no rule understands is in doubt. */
export function ruleFor(change: Change): RuleName {
  return RULES.find(([, applies]) => applies(change))?.[0] ?? 'unproven';
}
