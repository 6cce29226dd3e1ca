import { describe, expect, test } from 'vitest';
import { mayBeSecret } from '../../src/agent/rules/secrets';
import { holdsChange, holdsRun, holdsText, readingsOf } from '../../src/agent/rules/text-match';
import { judge, ruleForEdit, ruleForFile } from '../../src/agent/rules/verdict';
import { HOUR, MINUTE } from '../../src/time/clock';

const transfer = ({ payload, ...fields } = {}) => ({
  via: 'request',
  method: 'POST',
  url: 'https://app.test/x?q=1',
  isSameSite: true,
  startedAt: 200,
  endedAt: 300,
  succeeded: true,
  causedAt: 150,
  ...fields,
  payload: { fileNames: [], isOpaque: false, isBinary: false, bytes: 10, ...payload },
});
const command = (button, fields) => ({ button, submitted: false, wording: '', ...fields });
const sent = (fields, by = null, more = {}) => ({
  carriers: [{ transfer: transfer(fields), command: by, mentions: true, ...more }],
});
const left = (after, fields) => ({ isHeld: false, departure: { after, command: null, ...fields } });
const edit = (kind, facts) => ({
  kind,
  label: 'Field',
  editedAt: 100,
  changed: true,
  length: 9,
  isHeld: true,
  startedEmpty: true,
  carriers: [],
  departure: null,
  place: {},
  ...facts,
  reaction: { changes: 0, rows: 0, hiddenRows: 0, ...facts.reaction },
});
const FORM = { place: { inForm: true, awaitsButton: true, hasSubmit: true } };
const ALONE = { place: { isAlone: true } };
const cancel = (fields) => left('button', { command: command('own'), buttonLeft: true, ...fields });

test.each([
  ['typed', 'area', {}, 'unsaved'],
  ['typed and erased', 'area', { changed: false }, 'unchanged'],
  ['put', 'rich', { ...FORM, ...sent({ method: 'PUT' }) }, 'saved'],
  ['put, but refused', 'rich', sent({ method: 'PUT', succeeded: false }), 'unsaved'],
  ['put before the last change', 'rich', sent({ method: 'PUT', startedAt: 50 }), 'unsaved'],
  ['posted by itself', 'model', sent(), 'saved'],
  ['posted by itself to another site', 'area', sent({ isSameSite: false }), 'unsaved'],
  ['posted by itself while a button waits', 'area', { ...FORM, ...sent() }, 'unsaved'],
  ['posted by itself, and drawn again', 'area', { ...sent(), isShown: true }, 'unsaved'],
  ['posted to a spelling checker', 'area', sent({ url: 'https://app.test/spellCheck' }), 'unsaved'],
  ['posted by its button', 'area', { ...FORM, ...sent({}, command('own')) }, 'saved'],
  ['posted by a side button', 'area', { ...FORM, ...sent({}, command('side')) }, 'unsaved'],
  ['posted for a preview', 'area', { ...sent({}, command('own')), isShown: true }, 'unsaved'],
  ['posted, and answered with an error', 'line', { ...sent({}, command('only')), rejected: true }, 'unsaved'],
  ['sent on a socket', 'line', { ...sent({ via: 'socket', method: '' }, command('key')), ...left('enter') }, 'saved'],
  ['stored', 'area', { inStorage: true }, 'stored'],
  ['backed up while its form waits', 'area', { ...FORM, inStorage: true }, 'unsaved'],
  ['sent unreadably, and now shown', 'rich', { ...cancel({ sentUnreadable: true }), isShown: true }, 'published'],
  ['in a search field', 'line', { place: { isSearch: true } }, 'search'],
  ['in the address', 'line', { inAddress: true }, 'in-address'],
  ['looked up', 'line', { ...ALONE, ...sent({ method: 'GET' }) }, 'looked-up'],
  ['looked up within a form', 'line', { ...FORM, ...sent({ method: 'GET' }) }, 'unsaved'],
  ['filtering', 'line', { ...ALONE, reaction: { changes: 2 } }, 'filter'],
  ['changing the page from within a form', 'line', { ...FORM, reaction: { changes: 9 } }, 'unsaved'],
  ['a password that has gone', 'line', { isSecret: true, ...left('button') }, 'spent-secret'],
  ['cancelled', 'line', cancel(), 'dismissed'],
  ['escaped', 'area', left('escape'), 'dismissed'],
  ['an earlier step', 'line', cancel({ nextStep: true }), 'went-nowhere'],
  ['moved into a list', 'line', { ...cancel(), isShown: true }, 'went-nowhere'],
  ['closed by a failed send', 'line', cancel({ sendFailed: true }), 'went-nowhere'],
  ['closed by a submit', 'line', cancel({ command: command('own', { submitted: true }) }), 'went-nowhere'],
  ['closed by a word that keeps', 'line', cancel({ command: command('own', { wording: 'Next' }) }), 'went-nowhere'],
  [
    'emptied under a word that cannot free',
    'line',
    left('button', { command: command('own', { wording: 'Cancel' }) }),
    'went-nowhere',
  ],
  ['folded away', 'area', { ...cancel(), isHeld: true }, 'unsaved'],
  ['ticked', 'choice', {}, 'unsaved'],
  ['a row', 'choice', { place: { ...FORM.place, isRowTick: true } }, 'row-tick'],
  ['a menu', 'choice', { place: { isViewControl: true } }, 'view-control'],
  ['a sort order', 'choice', { reaction: { changedAddress: true } }, 'took-effect'],
  ['in a form that redraws itself', 'choice', { ...FORM, reaction: { changes: 20, stored: true } }, 'unsaved'],
  ['saved by its form', 'choice', { ...FORM, ...sent({}, command('own'), { mentions: false }) }, 'saved'],
  ['applied, but refused', 'choice', { ...sent({ succeeded: false }), reaction: { changes: 1 } }, 'not-sent'],
  ['in a banner that closed', 'choice', cancel(), 'dismissed'],
  ['on an earlier step', 'choice', { ...cancel({ nextStep: true }), reaction: { changes: 2 } }, 'unsaved'],
])('%s (%s)', (_, kind, facts, rule) => {
  expect(ruleForEdit(edit(kind, facts)).name).toBe(rule);
});

