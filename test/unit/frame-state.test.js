// What holds of the agent's state after any story, and what one agent hands to the next.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { recordsOf } from '../../src/agent/state/frame-state';
import { handoverOf, inCurrentForm } from '../../src/agent/state/handover';
import { shapeOf } from '../../src/agent/state/request-state';
import { NO_SCENE, nextScene, outcomeOf } from '../../src/agent/state/scene-state';
import { NO_TALLY, WORK_RULES } from '../../src/graph/work-rules';
import { FrameStory, SCENE } from '../support/frame-story.js';

const TEXT = 'we sail at six if it is dry';
const oneOf = (...values) => fc.constantFrom(...values);

const request = (paths) =>
  fc.tuple(oneOf('GET', 'POST', 'PUT'), oneOf(...paths), fc.boolean()).map(
    ([method, path, succeeded]) =>
      (story) =>
        story.request(method, path, { succeeded }),
  );

/** What a user and a page may do around a note without touching it, or its address at `/save`. */
const ASIDE = [
  request(['/like', '/presence', '/poll?n=1', 'https://ads.test/']),
  oneOf('plain', 'drag', 'canvas').map((move) => (story) => story.move(move)),
  oneOf('Like', 'Share').map((label) => (story) => story.press(label)),
  oneOf(10, 700, 3000, 60_000).map((ms) => (story) => story.wait(ms)),
  oneOf(
    (story) => story.scene(),
    (story) => story.scene({ fields: ['other'] }, true),
    (story) => story.mutate('clock'),
    (story) => story.verdict(),
    (story) => story.choose(story.field('choice')),
    (story) => story.move('plain', { isOnLink: true }).goTo(`/view/${story.now}`),
    (story) => {
      const other = story.field('line');
      story.type(other, 'another line of text').request('PUT', '/other').look(other);
    },
  ),
];
const stories = (maxLength) => fc.array(fc.oneof(...ASIDE), { maxLength, size: 'max' });
const check = (property, numRuns) => fc.assert(property, { seed: 1, numRuns });

function play(steps, story = new FrameStory()) {
  for (const step of steps) step(story);
  return story;
}

describe('after any story', () => {
  test('the state is plain data', () => {
    check(
      fc.property(stories(40), (steps) => {
        const { state } = play(steps);
        expect(recordsOf(JSON.parse(JSON.stringify(state)))).toEqual(recordsOf(state));
      }),
      200,
    );
  });

  test('a failed save stands, wherever in the story it came', () => {
    check(
      fc.property(stories(15), stories(60), (before, after) => {
        const story = play(before);
        story.type(story.field(), TEXT).press('Save').request('POST', '/save', { succeeded: false });
        expect(play(after, story).verdict()).toMatchObject({
          rule: 'save-failed',
          held: expect.arrayContaining([TEXT]),
        });
      }),
      300,
    );
  });

  test('text that is still in its field is work, or is in doubt and held', () => {
    check(
      fc.property(stories(60), fc.boolean(), (steps, hasNet) => {
        const story = Object.assign(new FrameStory(), { hasNet });
        const { rule, held } = play(steps, story.type(story.field(), TEXT)).verdict();
        expect(hasNet ? ['work', 'doubt'] : ['work']).toContain(WORK_RULES[rule]);
        expect(held).toContain(TEXT);
      }),
      300,
    );
  });

  test('the state stops growing, however often the story is repeated', () => {
    check(
      fc.property(stories(12), (steps) => {
        const story = new FrameStory();
        const sizeAfter = (count) =>
          JSON.stringify(story.times(count, () => play(steps, story).verdict()).state).length;
        const largest = (rounds) => Math.max(...Array.from({ length: rounds }, () => sizeAfter(10)));
        const size = largest(32);
        expect(largest(10)).toBeLessThan(size * 1.1);
      }),
      4,
    );
  }, 120_000);
});

