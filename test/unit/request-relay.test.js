import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { NEW_RELAY, RequestRelay } from '../../src/inspection/request-relay';
import { MINUTE, realTimers, SECOND } from '../../src/time/clock';

let state;
let heard;
let listening;
function startWorker() {
  listening = true;
  return new RequestRelay(
    { get: () => state, set: (next) => Object.assign(state, next) },
    {
      send: async (_, documentId, { notices }) => heard.push(`${documentId} ${notices}`),
      setListening: (on) => {
        listening = on;
      },
      after: realTimers.after,
      now: Date.now,
    },
  );
}
const request = (name, fields) => ({ tabId: 1, initiator: 'https://a.test', notice: () => name, ...fields });
const watcher = (documentId, fields) => ({
  tabId: 1,
  documentId,
  origin: 'https://a.test',
  until: Date.now() + MINUTE,
  ...fields,
});

beforeEach(() => {
  vi.useFakeTimers();
  [state, heard] = [{ ...NEW_RELAY }, []];
});
afterEach(() => vi.useRealTimers());

test('a request goes only to agents of its own tab and origin, even one that starts just after it', () => {
  const relay = startWorker();
  relay.note(request('early'));
  relay.watch(watcher('own'));
  relay.watch(watcher('advert', { origin: 'https://b.test' }));
  relay.watch(watcher('other tab', { tabId: 2 }));
  startWorker().note(request('late'));
  expect(heard).toEqual(['own early', 'own late']);
});

test('polling pages cannot keep the worker awake, and the user coming back ends that', () => {
  const relay = startWorker();
  relay.watch(watcher('own'));
  const states = [40 * SECOND, MINUTE].map((wait) => {
    vi.advanceTimersByTime(wait);
    relay.note(request('poll', { tabId: 2 }));
    vi.advanceTimersByTime(6 * SECOND);
    return listening;
  });
  const next = startWorker();
  states.push(listening);
  next.userIsHere();
  expect([...states, listening]).toEqual([true, false, false, true]);
});

test("a busy page's requests travel together and in order, and a quiet page's at once", () => {
  const relay = startWorker();
  relay.watch(watcher('own'));
  for (let number = 0; number < 100; number++) {
    relay.note(request(number));
    vi.advanceTimersByTime(10);
  }
  vi.advanceTimersByTime(SECOND);
  relay.note(request(100));
  expect(heard.length).toBeLessThan(15);
  expect(heard.join().replaceAll('own ', '')).toBe([...new Array(101).keys()].join());
});
