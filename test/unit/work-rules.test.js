import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ruleFor } from '../../src/agent/rules/change-rules';
import { isOnlyFigures, secrecyOf } from '../../src/agent/rules/secrets';
import { writeOf } from '../../src/agent/rules/sending';
import { judge } from '../../src/agent/rules/verdict';
import { BLANK_RECORD } from '../../src/agent/state/describe-change';
import { NO_TALLY, stakeOfTally, WORK_RULES } from '../../src/graph/work-rules';
import { HOUR, MINUTE } from '../../src/time/clock';

const transfer = (fields) => ({
  method: 'POST',
  url: 'https://app.test/x?q=1',
  contentType: 'application/json',
  isOwnSite: true,
  isRoutine: false,
  startedAt: 200,
  endedAt: 300,
  outcome: 'succeeded',
  causedAt: 150,
  ...fields,
});
const action = (fields) => ({
  at: 0,
  by: 'button',
  button: 'Save',
  reach: 'near',
  isNext: true,
  removedChange: false,
  buttonLeft: false,
  outcome: 'same',
  write: 'none',
  targets: [],
  ...fields,
});
const change = (kind, facts) => ({
  kind,
  formWaits: false,
  inDialog: false,
  isAlone: true,
  role: 'none',
  presence: 'shown',
  isUndone: false,
  actions: [],
  ...facts,
});
const FORM = { formWaits: true, isAlone: false };
const ONE = { tally: { ...NO_TALLY, changes: 1 } };
const after = (fields) => ({ actions: [action(fields)] });
const wrote = (fields) => after({ write: 'succeeded', ...fields });
const cleared = (fields) => ({ presence: 'emptied', ...wrote({ removedChange: true, ...fields }) });
const left = (fields) => ({ presence: 'emptied', ...after({ removedChange: true, ...fields }) });
const put = (write = 'succeeded') => after({ by: 'page', reach: 'far', write });

