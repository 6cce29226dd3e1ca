// An agent may arrive after the input: in a subframe, after an update, or in a tab that was open before the install.
import { WORK_RULES } from '../../graph/work-rules';
import { addListener, answer, ask, post, removeListener } from '../channel';
import { EARLIER_INPUT, type EarlierInput } from '../protocol';
import { ruleFor } from '../rules/change-rules';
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

function adoptField({ drafts }: Observers, field: Field, { before, text, keys, isWork }: EarlierInput): void {
  const draft = drafts.touch(field);
  if (!draft) return;
  const isUnread = draft.kind === 'choice' && !isControl(field) && !isWork;
  if (!isUnread) draft.before = before;
  draft.keys = keys;
  draft.noteChanged(undefined);
  // The page has emptied the field since, which the draft finds when it next looks.
  if (text && draft.text.trim() === '' && draft.kind !== 'choice') draft.restore(text);
}

function adopt(observers: Observers, field: Field | undefined, input: EarlierInput): void {
  const { gestures, changes, holdFiles, noteLooseInput } = observers;
  const element = field ?? document.documentElement;
  // A stand-in holds the text of a field that has gone.
  const standIn = () =>
    Object.assign(document.createElement('textarea'), { value: input.text ?? '' }) as Element as Field;
  if (input.request) observers.transfers.resume(input.request);
  else if (input.wasMasked) noteMasked(element as Field);
  else if (input.files.length > 0) holdFiles(element, namesOf(input.files));
  else if (field && kindOf(field)) adoptField(observers, field, input);
  else if (input.rule) {
    const change = changes.add(new FollowedChange('choice', element, gestures));
    change.facts.earlierRule = input.rule;
    change.noteChanged(undefined);
  } else if (input.text && (!field || input.isWork)) adoptField(observers, standIn(), input);
  else if (field) noteLooseInput(input.gesture ?? 'key', field, input.keys);
}

/** Takes on what the hooks or an earlier agent noted. If neither watched from the start, it goes by traces. */
export function takeOverEarlierInput(observers: Observers, hasMissedInput: boolean): void {
  const { gestures, drafts, holdFiles, noteLooseInput } = observers;
  const onInput = (event: CustomEvent<EarlierInput>) => adopt(observers, fieldOf(event), event.detail);
  if (hasMissedInput) {
    gestures.assume({ at: Date.now() - ANSWER_MS });
    addListener(window, EARLIER_INPUT, onInput);
  }
  const isComplete = ask('replay');
  removeListener(window, EARLIER_INPUT, onInput);
  if (!hasMissedInput) return;

  for (const { field, before } of isComplete ? [] : findTraces()) {
    if (field.files) holdFiles(field, namesOf(field.files));
    else if (field.localName === 'canvas') noteLooseInput('canvas', field);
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
    changes.observe();
    for (const change of changes.all.filter(({ changedAt }) => changedAt > 0)) {
      const rule = ruleFor(change.observe());
      const isSecret = change instanceof Draft && change.isSecret;
      if (isSecret) send(change.element, { wasMasked: true });
      if (WORK_RULES[rule] === 'nothing') continue;
      if (!(change instanceof Draft) || WORK_RULES[rule] === 'doubt' || (isSecret && change.presence === 'gone'))
        send(document, { rule });
      else {
        const { element, presence, before, keys, text } = change;
        send(presence === 'gone' ? document : element, { before, keys, text: text || keys });
      }
    }
    // The earlier agent stopped listening at the first input after the update, and may have missed that input.
    return false;
  });
}
