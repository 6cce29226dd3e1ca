// An agent may arrive after the input: in a subframe, after an update, or in a tab that was open before the install.
import { FULL_STAKE, NO_TALLY } from '../../../graph/work-rules';
import { addListener, ask, quietly, removeListener } from '../../channel';
import { fileNames } from '../../listen';
import { EARLIER_INPUT, type EarlierEntry, type EarlierInput } from '../../protocol';
import { draftOf } from '../../state/field-state';
import { ANSWER_MS } from '../../state/gesture-state';
import { inCurrentForm, recordOfLostField } from '../../state/handover';
import { type Field, fieldOf, isControl, kindOf } from '../dom/fields';
import { noteMasked } from '../dom/masking';
import { findTraces } from '../dom/traces';
import { assumedGesture } from './gestures';
import type { Watchers } from './watchers';

function adoptField({ journal, drafts }: Watchers, field: Field, entry: EarlierEntry): void {
  const { by, before, text, keys, failures } = entry;
  const found = drafts.touch(field);
  if (!found) return;
  const isChoice = found.kind === 'choice';
  const isUnread = isChoice && !isControl(field) && by !== 'earlier-agent';
  // The page has emptied the field since, which the draft finds when it next looks.
  const wasEmptied = text && !isChoice && draftOf(found.field)?.text.trim() === '';
  const known = { keys, ...(!isUnread && { before }), ...(wasEmptied && { written: text, seen: text, text }) };
  journal.send({ type: 'changed', change: found.id, at: Date.now(), isByGesture: false });
  journal.send({ type: 'field-assumed', change: found.id, known, failures });
}

function adoptEntry(watchers: Watchers, field: Field | undefined, entry: EarlierEntry): void {
  const { by, text, keys } = entry;
  if (field && kindOf(field)) adoptField(watchers, field, entry);
  else if (text && (!field || by === 'earlier-agent'))
    watchers.journal.send({ type: 'record-adopted', record: recordOfLostField(text, Date.now()) });
  else if (field) {
    // Whether the page answered these is not known, so they all count.
    const tally = { ...NO_TALLY, ...(by === 'key' ? { presses: keys.length || 1 } : { changes: 1 }) };
    watchers.moves.addEarlier(by === 'paste' ? 'paste' : 'moves', field, tally, keys);
  }
}

function adopt(watchers: Watchers, field: Field | undefined, input: EarlierInput): unknown {
  const { journal, drafts, moves, files } = watchers;
  switch (input.type) {
    case 'entered':
      return adoptEntry(watchers, field, input);
    case 'record':
      return journal.send({ type: 'record-adopted', record: input.record });
    case 'judged':
      return field && drafts.touch(field);
    case 'moves':
      return moves.addEarlier('moves', document.documentElement, input.tally);
    case 'files':
      return files.hold(input.names, field);
    case 'masked':
      return field && noteMasked(field);
    case 'request':
      return journal.send({ type: 'request-resumed', request: input.request });
    case 'wrote':
      return journal.send({ type: 'wrote-earlier' });
  }
}

function adoptTraces(watchers: Watchers, wasCounted: boolean): void {
  const { drafts, files, moves } = watchers;
  for (const { field, before } of findTraces()) {
    if (field.files) files.hold(fileNames(field.files), field);
    // Unless an earlier agent counted them, there may have been any number of moves on a canvas.
    else if (field.localName === 'canvas')
      moves.addEarlier('moves', field, { ...NO_TALLY, changes: wasCounted ? 0 : FULL_STAKE });
    else if (!drafts.of(field))
      adoptField(watchers, field, { type: 'entered', by: 'key', before, text: null, keys: '' });
  }
}

/** Takes on what the hooks or an earlier agent noted. If neither watched from the start, it goes by traces. */
export function takeOverEarlierInput(watchers: Watchers, hasMissedInput: boolean): void {
  let wasCounted = false;
  const onInput = quietly((event: CustomEvent) => {
    const input = inCurrentForm(event.detail, Date.now());
    wasCounted ||= input.type === 'moves' && input.isAll;
    adopt(watchers, fieldOf(event), input);
  });
  if (hasMissedInput) {
    watchers.begin(assumedGesture({ kind: 'press', at: Date.now() - ANSWER_MS }));
    addListener(window, EARLIER_INPUT, onInput);
  }
  const isComplete = ask('replay');
  removeListener(window, EARLIER_INPUT, onInput);
  if (!hasMissedInput) return;
  if (!isComplete) adoptTraces(watchers, wasCounted);
  const focused = document.activeElement as Field | null;
  if (focused?.isContentEditable) watchers.drafts.touch(focused);
}
