import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ruleFor } from '../../src/agent/rules/change-rules';
import { mayBeSecret } from '../../src/agent/rules/secrets';
import { judge } from '../../src/agent/rules/verdict';
import { WORK_RULES } from '../../src/graph/work-rules';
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
const action = ({ outcome, ...fields } = {}) => ({
  by: 'button',
  reach: 'near',
  isNext: true,
  transfers: [],
  outcome: outcome === null ? null : { newFields: 0, newButtons: 0, goneButtons: 0, ...outcome },
  ...fields,
});
const change = (kind, { place, ...facts } = {}) => ({
  kind,
  label: 'Field',
  presence: 'shown',
  actions: [],
  lastStore: null,
  lastUpload: null,
  length: 9,
  startedEmpty: true,
  place: { form: 'none', role: 'none', isAlone: true, ...place },
  ...facts,
});
const FORM = { place: { form: 'other', showsSubmit: true, isAlone: false } };
const wrote = (fields, request) => ({ actions: [action({ transfers: [transfer(request)], ...fields })] });
const cleared = (fields, request) => ({ presence: 'gone', ...wrote({ tookIt: true, ...fields }, request) });
const left = (fields) => ({ presence: 'gone', actions: [action({ tookIt: true, ...fields })] });
const put = (fields) => ({ lastStore: transfer({ method: 'PUT', ...fields }) });

test.each([
  ['typed', 'text', {}, 'unsent-text'],
  ['typed and erased', 'text', { isUndone: true }, 'undone'],
  ['typed in a form', 'line', FORM, 'form-waiting'],
  ['typed in a declared search', 'line', { place: { role: 'search' } }, 'searched'],
  ['in the address', 'line', { inAddress: true }, 'in-address'],
  ['a digit that left, and is in the address', 'line', { ...left(), inAddress: true, length: 1 }, 'went-nowhere'],
  ['put', 'text', { ...FORM, ...put() }, 'maybe-saved'],
  ['put, but refused', 'text', put({ outcome: 'failed' }), 'save-failed'],
  ['put, but redirected', 'text', put({ outcome: 'redirected' }), 'save-failed'],
  ['put, and still on its way', 'text', put({ outcome: 'pending' }), 'unsent-text'],
  ['posted by a button, and still there', 'text', wrote(), 'maybe-saved'],
  ['posted to another site', 'text', cleared({}, { isOwnSite: false }), 'went-nowhere'],
  ['posted after a new line', 'text', wrote({ by: 'enter' }), 'unsent-text'],
  ['posted after a press on no button', 'text', wrote({ by: 'other' }), 'unsent-text'],
  ['posted by a side button of its form', 'text', { ...FORM, ...wrote({ reach: 'group' }) }, 'form-waiting'],
  ['posted and cleared by a side button', 'line', { ...FORM, ...cleared({ reach: 'group' }) }, 'form-waiting'],
  ['posted, and answered with an error', 'line', cleared({ outcome: { hasNewError: true } }), 'save-failed'],
  ['posted and cleared by its button', 'text', cleared(), 'sent'],
  ['posted and cleared by its form', 'line', { ...FORM, ...cleared({ reach: 'submit', isNext: false }) }, 'sent'],
  ['posted and cleared by a button far off', 'text', cleared({ reach: 'far' }), 'maybe-saved'],
  ['posted where the page posts all the time', 'text', cleared({}, { isRoutine: true }), 'maybe-saved'],
  ['posted, before new fields', 'line', cleared({ outcome: { newFields: 1 } }), 'maybe-saved'],
  ['posted, before other buttons', 'line', cleared({ outcome: { newButtons: 1, goneButtons: 1 } }), 'maybe-saved'],
  ['posted, with nothing known of what followed', 'line', cleared({ outcome: null }), 'maybe-saved'],
  ['cleared by the button of a later field', 'text', cleared({ isNext: false }), 'went-nowhere'],
  ['cleared after a socket was written to', 'line', left({ by: 'enter', usedSocket: true }), 'maybe-saved'],
  ['cancelled', 'line', left({ buttonLeft: true }), 'dismissed'],
  ['on an earlier step', 'line', left({ buttonLeft: true, outcome: { newFields: 1 } }), 'went-nowhere'],
  ['turned into a preview', 'text', { ...left({ buttonLeft: true }), isEchoed: true }, 'went-nowhere'],
  ['folded away', 'text', { ...left({ buttonLeft: true }), presence: 'hidden' }, 'unsent-text'],
  ['filtering the page', 'line', { reactions: 3 }, 'filter'],
  ['changing a form as it is typed', 'line', { ...FORM, reactions: 3 }, 'form-waiting'],
  ['stored, and still in its field', 'text', { wasStored: true }, 'unsent-text'],
  ['stored, on an earlier step', 'line', { ...left(), wasStored: true }, 'stored'],
  ['ticked', 'choice', {}, 'choice'],
  ['ticked in a form, and put', 'choice', { ...FORM, ...put() }, 'form-waiting'],
  ['ticked in a row', 'choice', { place: { ...FORM.place, leadsRow: true } }, 'row-tick'],
  ['ticked, and its request failed', 'choice', wrote({ by: 'itself' }, { outcome: 'failed' }), 'save-failed'],
  ['chosen', 'file', {}, 'unsent-file'],
  ['uploaded', 'file', { lastUpload: transfer() }, 'maybe-saved'],
  ['uploaded, in a form', 'file', { ...FORM, lastUpload: transfer() }, 'form-waiting'],
  ['downloaded', 'recording', { wasDownloaded: true }, 'stored'],
  ['changed by a press inside', 'form', { ...FORM, wasPressedInside: true }, 'form-waiting'],
  ['filled with a record', 'form', { ...FORM, visibleDifferences: 20 }, 'form-touched'],
  ['in a form', 'drag', FORM, 'drag'],
  ['removed with its text', 'frame', left(), 'dismissed'],
])('%s (%s)', (_, kind, facts, rule) => {
  expect(ruleFor(change(kind, facts))).toBe(rule);
});