test.each([
  ['nothing', [], 'unsent'],
  ['its name', [{ payload: { fileNames: ['a.png'] } }], 'sent-by-name'],
  [
    'its name, then a failure',
    [{ payload: { fileNames: ['a.png'] } }, { succeeded: false, payload: { fileNames: ['a.png'] } }],
    'unsent',
  ],
  ['its size in base64', [{ payload: { bytes: 13_400 } }], 'sent-whole'],
  ['half of it', [{ payload: { isBinary: true, bytes: 5000 } }], 'unsent'],
  ['both halves', Array(2).fill({ payload: { isBinary: true, bytes: 5000 } }), 'sent-in-pieces'],
  ['a blob', [{ payload: { isOpaque: true } }], 'sent-as-blobs'],
  ['a blob to another site', [{ isSameSite: false, payload: { isOpaque: true } }], 'unsent'],
])('a file after requests with %s', (_, transfers, rule) => {
  const file = { kind: 'file', name: 'a.png', size: 10_000, batch: 1, transfers: transfers.map(transfer) };
  expect(ruleForFile(file).name).toBe(rule);
});

test.each([
  [{ method: 'GET' }, 29 * MINUTE, { download: 'GET app.test/x' }],
  [{ method: 'GET' }, 31 * MINUTE, {}],
  [{ method: 'GET', causedAt: null }, MINUTE, {}],
  [{}, 59 * MINUTE, { upload: 'POST app.test/x' }],
  [{}, 61 * MINUTE, {}],
  [{ payload: { isOpaque: true } }, 11 * HOUR, { upload: 'POST app.test/x' }],
  [{ endedAt: 300 }, MINUTE, {}],
])('a request with %j, after %i ms', (fields, now, work) => {
  expect(judge({ now, edits: [], files: [], transfers: [transfer({ endedAt: null, ...fields })] })).toEqual(work);
});

describe('finding text in a body', () => {
  const TEXT = 'Grüße & "Küsse"\n1+1';
  const html = TEXT.replace('&', '&amp;').replace('\n', '<br>\n');
  test.each([
    TEXT,
    `${new URLSearchParams({ body: TEXT })}`,
    JSON.stringify({ a: JSON.stringify({ b: TEXT }) }).replace('ü', '\\u00fc'),
    `${new URLSearchParams({ json: JSON.stringify(`<p>${html}</p>`) })}`,
  ])('%s', (body) => {
    expect([TEXT, `${TEXT}!`].map((text) => holdsText(readingsOf(body), text))).toEqual([true, false]);
  });

  test('a word inside a longer one is not there', () => expect(holdsText(['{"id":"Canada"}'], 'ada')).toBe(false));

  test("a rich editor's change is found in its own format, and an older state is not", () => {
    const saved = readingsOf(JSON.stringify([{ text: 'One two ' }, { bold: true, text: 'three' }]));
    expect(['One two three', 'One two three four'].map((text) => holdsChange(saved, 'One two', text))).toEqual([
      true,
      false,
    ]);
  });

  test("a model editor's keys are found although it closed a bracket", () => {
    expect([holdsRun(['print(total)'], ['print(tot']), holdsRun(['print()'], ['print(tot'])]).toEqual([true, false]);
  });
});

test.each([
  [{ type: 'password' }, 'text', true],
  [{ autocomplete: 'billing cc-name' }, 'Ada', true],
  [{ names: 'user_otp' }, 'X7K', true],
  [{ names: 'Nummer' }, '4111 1111 1111 1111', true],
  [{ names: 'shipping notes' }, 'Ring twice', false],
])('a field with %j and %s may be secret: %s', (hints, text, isSecret) => {
  expect(mayBeSecret({ type: 'text', autocomplete: '', names: '', isMasked: false, ...hints }, text)).toBe(isSecret);
});
