// What the agent makes of whole stories, from the watchers' events to the verdict.
import { describe, expect, test } from 'vitest';
import { MOST_FIELDS, MOST_LETTERS } from '../../src/agent/rules/net';
import { FORM, FrameStory } from '../support/frame-story.js';

const TEXT = 'we sail at six if it is dry';
const FAIL = { succeeded: false };
const played = (play, ...fetched) => {
  const story = new FrameStory(fetched);
  play(story);
  return story;
};
const key = (facts) => ({ kind: 'move', source: 'key', ...facts });

describe('moves', () => {
  const star = (s, i) => s.move('plain', { button: '★' }).request('POST', `/star/${i}`);
  const poll = (s) => s.wait(3000).times(3, () => s.wait(500).request('GET', '/news?since=1'));
  const late = (s) => s.move('plain', { button: 'More', isAnswered: false });
  const scroll = (s, type) => s.send({ type, at: s.now });
  const link = (s) => s.move('plain', { isOnLink: true }).goTo('/inbox');

  test.each([
    ['five presses', (s) => s.times(5, () => s.move()), 3],
    ['presses that change nothing', (s) => s.times(5, () => s.move('plain', { isAnswered: false })), 0],
    ['three drags', (s) => s.times(3, () => s.move('drag')), 3],
    ['a press that wrote', (s) => star(s, 1), 1],
    ['two hundred presses that wrote', (s) => s.times(200, star), 2],
    ['two presses that fetched', (s) => s.times(2, () => s.move().request('GET', '/more')), 0],
    ['twenty presses that fetched', (s) => s.times(20, () => s.move().request('GET', '/more')), 2],
    ['keys that fetched', (s) => s.times(20, () => s.move('plain', key()).request('GET', '/mail')), 2],
    ['drags that were put to one address', (s) => s.times(20, () => s.move('drag').request('PUT', '/board')), 2],
    ['five drags, before many heard presses', (s) => s.times(5, () => s.move('drag')).times(300, star), 7],
    ['ticks that wrote', (s) => s.times(20, () => s.choose(s.field('choice')).request('POST', '/tick')), 2],
    ['ticks that nobody heard', (s) => s.times(400, () => s.choose(s.field('choice'))), 12],
    ['presses that were refused', (s) => s.times(20, () => s.move().request('POST', '/star', FAIL)), 12],
    ['presses that another site heard', (s) => s.times(20, () => s.move().request('POST', 'https://ads.test/')), 12],
    [
      'presses that fetched, but whose write failed',
      (s) => s.times(20, () => s.move().request('POST', '/a', FAIL).request('GET', '/b')),
      12,
    ],
    [
      'presses that a poll happened to follow',
      (s) => poll(s.times(200, (_, i) => s.move().request('GET', `/news?since=${i}`))),
      12,
    ],
    [
      'presses that fetched from where the page also polls',
      (s) => poll(s).times(20, () => s.move().request('GET', '/news?show=7')),
      2,
    ],
    ['presses that the page answers late', (s) => s.times(5, () => late(s).wait(200).mutate('list')), 3],
    ['presses answered too late', (s) => s.times(5, () => late(s).wait(550).mutate('list')), 0],
    [
      'presses beside a ticker',
      (s) => s.times(5, () => late(s).mutate('clock')).times(3, () => s.wait(600).mutate('clock')),
      0,
    ],
    [
      'keys beside a canvas',
      (s) => s.times(5, () => s.move('plain', key({ isAnswered: false, showsCanvas: true }))),
      3,
    ],
    [
      'keys that scroll a long list',
      (s) => s.times(5, () => scroll(s.move('plain', key({ isAnswered: false })), 'scrolled').mutate('row')),
      0,
    ],
    ['presses that add a row and scroll to it', (s) => s.times(5, () => scroll(late(s).mutate('row'), 'scrolled')), 3],
    [
      'presses that the user scrolls on from',
      (s) => s.times(5, () => scroll(scroll(late(s), 'user-scrolled'), 'scrolled').mutate('row')),
      3,
    ],
    [
      'presses whose fetch a key overtakes',
      (s) =>
        s.times(5, () =>
          late(s).request('GET', '/more', { meanwhile: () => s.move('plain', key({ isAnswered: false })) }),
        ),
      2,
    ],
    ['presses that work a player', (s) => s.times(5, () => scroll(s.move(), 'player-worked')), 0],
    [
      'a banner, and two presses',
      (s) =>
        s
          .move()
          .send({ type: 'dialog-closed' })
          .times(2, () => s.move()),
      0,
    ],
    ['two presses, and a dialog', (s) => s.times(3, () => s.move()).send({ type: 'dialog-closed' }), 1],
    [
      'a run of keys that the address follows late',
      (s) => s.times(4, () => s.move('plain', key())).goTo('/#4', { isDirect: false }),
      0,
    ],
    ['five drags before a link', (s) => link(s.times(5, () => s.move('drag'))), 0],
    ['a full stake before a link', (s) => link(s.times(12, () => s.move('drag'))), 12],
    [
      'drags that are waived, and one more',
      (s) =>
        s
          .times(9, () => s.move('drag'))
          .send({ type: 'waived' })
          .move('drag'),
      1,
    ],
  ])('%s', (_, play, stake) => {
    expect(played(play).verdict()).toMatchObject({ stake, flags: [] });
  });

  test('a fetch that the page made before is heard only if it comes at once', () => {
    const stakeAfter = (ms) =>
      played((s) => s.times(20, () => s.move().wait(ms).request('POST', '/api')), '/api', '/api').verdict().stake;
    expect([stakeAfter(0), stakeAfter(400)]).toEqual([2, 12]);
  });

  test('a write that fails where the like had succeeded is a full stake, whatever follows', () => {
    const story = played((s) => s.times(3, star).move().request('POST', '/star/77', FAIL).times(200, star));
    expect(story.verdict()).toMatchObject({ rule: 'write-lost', flags: ['maybe-unsaved'] });
  });

  test('so is one that follows ticks by itself', () => {
    const story = played((s) => s.times(3, () => s.choose(s.field('choice')).request('POST', '/tick')));
    expect(story.wait(3000).request('POST', '/tick', FAIL).verdict().rule).toBe('write-lost');
  });

  test('drags that leave a drawing as it was count nothing', () => {
    const story = played((s) =>
      s.times(3, () => s.move('drag').send({ type: 'gesture-noted', notes: { drawing: 7 } })),
    );
    const stakeIf = (isAsBefore) => story.send({ type: 'drawing-compared', drawing: 7, isAsBefore }).verdict().stake;
    expect([stakeIf(true), stakeIf(false)]).toEqual([0, 3]);
  });

  test('a key that is held for twenty minutes keeps the state small, and the next draft is seen', () => {
    const story = played((s) => s.times(36_000, () => s.wait(-567).move('plain', key({ isAnswered: false }))));
    expect(JSON.stringify(story.state).length).toBeLessThan(50_000);
    expect(story.type(story.field(), TEXT).verdict().rule).toBe('unsent-text');
  }, 60_000);
});