test.each([
  ['typed', 'text', {}, 'unsent-text'],
  ['typed and erased', 'text', { isUndone: true }, 'undone'],
  ['typed in a form', 'line', FORM, 'form-waiting'],
  ['typed in a declared search', 'line', { role: 'search' }, 'searched'],
  ['a search field in a form that waits', 'line', { ...FORM, role: 'search' }, 'form-waiting'],
  ['a search field whose save failed', 'line', { role: 'search', ...wrote({ write: 'failed' }) }, 'save-failed'],
  ['in the address', 'line', { inAddress: true }, 'in-address'],
  ['in the address, in a form that waits', 'line', { ...FORM, inAddress: true }, 'form-waiting'],
  ['in the address, once submitted', 'line', { ...FORM, inAddress: true, ...after({ reach: 'submit' }) }, 'in-address'],
  ['in the address, and its save failed', 'line', { inAddress: true, ...put('failed') }, 'save-failed'],
  ['put', 'text', put(), 'maybe-saved'],
  ['put, in a form that waits', 'text', { ...FORM, ...put() }, 'form-waiting'],
  ['put where the page polls', 'text', put('routine'), 'unsent-text'],
  ['put, but refused', 'text', put('failed'), 'save-failed'],
  ['put, and still on its way', 'text', put('pending'), 'unsent-text'],
  ['posted by a button, and still there', 'text', wrote(), 'maybe-saved'],
  ['posted after a new line', 'text', wrote({ by: 'enter' }), 'unsent-text'],
  ['posted after a press on no button', 'text', wrote({ by: 'other' }), 'unsent-text'],
  ['posted by a side button of its form', 'text', { ...FORM, ...wrote({ reach: 'group' }) }, 'form-waiting'],
  ['posted and cleared by a side button', 'line', { ...FORM, ...cleared({ reach: 'group' }) }, 'form-waiting'],
  ['posted, and answered with an error', 'line', cleared({ outcome: 'error' }), 'save-failed'],
  ['posted and cleared by its button', 'text', cleared(), 'sent'],
  ['posted and cleared by its form', 'line', { ...FORM, ...cleared({ reach: 'submit' }) }, 'sent'],
  ['posted and cleared by a button far off', 'text', cleared({ reach: 'far' }), 'maybe-saved'],
  ['posted where the page posts all the time', 'text', cleared({ write: 'routine' }), 'maybe-saved'],
  ['posted, before a next step', 'line', cleared({ outcome: 'next-step' }), 'maybe-saved'],
  ['cleared by the button of a later field', 'text', cleared({ isNext: false }), 'unsent-text'],
  ['cleared after a socket was written to', 'line', left({ by: 'enter', write: 'socket' }), 'maybe-saved'],
  ['cancelled', 'line', left({ buttonLeft: true }), 'dismissed'],
  ['on an earlier step', 'line', left({ buttonLeft: true, outcome: 'next-step' }), 'unsent-text'],
  ['turned into a preview', 'text', { ...left({ buttonLeft: true }), isDrawnByPage: true }, 'unsent-text'],
  ['folded away', 'text', { ...left({ buttonLeft: true }), presence: 'hidden' }, 'unsent-text'],
  ['filtering the page', 'line', { isAnswered: true }, 'unproven'],
  ['changing a form as it is typed', 'line', { ...FORM, isAnswered: true }, 'form-waiting'],
  ['a few words, unfinished', 'line', { words: 2 }, 'unsent-text'],
  ['a few words and Enter', 'line', { words: 2, ...after({ by: 'enter' }) }, 'few-words'],
  ['a few words and Escape', 'text', { words: 6, ...after({ by: 'escape' }) }, 'few-words'],
  ['a few words and a button far off', 'text', { words: 2, ...after({ reach: 'far' }) }, 'unsent-text'],
  ['a few words in a form that waits', 'line', { ...FORM, words: 2, ...after({ by: 'enter' }) }, 'form-waiting'],
  ['a few words whose sending failed', 'line', { words: 2, ...left({ write: 'failed' }) }, 'save-failed'],
  ['more words and Enter', 'line', { words: 7, ...after({ by: 'enter' }) }, 'unsent-text'],
  ['ticked', 'choice', ONE, 'counted'],
  ['ticked and put', 'choice', { ...ONE, ...put() }, 'counted'],
  ['ticked in a form, and put', 'choice', { ...FORM, ...put() }, 'form-waiting'],
  ['ticked on an earlier step of a form', 'choice', left({ outcome: 'next-step' }), 'form-waiting'],
  ['ticked before Next', 'choice', { ...ONE, ...left({ reach: 'group', outcome: 'next-step' }) }, 'unproven'],
  ['ticked in a row', 'choice', { ...FORM, isUnsure: true }, 'unproven'],
  ['ticked, and its request failed', 'choice', { ...ONE, ...wrote({ by: 'itself', write: 'failed' }) }, 'save-failed'],
  ["a player's seek bar", 'choice', { ...ONE, role: 'view' }, 'only-read'],
  ['chosen', 'file', {}, 'unsent-file'],
  ['uploaded', 'file', put(), 'maybe-saved'],
  ['uploaded, in a form', 'file', { ...FORM, ...put() }, 'form-waiting'],
  ['changed by a press inside', 'form', FORM, 'form-waiting'],
  ['filled with a record', 'form', { ...FORM, isUnsure: true }, 'unproven'],
  ['dragged', 'moves', ONE, 'counted'],
  ['dragged in a form', 'moves', { ...ONE, ...FORM }, 'unproven'],
  ['dragged, and the save failed', 'moves', { ...ONE, ...wrote({ write: 'failed' }) }, 'save-failed'],
  ['pressed, and a request failed', 'moves', { ...ONE, isOnlyPresses: true, ...put('failed') }, 'counted'],
  ['pressed, and a write was lost', 'moves', { ...ONE, isOnlyPresses: true, hasLostWrite: true }, 'write-lost'],
  ['letters that the page draws', 'moves', { ...ONE, isDrawnByPage: true }, 'unsent-text'],
  ['pasted', 'paste', {}, 'unproven'],
  ['removed with its text', 'frame', left(), 'dismissed'],
])('%s (%s)', (_, kind, facts, rule) => {
  expect(ruleFor(change(kind, facts))).toBe(rule);
});

test.each([
  [[], 'none'],
  [[{}, { isRoutine: true }], 'succeeded'],
  [[{ isRoutine: true }], 'routine'],
  [[{}, { outcome: 'pending' }], 'pending'],
  [[{ outcome: 'pending' }, { outcome: 'redirected' }], 'failed'],
])('the writes %j amount to %s', (writes, sum) => {
  expect(writeOf(writes.map(transfer))).toBe(sum);
});

