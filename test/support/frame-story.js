// Plays a user and a page to the agent's reducers, with the events that its watchers would send.
import { judge, textForNet } from '../../src/agent/rules/verdict';
import { firstState } from '../../src/agent/state/draft-state';
import { firstFrameState, nextFrameState, recordsOf } from '../../src/agent/state/frame-state';
import { firstRequests } from '../../src/agent/state/request-state';
import { stakeOfTally } from '../../src/graph/work-rules';

export const SITE = 'https://app.test';
/** Every element is near every other, unless a step says otherwise. */
const BODY = 1;
export const FORM = 2;
export const SCENE = { fields: ['note'], buttons: ['Save'], errors: [] };

export function deepFreeze(value) {
  if (typeof value !== 'object' || value === null || Object.isFrozen(value)) return value;
  for (const part of Object.values(value)) deepFreeze(part);
  return Object.freeze(value);
}

export class FrameStory {
  now = 1_000_000;
  hasNet = true;
  #lastId = 10;
  #moves;

  /** `fetched` is what the page had asked for before the agent came. */
  constructor(fetched = []) {
    this.state = firstFrameState(
      firstRequests(
        SITE,
        `${SITE}/`,
        this.now - 1,
        fetched.map((path) => SITE + path),
      ),
    );
  }

  /** Events and states are frozen, so a reducer that changes either throws. */
  send(event) {
    this.state = deepFreeze(nextFrameState(this.state, deepFreeze(event)));
    return this;
  }

  wait(ms) {
    this.now += ms;
    return this;
  }

  find(kind, { formWaits = false, vicinity, ...facts } = {}) {
    const [id, element] = [++this.#lastId, ++this.#lastId];
    const place = { near: [element, BODY], form: formWaits ? FORM : undefined, formWaited: formWaits };
    const around = { ...place, selectsRow: false, isAlone: true, role: 'none', ...vicinity };
    const start = { id, kind, element, label: '', secrecy: 'none', vicinity: around, ...facts };
    this.send({ type: 'change-found', start });
    return start;
  }

  field(kind = 'text', { before = '', ...facts } = {}) {
    return this.find(kind, {
      label: 'Note',
      field: { draft: firstState(before, before, false), fillsFrame: false },
      ...facts,
    });
  }

  gesture(kind, facts) {
    const gesture = { id: ++this.#lastId, at: this.wait(600).now, kind, source: 'pointer', near: [BODY], groups: [] };
    return this.send({ type: 'gesture', gesture: { ...gesture, text: '', erases: false, ...facts } });
  }

  /** `content` is what the field then holds. */
  type(field, text, content = text) {
    this.gesture('edit', { source: 'other', field: field.element, text });
    return this.send({ type: 'input', change: field.id, content, text: content });
  }

  choose(field) {
    this.gesture('choose', { field: field.element });
    return this.send({ type: 'input', change: field.id, content: `${this.now}`, text: 'on' });
  }

  /** A press on a button that is no move. */
  press(button, facts) {
    return this.scene().gesture('press', { button, ...facts });
  }

  /** A gesture outside any field. Unless `isAnswered` is false, the page changes at once. */
  move(move = 'plain', { kind = 'press', isAnswered = true, showsCanvas = false, ...facts } = {}) {
    this.gesture(kind, facts).send({ type: 'watch-ended', at: this.now });
    this.send({ type: 'watch-began', showsCanvas }).send({ type: 'gesture-noted', notes: { move } });
    if (!this.state.changes.some(({ id }) => id === this.#moves?.id)) this.#moves = this.find('moves');
    this.send({ type: 'moved', change: this.#moves.id, gesture: this.state.gestures.all.at(-1).id });
    return isAnswered ? this.mutate('board', true) : this;
  }

  mutate(kind, isDirect = false) {
    return this.send({ type: 'mutated', at: this.now, isDirect, parts: [{ kind, weight: 1, isInButton: false }] });
  }

  /** A request that starts now, and ends soon after. */
  request(method, path, { succeeded = true, endsAt = path, takesMs = 20, meanwhile } = {}) {
    const [id, address] = [`${++this.#lastId}`, (to) => new URL(to, SITE).href];
    const start = { id, at: this.wait(5).now, method, url: address(path), contentType: 'application/json' };
    this.send({ type: 'request-started', request: start });
    meanwhile?.(this);
    return this.send({
      type: 'request-ended',
      request: { id, at: this.wait(takesMs).now, url: address(endsAt), succeeded },
    });
  }

  scene(changes, buttonLeft = false) {
    return this.send({ type: 'scene', at: this.now, scene: { ...SCENE, ...changes }, buttonLeft });
  }

  /** Without `content`, the field is found removed. */
  look({ id }, content) {
    const sight =
      content === undefined ? { presence: 'removed' } : { presence: 'shown', field: { content, text: content } };
    return this.send({ type: 'looked', at: this.now, isOver: false, sights: [{ change: id, ...sight }] });
  }

  goTo(path, facts) {
    return this.send({
      type: 'address-changed',
      at: this.now,
      address: SITE + path,
      isDirect: true,
      leavesView: true,
      ...facts,
    });
  }

  times(count, step) {
    for (let i = 0; i < count; i++) step(this, i);
    return this;
  }

  /** As the agent reports it. `rule` is `counted` where the worker would say so. */
  verdict() {
    this.send({ type: 'paused' });
    const [{ now, hasNet }, records] = [this, recordsOf(this.state)];
    const { rule, tally, details } = judge({ now, records, transfers: [], objected: false, hasNet });
    const [stake, flags] = [stakeOfTally(tally), Object.keys(details)];
    const held = textForNet(records).map(({ text }) => text);
    return { rule: stake > 0 && flags.length === 0 ? 'counted' : rule, stake, flags, held };
  }
}
