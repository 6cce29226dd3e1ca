// An agent may arrive after the input: in a subframe, after an update, or in a tab that was open before the install.
import { FREE_PRESSES, FULL_STAKE, NO_TALLY, WORK_RULES } from '../../graph/work-rules';
import { addListener, answer, ask, post, removeListener } from '../channel';
import { EARLIER_INPUT, type EarlierInput, type TypedText } from '../protocol';
import { isGone } from '../rules/observations';
import { judge, rulesFor } from '../rules/verdict';
import { Draft } from './draft';
import { type Field, fieldOf, isControl, kindOf } from './fields';
import { namesOf } from './files';
import { FollowedChange } from './followed-change';
import { ANSWER_MS } from './gestures';
import { noteMasked } from './masking';
import type { Observers } from './observers';
import { findTraces } from './traces';
import { isOrphan } from './worker-link';

const NOTHING: EarlierInput = { before: null, text: null, keys: '', files: [] };

/** A change that an earlier agent has judged. Only its rule is known, and what was typed in it. */
class JudgedChange extends FollowedChange {
  text: string | null = null;

  override typedText(): TypedText[] {
    return this.text ? [{ label: '', text: this.text }] : [];
  }
}

function adoptField({ drafts }: Observers, field: Field, { before, text, keys, isWork }: EarlierInput): void {
  const draft = drafts.touch(field);
  if (!draft) return;
  const isUnread = draft.kind === 'choice' && !isControl(field) && !isWork;
  draft.assume(isUnread ? { keys } : { before, keys });
  draft.noteChanged(undefined);
  // The page has emptied the field since, which the draft finds when it next looks.
  if (text && draft.state.text.trim() === '' && draft.kind !== 'choice')
    draft.assume({ written: text, seen: text, text });
}

/** Whether the page answered these is not known, so they all count. */
function adoptMoves({ moves }: Observers, target: Element, { gesture, keys }: EarlierInput): void {
  const tally = gesture ? { changes: 1, presses: 0 } : { changes: 0, presses: keys.length || 1 };
  moves.addEarlier(gesture === 'paste' ? 'paste' : 'moves', target, tally, keys);
}

function adopt(observers: Observers, field: Field | undefined, input: EarlierInput): void {
  const { gestures, changes, holdFiles, moves } = observers;
  const element = field ?? document.documentElement;
  // A stand-in holds the text of a field that has gone.
  const standIn = () =>
    Object.assign(document.createElement('textarea'), { value: input.text ?? '' }) as Element as Field;
  if (input.request) observers.transfers.resume(input.request);
  else if (input.tally) moves.addEarlier('moves', document.documentElement, input.tally);
  else if (input.presses)
    moves.addEarlier('moves', element, { changes: 0, presses: Math.min(input.presses, FREE_PRESSES) });
  else if (input.wasMasked) noteMasked(element as Field);
  else if (input.files.length > 0) holdFiles(element, namesOf(input.files));
  else if (input.isJudged) field && observers.drafts.touch(field);
  else if (field && kindOf(field)) adoptField(observers, field, input);
  else if (input.rule) {
    const change = changes.add(new JudgedChange('choice', element, gestures));
    change.facts.earlierRule = input.rule;
    change.text = input.text;
    change.noteChanged(undefined);
  } else if (input.text && (!field || input.isWork)) adoptField(observers, standIn(), input);
  else if (field) adoptMoves(observers, field, input);
}

/** Takes on what the hooks or an earlier agent noted. If neither watched from the start, it goes by traces. */
export function takeOverEarlierInput(observers: Observers, hasMissedInput: boolean): void {
  const { gestures, drafts, holdFiles, moves } = observers;
  let wasCounted = false;
  function onInput(event: CustomEvent<EarlierInput>): void {
    wasCounted ||= event.detail.tally !== undefined;
    adopt(observers, fieldOf(event), event.detail);
  }
  if (hasMissedInput) {
    gestures.assume({ at: Date.now() - ANSWER_MS });
    addListener(window, EARLIER_INPUT, onInput);
  }
  const isComplete = ask('replay');
  removeListener(window, EARLIER_INPUT, onInput);
  if (!hasMissedInput) return;

  for (const { field, before } of isComplete ? [] : findTraces()) {
    if (field.files) holdFiles(field, namesOf(field.files));
    // Unless an earlier agent counted them, there may have been any number of moves on a canvas.
    else if (field.localName === 'canvas')
      moves.addEarlier('moves', field, { ...NO_TALLY, changes: wasCounted ? 0 : FULL_STAKE });
    else if (!drafts.of(field)) adoptField(observers, field, { ...NOTHING, before });
  }
  const focused = document.activeElement as Field | null;
  if (focused?.isContentEditable) drafts.touch(focused);
}

/** An update cuts this agent off from the worker. Its successor asks for what it knew. */
export function handOverWhenOrphaned({ changes, transfers }: Observers): void {
  let hasHandedOver = false;
  answer('replay', () => {
    if (hasHandedOver || !isOrphan()) return undefined;
    hasHandedOver = true;
    const send = (target: EventTarget, input: Partial<EarlierInput>) =>
      post(target, EARLIER_INPUT, { ...NOTHING, isWork: true, ...input });
    for (const request of transfers.running()) send(document, { request });
    send(document, { tally: judge({ now: 0, changes: changes.observe(), transfers: [], objected: false }).tally });
    const changed = changes.all.filter(({ changedAt }) => changedAt > 0);
    const rules = rulesFor(changed.map((change) => change.observe()));
    for (const [i, change] of changed.entries()) {
      const rule = rules[i] ?? 'unproven';
      const isSecret = change instanceof Draft && change.isSecret;
      if (isSecret) send(change.element, { wasMasked: true });
      if (WORK_RULES[rule] === 'nothing' || rule === 'counted') send(change.element, { isJudged: true });
      else if (!(change instanceof Draft) || WORK_RULES[rule] === 'doubt' || (isSecret && isGone(change))) {
        const [{ text = null } = {}] = change.typedText();
        send(document, { rule, text });
        send(change.element, { isJudged: true });
      } else {
        const { before, keys, text } = change.state;
        send(isGone(change) ? document : change.element, { before, keys, text: text || keys });
      }
    }
    // The earlier agent stopped listening at the first input after the update, and may have missed that input.
    return false;
  });
}