describe('for any facts', () => {
  const oneOf = (...values) => fc.constantFrom(...values);
  const flags = (...names) => Object.fromEntries(names.map((name) => [name, fc.boolean()]));
  const ACTION = {
    at: fc.nat(3),
    button: oneOf('Save', 'Like'),
    targets: fc.subarray(['POST /save', 'PUT /presence']),
    by: oneOf('itself', 'button', 'enter', 'shortcut', 'escape', 'page', 'other'),
    reach: oneOf('submit', 'group', 'near', 'far'),
    outcome: oneOf('same', 'next-step', 'error'),
    write: oneOf('none', 'socket', 'pending', 'routine', 'succeeded', 'failed'),
    ...flags('isNext', 'removedChange', 'buttonLeft'),
  };
  const CHANGE = {
    kind: oneOf('line', 'text', 'choice', 'file', 'recording', 'form', 'frame', 'moves', 'paste'),
    role: oneOf('search', 'view', 'none'),
    presence: oneOf('shown', 'hidden', 'emptied', 'removed'),
    actions: fc.array(fc.record(ACTION), { maxLength: 3 }),
    tally: fc.option(fc.constant(ONE.tally), { nil: undefined }),
    words: fc.option(fc.nat(12), { nil: undefined }),
    ...flags('formWaits', 'inDialog', 'isAlone', 'isUndone', 'isPassword'),
    ...flags('isDrawnByPage', 'inAddress', 'isAnswered', 'isUnsure', 'isOnlyPresses', 'hasLostWrite'),
  };
  const verdictOf = (facts) => WORK_RULES[ruleFor(facts)];
  const isReal = ({ isUndone, role }) => !isUndone && role !== 'view';
  const did = ({ actions }, fields) =>
    actions.some((action) => Object.entries(fields).every(([name, value]) => action[name] === value));
  const counterexample = (holds) =>
    fc.check(fc.property(fc.record(CHANGE), holds), { seed: 1, numRuns: 20_000 }).counterexample;

  test('these tests generate every fact that there is', () => {
    const source = readFileSync('src/agent/rules/observations.ts', 'utf8');
    const factsOf = (name) =>
      source
        .split(`interface ${name} {`)[1]
        .split('\n}')[0]
        .match(/(?<=^ {2})\w+/gm);
    expect(factsOf('Action').sort()).toEqual(Object.keys(ACTION).sort());
    expect(factsOf('Change').sort()).toEqual(Object.keys(CHANGE).sort());
  });

  test('only a write that succeeded, a declared search or the address frees a change', () => {
    const hasProof = (facts) => did(facts, { write: 'succeeded' }) || facts.role === 'search' || facts.inAddress;
    expect(counterexample((facts) => !isReal(facts) || hasProof(facts) || verdictOf(facts) !== 'nothing')).toBeNull();
  });

  test('nothing frees a change in a form that waits and was not submitted', () => {
    const isWaiting = (facts) => isReal(facts) && facts.formWaits && !did(facts, { reach: 'submit' });
    expect(counterexample((facts) => !isWaiting(facts) || verdictOf(facts) !== 'nothing')).toBeNull();
  });

  test('only its own command, or the same save again, lifts a failure', () => {
    const failure = action({ at: 1, write: 'failed', targets: ['POST /save'] });
    const failing = (facts) => ({ ...facts, tally: undefined, actions: [failure, ...facts.actions] });
    const mayLift = ({ at, write, reach, removedChange, targets }) =>
      at > failure.at &&
      /succeeded|routine/.test(write) &&
      (reach === 'submit' || removedChange || targets.includes('POST /save'));
    const holds = (facts) => !isReal(facts) || facts.actions.some(mayLift) || verdictOf(failing(facts)) === 'work';
    expect(counterexample(holds)).toBeNull();
  });

  test('nothing that the page does by itself lowers a form that waits', () => {
    const isLeftAlone = ({ kind, formWaits, isUnsure, actions }) =>
      /line|text|choice|file/.test(kind) &&
      formWaits &&
      !isUnsure &&
      actions.every(({ by, reach }) => by === 'page' && reach !== 'submit');
    expect(counterexample((facts) => !isReal(facts) || !isLeftAlone(facts) || verdictOf(facts) === 'work')).toBeNull();
  });

  test('a move or a choice outside a form is work only if a save failed', () => {
    const isCounted = ({ tally, formWaits, isDrawnByPage }) => tally && !formWaits && !isDrawnByPage;
    const isWork = (facts) => verdictOf(facts) === 'work' && ruleFor(facts) !== 'save-failed';
    expect(counterexample((facts) => !(isCounted(facts) && isWork(facts)))).toBeNull();
  });
});