describe('a failed save', () => {
  const save = (s, outcome, facts) => s.press('Save', facts).request('POST', '/save', outcome).scene();
  const idle = (s) => s.wait(5000);
  const far = { near: [] };

  test.each([
    ['a PUT to another address', (s) => idle(s).request('PUT', '/presence'), 'save-failed'],
    ['a button beside it that writes', (s) => s.press('Like').request('POST', '/like').scene(), 'save-failed'],
    ['twenty such buttons', (s) => s.times(20, () => s.press('Like').request('POST', '/like').scene()), 'save-failed'],
    [
      'another button far off, to the same address',
      (s) => s.press('Like', far).request('POST', '/save').scene(),
      'save-failed',
    ],
    [
      'more typing, and a PUT',
      (s, note) => idle(s.type(note, '!', `${TEXT}!`)).request('PUT', '/presence'),
      'save-failed',
    ],
    ['a retry that brings up an error', (s) => save(s).scene({ errors: [99] }), 'save-failed'],
    [
      'another button beside it, to the same address',
      (s) => s.press('Like').request('POST', '/save').scene(),
      'save-failed',
    ],
    [
      'the same button, to another query',
      (s) => s.press('Save').request('POST', '/save?preview').scene(),
      'save-failed',
    ],
    [
      'a Retry button that then goes',
      (s) => s.press('Retry', far).request('POST', '/save').scene({}, true),
      'maybe-saved',
    ],
    ['a retry', (s) => save(s), 'maybe-saved'],
    ['a retry from a toolbar', (s) => save(s, {}, far), 'maybe-saved'],
    [
      'a retry, and twenty other writes',
      (s) => save(s).times(20, () => s.press('Like').request('POST', '/like').scene()),
      'maybe-saved',
    ],
    ['a retry that clears the field', (s, note) => save(s).look(note, ''), 'sent'],
    ['erasing the text', (s, note) => s.type(note, '', ''), 'undone'],
  ])('and then %s', (_, then, rule) => {
    const story = new FrameStory();
    const note = story.field();
    then(save(story.type(note, TEXT), FAIL), note);
    expect(story.verdict().rule).toBe(rule);
  });

  test('of an autosave is lifted when the page stores to the same address', () => {
    const story = played((s) => idle(s.type(s.field(), TEXT)).request('PUT', '/doc', FAIL));
    expect(story.request('PUT', '/presence').verdict().rule).toBe('save-failed');
    expect(story.request('PUT', '/doc').verdict().rule).toBe('maybe-saved');
  });

  test('of one message is not lifted by sending the next', () => {
    const story = new FrameStory();
    for (const outcome of [FAIL, {}]) {
      const message = story.field('line', { formWaits: true });
      save(story.type(message, TEXT), outcome, { submitted: FORM }).look(message, '');
    }
    expect(story.verdict().rule).toBe('save-failed');
  });

  test('counts although the user typed on before it failed', () => {
    const story = new FrameStory();
    const note = story.field();
    save(story.type(note, TEXT), { ...FAIL, meanwhile: () => story.type(note, '.', `${TEXT}.`) });
    expect(story.press('Like', far).request('POST', '/like').scene().verdict().rule).toBe('save-failed');
  });

  test('is not what fails far from a search, or after a message was sent', () => {
    const story = new FrameStory();
    const message = story.field();
    story.type(story.field('line', { vicinity: { role: 'search', near: [] } }), 'pears');
    save(story.type(message, TEXT)).look(message, '');
    expect(idle(story).request('PUT', '/read', FAIL).verdict().rule).toBe('sent');
  });

  test('of a drawing outlasts more strokes', () => {
    const story = played((s) => save(s.move('drag'), FAIL).move('drag'));
    expect(story.verdict().rule).toBe('save-failed');
  });

  test('is a redirect, unless the page goes on to show where it led', () => {
    const story = played((s) => save(s.type(s.field(), TEXT), { endsAt: '/notes/7' }));
    expect(story.verdict().rule).toBe('save-failed');
    expect(story.goTo('/notes/7').verdict().rule).toBe('maybe-saved');
  });
});

