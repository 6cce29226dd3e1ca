// What an agent tells its successor after an update, and how a successor reads what earlier releases tell it.
import { FREE_PRESSES, NO_TALLY, type RuleName, sumOfTallies, type Tally, WORK_RULES } from '../../graph/work-rules';
import type { EarlierInput, RunningRequest } from '../protocol';
import { type ChangeRecord, isGone } from '../rules/observations';
import { isOnlyFigures } from '../rules/secrets';
import { standingFailures } from '../rules/sending';
import { BLANK_RECORD, describeChange, recordOf } from './describe-change';
import type { Id } from './events';
import { draftOf } from './field-state';
import type { FrameState } from './frame-state';
import type { OpenChange } from './open-change';
import { runningRequests } from './request-state';

/** With `change`, it is to be sent on that change's element. */
interface Handed {
  change?: Id;
  input: EarlierInput;
}

/** A field with work in it goes on being followed, so that it can yet be sent or undone. All else becomes a record. */
function handOverChange(change: OpenChange, state: FrameState): EarlierInput[] {
  const [record, draft] = [recordOf(change, state), draftOf(change.field)];
  const masked: EarlierInput[] = change.secrecy === 'password' && !isGone(change) ? [{ type: 'masked' }] : [];
  if (!draft || WORK_RULES[record.rule] !== 'work')
    return [...masked, { type: 'record', record: { ...record, tally: NO_TALLY } }, { type: 'judged' }];
  const { before, keys, text } = draft;
  const failures = standingFailures(describeChange(change, state));
  return [...masked, { type: 'entered', by: 'earlier-agent', before, keys, text: text || keys, failures }];
}

export function handoverOf(state: FrameState, now: number): Handed[] {
  const changed = state.changes.filter(({ changedAt }) => changedAt > 0);
  const tally = sumOfTallies(changed.map((change) => recordOf(change, state).tally));
  const general: EarlierInput[] = [
    ...runningRequests(state.requests, now).map((request) => ({ type: 'request', request }) as const),
    ...state.records.map((record) => ({ type: 'record', record }) as const),
    ...(state.hasWritten ? [{ type: 'wrote' } as const] : []),
    { type: 'moves', tally, isAll: true },
  ];
  return [
    ...general.map((input) => ({ input })),
    ...changed.flatMap((change) => handOverChange(change, state).map((input) => ({ change: change.id, input }))),
  ];
}

function recordWith(rule: RuleName, text: string, changedAt: number): ChangeRecord {
  const record = { ...BLANK_RECORD, rule, changedAt };
  if (isOnlyFigures(text)) return { ...record, withheld: text.length, unheld: [''] };
  return { ...record, typed: [{ label: '', text }], characters: text.length };
}

/** For text whose field went before the agent could see it. */
export const recordOfLostField = (text: string, now: number) => recordWith('unsent-text', text, now);

/** The one form in which releases up to 0.4.0 said everything. Their hooks stay in a page for as long as it is open. */
interface ReleasedInput {
  type?: undefined;
  before: string | null;
  text: string | null;
  keys: string;
  files: { name: string }[];
  isWork?: boolean;
  rule?: RuleName;
  presses?: number;
  isJudged?: boolean;
  tally?: Partial<Tally>;
  gesture?: 'drag' | 'canvas' | 'paste';
  wasMasked?: boolean;
  request?: RunningRequest;
}

export function inCurrentForm(input: EarlierInput | ReleasedInput, now: number): EarlierInput {
  if (input.type !== undefined) return input;
  const { before, text, keys, files, rule, presses, tally, gesture, request } = input;
  if (request) return { type: 'request', request };
  if (tally) return { type: 'moves', tally: sumOfTallies([tally]), isAll: true };
  if (presses) return { type: 'moves', tally: { ...NO_TALLY, presses: Math.min(presses, FREE_PRESSES) }, isAll: false };
  if (input.wasMasked) return { type: 'masked' };
  if (files.length > 0) return { type: 'files', names: files.map(({ name }) => name) };
  if (input.isJudged) return { type: 'judged' };
  if (rule) return { type: 'record', record: recordWith(rule, text ?? '', now) };
  const by = input.isWork ? 'earlier-agent' : gesture === 'canvas' ? 'drag' : (gesture ?? 'key');
  return { type: 'entered', by, before, text, keys };
}