const record = (rule, fields) => ({ ...BLANK_RECORD, rule, label: 'Field', ...fields });
const judged = (...records) => judge({ now: 0, records, transfers: [], hasNet: true });

test('the gravest change decides, work names its field, and the rest is added up', () => {
  const moves = record('counted', { tally: { ...NO_TALLY, changes: 2, presses: 99 } });
  expect(judged(record('sent'), record('unsent-text'), record('unproven'), record('counted', ONE), moves)).toEqual({
    details: { 'unsaved-input': 'Field', 'maybe-unsaved': '' },
    rule: 'unsent-text',
    unheld: [],
    tally: { ...NO_TALLY, changes: 3, presses: 14 },
  });
});

test('many short entries add up to work', () => {
  const entries = (count) => Array(count).fill(record('few-words', { words: 2 }));
  expect([judged(...entries(3)).rule, judged(...entries(4)).rule]).toEqual(['few-words', 'unsent-text']);
});

test.each([
  [{ presses: 2, heardPresses: 1 }, 1],
  [{ presses: 1, heardPresses: 1 }, 0],
  [{ heardChanges: 1 }, 1],
  [{ changes: 3, heardChanges: 2, heardPresses: 4 }, 5],
  [{ changes: 12, heardChanges: 2 }, 12],
])('the tally %j is a stake of %i', (counts, stake) => {
  expect(stakeOfTally({ ...NO_TALLY, ...counts })).toBe(stake);
});

test.each([
  [{ method: 'GET' }, 29 * MINUTE, { download: 'GET app.test/x' }],
  [{ method: 'GET' }, 31 * MINUTE, {}],
  [{ method: 'GET', causedAt: null }, MINUTE, {}],
  [{}, 59 * MINUTE, { upload: 'POST app.test/x' }],
  [{}, 61 * MINUTE, {}],
  [{ contentType: 'multipart/form-data' }, 11 * HOUR, { upload: 'POST app.test/x' }],
  [{ endedAt: 300 }, MINUTE, {}],
])('a request with %j, after %i ms', (fields, now, work) => {
  expect(judge({ now, records: [], transfers: [transfer({ endedAt: null, ...fields })] }).details).toEqual(work);
});

test.each([
  [{ wasMasked: true }, 'password'],
  [{ names: ['Describe your password problem'], isOneLine: false }, 'other'],
  [{ autocomplete: 'billing cc-name' }, 'other'],
  ...[
    'user_otp',
    'Verification code',
    'recoveryCode',
    'Enter the security code from your app',
    'Backup codes',
    'Enter the code we sent you',
    '6-digit code',
    'Security answer',
    'Recovery phrase',
    'Bestätigungscode',
    'Código de verificación',
    'Code de récupération',
    '確認コード',
    '验证码',
  ].map((name) => [{ names: ['field', name] }, 'password']),
  ...['apiToken', 'Secret key:', 'IBAN'].map((name) => [{ names: [name] }, 'other']),
  ...[
    'shipping notes',
    'Gift card message',
    'Note to the secretary',
    'Token of thanks',
    'cc',
    'Postcode',
    'Describe the security incident in your own words',
    'Key findings of the security review',
    '代码安全审查意见',
    'Source code',
    'Security notes',
    'Author key words',
  ].map((name) => [{ names: [name] }, 'none']),
])('a field with %j is a secret: %s', (hints, secrecy) => {
  expect(secrecyOf({ autocomplete: '', names: [], wasMasked: false, isOneLine: true, ...hints })).toBe(secrecy);
});

test('figures are digits and punctuation, in any script', () => {
  expect(['4111 1111', '٤١١١ ۱۲۳ １２３-४५६', 'Flat 4'].map(isOnlyFigures)).toEqual([true, true, false]);
});

test('the fields that the net would not hold whole are named, unless they are safe', () => {
  const text = (label, length) => record('unsent-text', { typed: [{ label, text: 'x'.repeat(length) }] });
  const records = [
    record('sent', { unheld: ['Code'] }),
    record('unsent-text', { unheld: ['Amount'] }),
    text('Note', 9),
  ];
  expect(judged(...records).unheld).toEqual(['Amount']);
  expect(judged(...records, text('Novel', 200_000)).unheld).toEqual(['Amount', 'Novel']);
  expect(judge({ now: 0, records, transfers: [], hasNet: false }).unheld).toEqual(['Amount', 'Note']);
});
