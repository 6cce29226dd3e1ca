import { expect, test } from 'vitest';
import { enteredText, firstState, isAsBefore, nextState } from '../../src/agent/state/draft-state';

const key = (text) => ({ type: 'key', text, erases: false });
const backspace = { type: 'key', text: '', erases: true };
const input = (content) => ({ type: 'input', content, text: content });
const look = (content, facts) => ({
  type: 'look',
  look: {
    content,
    text: content,
    lastGesture: 'elsewhere',
    isAnswer: true,
    mayBeDrawing: false,
    mayForwardKeys: true,
    showsDocuments: false,
    ...facts,
  },
});
const typed = (content) => [key(content), input(content)];
const run = (before, events, isOpaque = false) => events.reduce(nextState, firstState(before, before, isOpaque));

// What happens, the field's first content, and the events. Then the phase, the text, and whether it is as before.
test.each([
  ['nothing', 'old', [look('old')], 'read', 'old', true],
  ['a key that is not drawn yet', '', [key('a'), look('', { mayBeDrawing: true })], 'typed', '', false],
  ['a key in a plain field', '', typed('a'), 'read', 'a', false],
  ['a key that is erased', '', [...typed('a'), backspace, input('')], 'read', '', true],
  ['an edit in a rich editor', 'old', [key('a'), input()], 'edited', 'old', false],
  ['the same, once looked at', 'old', [key('a'), input(), look('olda')], 'read', 'olda', false],
  ['keys that an editor hands on', '', [key('a'), look(''), key('b'), key('c'), backspace], 'in-model', 'ab', false],
  ['a key that the field refuses', '', [key('a'), look('', { mayForwardKeys: false })], 'read', '', true],
  ['Backspace in an empty field', '', [backspace, look('')], 'read', '', true],
  ['a field emptied at each key', '', [...typed('a'), look('', { lastGesture: 'typed' })], 'in-model', 'a', false],
  ['text that the page takes', '', [...typed('a'), look('')], 'taken', 'a', false],
  ['anything after that', '', [...typed('a'), look(''), ...typed('b'), look('b')], 'taken', 'a', false],
  ['content that the page puts back', 'old', [...typed('new'), look('old')], 'taken', 'new', false],
  ['a form that is reset', 'old', [...typed('new'), look('old', { lastGesture: 'erased' })], 'read', 'old', true],
  ["a toolbar's change", 'old', [look('old bold')], 'read', 'old bold', false],
  ['a redraw long after', 'old', [look('lower part', { isAnswer: false })], 'read', 'old', true],
  ['another document', 'one two', [look('three four', { showsDocuments: true })], 'taken', 'one two', true],
])('%s', (_, before, events, phase, text, asBefore) => {
  const state = run(before, events);
  expect([state.phase, enteredText(state), isAsBefore(state)]).toEqual([phase, text, asBefore]);
});

test('only a change that the page made for the user is a rewrite', () => {
  const events = [...typed('a'), look('a'), look('A'), look('a later', { isAnswer: false })];
  expect(run('', events).rewrites).toBe(1);
});

test('an editor out of sight is known by its keys alone, of which the latest are kept', () => {
  const state = run('', [key('x'.repeat(300_000)), input('y'), key('z')], true);
  expect([enteredText(state).length, enteredText(state).slice(-2)]).toEqual([100_002, 'xz']);
});