describe('the handover', () => {
  const handed = (story) => handoverOf(story.state, story.now).map(({ input }) => input);

  test('gives a field with work as entered, with its failures, and all else as records', () => {
    const story = new FrameStory();
    story
      .type(story.field('line'), 'two words')
      .gesture('enter')
      .times(3, () => story.move('drag'));
    story
      .type(story.field('text', { before: 'old' }), TEXT)
      .wait(3000)
      .request('PUT', '/doc', { succeeded: false });
    expect(
      handed(story)
        .filter(({ type }) => type === 'entered')
        .at(-1),
    ).toMatchObject({
      before: 'old',
      text: TEXT,
      failures: [{ write: 'failed' }],
    });
  });

  test('leaves the net to the successor, and counts each move once', () => {
    const story = new FrameStory();
    story
      .times(3, () => story.move('drag'))
      .type(story.field('line'), 'two words')
      .gesture('enter');
    const next = new FrameStory();
    for (const { type, record } of handed(story)) if (type === 'record') next.send({ type: 'record-adopted', record });
    expect(handed(story)).toContainEqual({ type: 'moves', tally: { ...NO_TALLY, changes: 3 }, isAll: true });
    expect(next.verdict()).toMatchObject({ rule: 'few-words', stake: 0, held: ['two words'] });
    expect(Object.assign(next, { hasNet: false }).verdict().rule).toBe('not-held');
  });

  test('never carries a password that is not work', () => {
    const story = new FrameStory();
    story.type(story.field('line', { secrecy: 'password' }), 'plum kettle').request('PUT', '/login');
    expect(JSON.stringify(handed(story))).not.toContain('plum');
  });

  const request = { id: '7', at: 1, method: 'POST', contentType: '' };
  test.each([
    [{ request }, { type: 'request', request }],
    [
      { tally: { changes: 2, presses: 3 } },
      { type: 'moves', tally: { ...NO_TALLY, changes: 2, presses: 3 }, isAll: true },
    ],
    [{ presses: 9 }, { type: 'moves', tally: { ...NO_TALLY, presses: 2 }, isAll: false }],
    [{ wasMasked: true }, { type: 'masked' }],
    [{ files: [{ name: 'a.txt', size: 1 }] }, { type: 'files', names: ['a.txt'] }],
    [{ isJudged: true }, { type: 'judged' }],
    [
      { rule: 'few-words', text: 'high tide' },
      { record: { rule: 'few-words', typed: [{ text: 'high tide' }], characters: 9 } },
    ],
    [{ rule: 'unsent-file' }, { record: { rule: 'unsent-file', typed: [] } }],
    [
      { isWork: true, before: '', text: 'a', keys: 'a' },
      { type: 'entered', by: 'earlier-agent', before: '', text: 'a' },
    ],
    [{ gesture: 'canvas' }, { type: 'entered', by: 'drag' }],
    [{ keys: 'jk' }, { type: 'entered', by: 'key', keys: 'jk' }],
  ])('reads %j as 0.4.0 sends it', (fields, input) => {
    expect(inCurrentForm({ before: null, text: null, keys: '', files: [], ...fields }, 0)).toMatchObject(input);
  });
});

describe('what comes into view', () => {
  const action = (id) => ({ type: 'gesture', gesture: { id, kind: 'enter' } });
  const scene = (changes) => ({ type: 'scene', at: 0, scene: { ...SCENE, ...changes }, buttonLeft: false });
  const outcomes = (events, openers = []) =>
    events.reduce(nextScene, NO_SCENE).aftermaths.map((aftermath) => outcomeOf(aftermath, openers));

  test.each([
    [{}, 'same'],
    [{ fields: [] }, 'same'],
    [{ buttons: ['Save', 'Undo'] }, 'same'],
    [{ buttons: ['Edit'] }, 'same'],
    [{ buttons: ['Confirm'] }, 'next-step'],
    [{ fields: ['age'] }, 'next-step'],
    [{ errors: [7] }, 'error'],
  ])('after an Edit button, %j is %s', (changes, outcome) => {
    expect(outcomes([scene(), action(1), scene(changes)], ['Edit'])).toEqual([outcome]);
  });

  test('is put down to every action since the last look', () => {
    expect(outcomes([scene(), action(1), scene(), action(2), action(3), scene({ errors: [7] })])).toEqual([
      'same',
      'error',
      'error',
    ]);
  });

  test('in another part of a large page is no outcome', () => {
    const moved = { type: 'scene-moved', scene: { ...SCENE, errors: [7] } };
    expect(outcomes([scene(), action(1), scene(), moved, action(2), scene({ errors: [7] })])).toEqual(['same', 'same']);
  });
});

test.each([
  ['POST /cards/17/move?t=1700', 'PUT /cards/a9f3/move?t=1800', true],
  ['GET /?_action=refresh', 'GET /?_action=preview', false],
  ['GET /board', 'PUT /board', false],
])('%s is like %s: %s', (one, other, isAlike) => {
  const shape = (line) => shapeOf({ method: line.split(' ')[0], url: `https://app1.test:8080${line.split(' ')[1]}` });
  expect(shape(one) === shape(other)).toBe(isAlike);
});