test('no guess frees a change: only a write to the own site that succeeded can', () => {
  const oneOf = (...values) => fc.constantFrom(...values);
  const flags = (...names) => Object.fromEntries(names.map((name) => [name, fc.boolean()]));
  const failing = fc.record({ outcome: oneOf('pending', 'failed', 'redirected') });
  const request = fc.oneof(failing, fc.constant({ isOwnSite: false }), fc.constant({ method: 'GET' })).map(transfer);
  const actions = fc.record({
    by: oneOf('itself', 'button', 'enter', 'shortcut', 'escape', 'other'),
    reach: oneOf('submit', 'group', 'near', 'far'),
    transfers: fc.array(request, { maxLength: 2 }),
    ...flags('isNext', 'tookIt', 'buttonLeft', 'usedSocket'),
  });
  const facts = fc.record({
    presence: oneOf('shown', 'hidden', 'gone'),
    place: fc.record({
      form: oneOf('none', 'get', 'other'),
      ...flags('showsSubmit', 'inDialog', 'isAlone', 'leadsRow'),
    }),
    actions: fc.array(actions.map(action), { maxLength: 3 }),
    reactions: fc.nat(5),
    lastStore: oneOf(null, transfer({ method: 'PUT' })),
    ...flags('isSecret', 'wasStored', 'wasDownloaded', 'wasReverted', 'isEchoed'),
  });
  const kinds = oneOf(
    'line',
    'amount',
    'text',
    'choice',
    'file',
    'recording',
    'form',
    'drag',
    'canvas',
    'paste',
    'key',
  );
  const isKept = (kind, known) => WORK_RULES[ruleFor(change(kind, known))] !== 'nothing';
  expect(fc.check(fc.property(kinds, facts, isKept), { seed: 1, numRuns: 5000 }).counterexample).toBeNull();
});

test('the gravest change decides, and work names its field', () => {
  const changes = [change('text', cleared()), change('text'), change('drag')];
  expect(judge({ now: 0, changes, transfers: [] })).toEqual({
    details: { 'unsaved-input': 'Field', 'maybe-unsaved': '' },
    rule: 'unsent-text',
  });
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
  expect(judge({ now, changes: [], transfers: [transfer({ endedAt: null, ...fields })] }).details).toEqual(work);
});

test.each([
  [{ wasMasked: true }, 'text', true],
  [{ autocomplete: 'billing cc-name' }, 'Ada', true],
  [{ names: ['user_otp'] }, 'X7K', true],
  [{ names: ['apiToken'] }, 'X7K', true],
  [{ names: ['', 'Secret key:'] }, 'X7K', true],
  [{ names: ['Nummer'] }, '4111 1111 1111 1111', true],
  [{}, '٤١١١ ۱۲۳ １２３-४५६', true],
  [{ names: ['shipping notes'] }, 'Ring twice', false],
  [{ names: ['Gift card message'] }, 'Many happy returns', false],
  [{ names: ['Note to the secretary', 'Token of thanks', 'cc'] }, 'Thank you', false],
])('a field with %j and %s may be secret: %s', (hints, text, isSecret) => {
  expect(mayBeSecret({ autocomplete: '', names: [], wasMasked: false, ...hints }, text)).toBe(isSecret);
});
