import type { RuleName } from '../../graph/work-rules';
import { type Change, GESTURE_KINDS, isGesture, isText } from './observations';
import { formWaits, lastSaveFailed, mayHaveBeenSaved, showsNextStep, wasSentAndCleared } from './sending';

/** A counter or a hint under a field changes fewer things than this. */
export const MANY_REACTIONS = 3;
/** More entries than this coming and going is a record being loaded, and not a widget filling in its field. */
const MOST_FILLED = 8;

const isEntered = (change: Change) => isText(change) || change.kind === 'choice';
const departureOf = ({ actions }: Change) => actions.findLast(({ tookIt }) => tookIt);

/** A short value may be in the address by chance, as the number of the next step is. */
const isInAddress = ({ inAddress, presence, length = 0 }: Change) => inAddress && (presence === 'shown' || length > 3);

const isRowTick = ({ kind, place }: Change) => kind === 'choice' && place.leadsRow && !place.showsLabel;

function isFilter(change: Change): boolean {
  const { kind, place, presence, startedEmpty, reactions = 0 } = change;
  if (kind === 'choice') return place.form === 'get';
  if (change.isInvalid || !(kind === 'amount' || (kind === 'line' && startedEmpty))) return false;
  // Picking a search result often empties the field. If Enter emptied it, though, the text was added to a list.
  const wasTaken = presence !== 'shown' && departureOf(change)?.by === 'enter';
  return place.isAlone && !formWaits(change) && reactions >= MANY_REACTIONS && !wasTaken && !leftForNextStep(change);
}

function leftForNextStep(change: Change): boolean {
  const departure = departureOf(change);
  return departure !== undefined && departure.by !== 'itself' && showsNextStep(departure);
}

function wasDismissed(change: Change): boolean {
  const { presence, place, wasReverted } = change;
  const departure = departureOf(change);
  if (presence === 'shown' || !departure || departure.reach === 'submit' || leftForNextStep(change)) return false;
  // Outside a dialog, a field that was hidden with its text in it has only been folded away.
  if (presence === 'hidden' && !place.inDialog) return false;
  const isClosed = departure.by === 'escape' || (departure.by === 'button' && (departure.buttonLeft || wasReverted));
  const wasSent = departure.transfers.some(({ method, isOwnSite }) => isOwnSite && method !== 'GET');
  return (isClosed || (departure.by === 'other' && place.inDialog)) && !wasSent && !change.isEchoed;
}

/** A press outside the form may have changed it by loading a record into it, or by renewing a token. */
const isUnsureFormChange = ({ kind, wasPressedInside, visibleDifferences = 0 }: Change) =>
  kind === 'form' && !wasPressedInside && (visibleDifferences === 0 || visibleDifferences > MOST_FILLED);

/** It is in a form, was on an earlier step, or brought up only a button or two, such as Save and Cancel. */
function isWaitingChoice(change: Change): boolean {
  const outcome = change.actions.find(({ by }) => by === 'itself')?.outcome;
  const offeredSave = outcome?.newFields === 0 && (outcome.newButtons === 1 || outcome.newButtons === 2);
  return change.kind === 'choice' && (change.place.form !== 'none' || leftForNextStep(change) || offeredSave);
}

/** The first that applies decides. Each rule's verdict is in `graph/work-rules.ts`: only proof frees a tab. */
const RULES: readonly [RuleName, (change: Change) => unknown][] = [
  ['undone', (change) => change.isUndone],
  ['autofilled', (change) => change.isAutofilled],
  ['searched', (change) => isEntered(change) && change.place.role === 'search'],
  ['only-read', (change) => change.kind === 'choice' && change.place.role === 'menu'],
  ['in-address', isInAddress],
  // While the frame is there, its own agent speaks for it.
  ['only-read', (change) => change.kind === 'frame' && change.presence !== 'gone'],
  ['save-failed', lastSaveFailed],
  ['sent', wasSentAndCleared],

  ['row-tick', isRowTick],
  ['maybe-saved', mayHaveBeenSaved],
  ['filter', isFilter],
  ['form-touched', isUnsureFormChange],
  ['form-waiting', (change) => formWaits(change) && !isGesture(change) && change.kind !== 'frame'],

  ['dismissed', wasDismissed],
  ['dismissed', (change) => change.kind === 'frame' || (change.isSecret && change.presence === 'gone')],
  ['stored', (change) => change.wasStored && (change.kind === 'choice' || change.presence === 'gone')],
  ['stored', (change) => change.wasDownloaded],

  ['unsent-file', ({ kind }) => kind === 'file' || kind === 'recording'],
  ['went-nowhere', (change) => isText(change) && change.presence === 'gone'],
  ['unsent-text', (change) => isText(change) || (isGesture(change) && change.isEchoed)],
  ['form-waiting', isWaitingChoice],

  ...GESTURE_KINDS.map((kind): (typeof RULES)[number] => [kind, (change) => change.kind === kind]),
  ['form-touched', ({ kind }) => kind === 'form'],
];

/** Whatever no rule understands is in doubt. */
export function ruleFor(change: Change): RuleName {
  return change.earlierRule ?? RULES.find(([, applies]) => applies(change))?.[0] ?? 'choice';
}