describe('a PUT of the page’s own', () => {
  const put = (s) => s.wait(3000).request('PUT', '/doc');
  test.each([
    ['lowers text to doubt', {}, 1, 'maybe-saved'],
    ['does not if it is polled', {}, 3, 'unsent-text'],
    ['never lowers a form that waits', { formWaits: true }, 1, 'form-waiting'],
  ])('%s', (_, facts, count, rule) => {
    expect(played((s) => s.type(s.field('text', facts), TEXT).times(count, put)).verdict().rule).toBe(rule);
  });
});

describe('a guess', () => {
  const autosave = (s, text, facts, content) => {
    const field = s.field('text', facts);
    s.type(field, text, content).request('PUT', '/doc');
    return field;
  };
  const BOOK = 'x'.repeat(MOST_LETTERS);
  const records = (count) => (s) => s.times(count, (_, i) => s.look(autosave(s, `${TEXT} ${i}`)).verdict());

  test.each([
    ['text that is held', (s) => autosave(s, TEXT), 'maybe-saved'],
    ['a year', (s) => autosave(s, '2031'), 'maybe-saved'],
    ['an amount', (s) => autosave(s, '1250.50'), 'not-held'],
    [
      'figures that replaced as many others',
      (s) => {
        const field = s.field('text', { before: '11112222' });
        s.type(field, '33334444', '3333444411112222').times(8, () =>
          s.gesture('edit', { field: field.element, erases: true }),
        );
        s.send({ type: 'input', change: field.id, content: '33334444', text: '33334444' }).request('PUT', '/doc');
      },
      'not-held',
    ],
    ['several small figures', (s) => s.times(3, () => autosave(s, '12')), 'not-held'],
    ['a card holder', (s) => s.look(autosave(s, 'Ada Lovelace', { secrecy: 'other' })), 'not-held'],
    ['a password that is still shown', (s) => autosave(s, 'plum kettle', { secrecy: 'password' }), 'not-held'],
    ['a password that has gone', (s) => s.look(autosave(s, 'plum kettle', { secrecy: 'password' })), 'maybe-saved'],
    ['the end of a long document', (s) => autosave(s, TEXT, { before: BOOK }, BOOK + TEXT), 'not-held'],
    ['a comma in a long document', (s) => autosave(s, ',', { before: BOOK }, `${BOOK},`), 'maybe-saved'],
    ['text with the net off', (s) => autosave(Object.assign(s, { hasNet: false }), TEXT), 'not-held'],
    ['as many records as the net holds', records(MOST_FIELDS), 'maybe-saved'],
    ['more records than that', records(MOST_FIELDS + 60), 'not-held'],
  ])('about %s', (_, play, rule) => {
    expect(played(play).verdict().rule).toBe(rule);
  });

  test('says that it relies on the net, which is given unsafe text before text that was sent', () => {
    const story = played((s) => autosave(s, TEXT));
    const sent = story.field();
    story.type(sent, BOOK).press('Send').request('POST', '/send').scene().look(sent, '');
    const { flags, held } = story.verdict();
    expect(flags).toEqual(['maybe-unsaved', 'relies-on-net']);
    expect([held[0].length < BOOK.length, held[1]]).toEqual([true, TEXT]);
  });
});

