import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { RunState } from '../../src/lifecycle/run-state';
import { Scheduler } from '../../src/lifecycle/scheduler';
import { HEARTBEAT } from '../../src/lifecycle/waking-clock';
import { Store } from '../../src/storage/store';
import { HOUR, MINUTE, NEVER, realTimers, SECOND } from '../../src/time/clock';
import { memoryStorage } from '../support/memory-storage.js';

const TICK = 50;

/** Chrome's side: it starts a worker for an event or an alarm, and stops it after 30 s without one. */
class Chrome {
  areas = [memoryStorage(), memoryStorage()];
  alarms = { heartbeat: Date.now() + HEARTBEAT, due: NEVER };
  listening = true;
  calls = [];
  errors = [];
  /** Each decision takes this long, and asks for this time. */
  decisionMs = 10;
  dueAt = NEVER;
  vitals = 'nothing';
  failsToStart = false;

  #log(name) {
    this.calls.push({ name, at: this.worker.runState.clock.now() });
  }

  count(name) {
    return this.calls.filter((call) => call.name === name).length;
  }

  async wake() {
    this.lastEventAt = Date.now();
    if (this.worker) return this.worker.scheduler;
    this.listening = true;
    const runState = await RunState.load(...this.areas.map((area) => new Store(area, 300, realTimers)), Date.now);
    this.worker = { runState };
    const core = {
      note() {},
      read: async (which) => this.#log(`read ${which}`),
      decide: async () => {
        this.#log('decide');
        await new Promise((resolve) => setTimeout(resolve, this.decisionMs));
        if (this.dueAt <= runState.clock.now()) this.dueAt = NEVER;
        return this.dueAt;
      },
    };
    this.worker.scheduler = new Scheduler(runState, {
      start: async () => {
        if (this.failsToStart) throw new Error('no storage');
        this.#log('start');
        return core;
      },
      checkVitals: async () => {
        runState.save({});
        return this.vitals;
      },
      ensureHeartbeat: async () => {},
      setAlarm: (delay) => Object.assign(this.alarms, { due: Date.now() + (delay ?? NEVER) }),
      listenToNoise: (listening) => Object.assign(this, { listening }),
      onError: (error) => this.errors.push(error.message),
    });
    return this.worker.scheduler;
  }

  stopWorker() {
    // Clearing the timers also sets the clock back.
    const now = Date.now();
    vi.clearAllTimers();
    vi.setSystemTime(now);
    this.worker = undefined;
  }

  async event(isNoise = false) {
    if (!isNoise || this.listening) (await this.wake()).onTabEvent({ kind: 'changed', tabId: 1 }, isNoise);
  }

  async advance(ms) {
    for (const end = Date.now() + ms; Date.now() < end; ) {
      await vi.advanceTimersByTimeAsync(vi.getTimerCount() > 0 ? TICK : Math.min(10 * TICK, end - Date.now()));
      if (Date.now() - this.lastEventAt >= 30 * SECOND) this.stopWorker();
      for (const [name, at] of Object.entries(this.alarms)) {
        if (at > Date.now()) continue;
        this.alarms[name] = name === 'heartbeat' ? at + HEARTBEAT : NEVER;
        await (await this.wake()).onAlarm();
      }
    }
  }
}

let chrome;
beforeEach(async () => {
  vi.useFakeTimers();
  chrome = new Chrome();
  await chrome.wake();
  await chrome.advance(4 * SECOND);
  chrome.calls = [];
});
afterEach(() => vi.useRealTimers());

test('a burst of events shares one read and one decision, and idle heartbeats build nothing', async () => {
  for (let i = 0; i < 9; i++) await chrome.event(i > 1);
  await chrome.advance(10 * MINUTE);
  expect(chrome.calls.map(({ name }) => name)).toEqual(['read noted', 'decide']);
  expect((await chrome.wake()).plan).toEqual({ state: 'resting' });
});

test('the events of a page load share one read, which endless events cannot put off', async () => {
  const eventsFor = async (ms) => {
    for (let passed = 0; passed < ms; passed += 100) {
      await chrome.event();
      await chrome.advance(100);
    }
  };
  await eventsFor(700);
  await chrome.advance(5 * SECOND);
  expect(chrome.count('read noted')).toBe(1);
  await eventsFor(3050);
  expect(chrome.count('read noted')).toBe(4);
});

test.each([5 * SECOND, 40 * SECOND, HOUR])(
  'a decision that is wanted at %i ms is made then, whichever worker lives',
  async (dueAt) => {
    chrome.dueAt = dueAt;
    await chrome.event();
    await chrome.advance(dueAt + MINUTE);
    const decisions = chrome.calls.filter(({ name }) => name === 'decide');
    expect(decisions.map(({ at }) => at >= dueAt && at < dueAt + SECOND)).toEqual([false, true]);
  },
);

test.each([0, 250, 400])('a worker that is stopped %i ms after an event leaves the decision owed', async (ms) => {
  chrome.decisionMs = 500;
  await chrome.event();
  await vi.advanceTimersByTimeAsync(ms);
  chrome.stopWorker();
  chrome.calls = [];
  await chrome.advance(2 * HEARTBEAT);
  expect([chrome.count('decide'), (await chrome.wake()).plan.state]).toEqual([1, 'resting']);
});

test('a change during a decision brings one more, and never two at once', async () => {
  chrome.decisionMs = 2 * SECOND;
  await chrome.event();
  await chrome.advance(SECOND);
  for (let i = 0; i < 3; i++) await chrome.event();
  await chrome.advance(10 * SECOND);
  const [first, second, third] = chrome.calls.filter(({ name }) => name === 'decide');
  expect([second.at - first.at >= 2 * SECOND, third]).toEqual([true, undefined]);
});

test('a page that refreshes itself every 20 s is soon not listened to, until the user is back', async () => {
  for (let i = 0; i < 30; i++) {
    await chrome.event(true);
    await chrome.advance(20 * SECOND);
  }
  expect([chrome.listening, chrome.count('read noted'), chrome.count('start')]).toEqual([false, 3, 0]);
  await chrome.event();
  await chrome.advance(SECOND);
  expect([chrome.listening, chrome.count('read all')]).toEqual([true, 1]);
});

test('a heartbeat that finds memory tight decides, and a start that fails is tried again at the next', async () => {
  chrome.stopWorker();
  Object.assign(chrome, { vitals: 'decide', failsToStart: true });
  await chrome.advance(HEARTBEAT);
  Object.assign(chrome, { vitals: 'nothing', failsToStart: false });
  await chrome.advance(HEARTBEAT);
  expect([chrome.errors, chrome.count('decide')]).toEqual([['no storage'], 1]);
});