describe('a choice', () => {
  const choose =
    (facts, afterMs, isPlayOrPause = false) =>
    (s) =>
      s.choose(s.field('choice', facts)).send({ type: 'player-worked', at: s.now + afterMs, isPlayOrPause });
  test.each([
    ['that works a player is reading', choose({}, 50), 'only-read'],
    ['long before a player stirs is not', choose({}, 900), 'counted'],
    ['that only sets a player going is not', choose({}, 50, true), 'counted'],
    ['in a form that waits is not', choose({ formWaits: true }, 50), 'form-waiting'],
  ])('%s', (_, play, rule) => {
    expect(played(play).verdict().rule).toBe(rule);
  });
});

test('a value counts as in the address only if it was not there before', () => {
  const ruleFrom = (path) =>
    played((s) => s.goTo(path).type(s.field('line'), 'quince').goTo('/?q=quince')).verdict().rule;
  expect([ruleFrom('/'), ruleFrom('/quince')]).toEqual(['in-address', 'unsent-text']);
});

test('a form that a press has changed waits, until another press puts it back', () => {
  const story = new FrameStory();
  const { id: change } = story.find('form', { formWaits: true });
  const compare = (before, current) =>
    story.press('4').send({
      type: 'form-compared',
      change,
      before: [[5, before]],
      current: [[5, current]],
      followed: [],
      isInside: true,
    });
  expect(compare('text day ', 'text day 4').verdict().rule).toBe('form-waiting');
  expect(compare('text day 4', 'text day ').verdict().rule).toBe('undone');
});

test('an earlier step is still sent, or fails, with the last', () => {
  const ruleAfter = (outcome) =>
    played((s) => {
      const name = s.field('line', { formWaits: true });
      s.type(name, TEXT)
        .press('Next', { groups: [FORM] })
        .look(name)
        .scene({ fields: ['age'] })
        .wait(9000)
        .verdict();
      s.press('Finish', { submitted: FORM }).request('POST', '/order', outcome).scene({}, true);
    }).verdict().rule;
  expect([ruleAfter({}), ruleAfter(FAIL)]).toEqual(['sent', 'save-failed']);
});

test('every field of a very long form is sent with it, and only the latest ticks outside one stay open', () => {
  const story = new FrameStory();
  const fields = Array.from({ length: 320 }, () => story.field('line', { formWaits: true }));
  for (const field of fields) story.type(field, TEXT);
  story.verdict();
  story.press('Save', { submitted: FORM }).request('POST', '/save').scene();
  for (const field of fields) story.look(field, '');
  expect(story.verdict().rule).toBe('sent');
  story.times(100, () => story.choose(story.field('choice')).verdict());
  expect(story.state.changes).toHaveLength(31);
});

test('the button that sends the earlier steps is no move of its own', () => {
  const story = new FrameStory();
  const plot = story.field('choice', { vicinity: { form: FORM } });
  story
    .choose(plot)
    .press('Next', { groups: [FORM] })
    .look(plot)
    .scene({ fields: ['age'] });
  story
    .move('plain', { button: 'Finish', groups: [FORM] })
    .request('POST', '/order')
    .scene({ fields: [] }, true);
  expect(story.verdict()).toMatchObject({ rule: 'sent', stake: 0 });
});

test.each([
  ['a button that wrote', (s) => s.press('Star').request('POST', '/star'), true],
  ['a drag that wrote', (s) => s.move('drag').request('PUT', '/card'), true],
  ['an autosave by POST', (s) => s.type(s.field(), TEXT).wait(5000).request('POST', '/draft'), true],
  ['a button that fetched', (s) => s.move('plain', { button: 'More' }).request('GET', '/more'), false],
  ['a write that failed', (s) => s.press('Star').request('POST', '/star', FAIL), false],
  ['telemetry after a press on the text', (s) => s.move('plain', { isAnswered: false }).request('POST', '/hit'), false],
  ['telemetry after a link', (s) => s.move('plain', { isOnLink: true }).goTo('/two').request('POST', '/hit'), false],
])('whether %s has written to the site', (_, play, isStale) => {
  expect(played(play).state.hasWritten).toBe(isStale);
});
