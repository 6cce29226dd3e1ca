// The worker's entry. Listeners register in its first turn; the rest is built by src/wiring when first needed.
// The build replaces the `import()`, which a worker could not run: see scripts/worker-plugins.ts.

import { listenToCommands } from './commands/command-events';
import { listenToTabs } from './embedder/browser-events';
import { listenToPostNotes } from './embedder/post-notes';
import { listenToSurroundings } from './embedder/surroundings';
import { MemoryTimeline } from './history/memory-timeline';
import { tellAgent } from './inspection/frame-scripts';
import { listenToRequests } from './inspection/request-events';
import { NEW_RELAY, RELAY_FORMAT, RequestRelay } from './inspection/request-relay';
import { ensureHeartbeat, setAlarm } from './lifecycle/alarms';
import { checkVitals } from './lifecycle/heartbeat';
import { RunState } from './lifecycle/run-state';
import { Scheduler } from './lifecycle/scheduler';
import { Broker } from './services/broker';
import { signalsService } from './services/implementations/signals-service';
import { listenToClients } from './services/routing';
import { Store } from './storage/store';
import { loadValue } from './storage/stored-value';
import { NEVER, realTimers, SECOND } from './time/clock';
import type { Headroom } from './wiring/headroom';

const onError = (error: unknown) => console.error(error);
// What must not be lost is flushed at once. The rest waits, since a write costs more than any other call.
const session = new Store(chrome.storage.session, 3 * SECOND, realTimers);
const local = new Store(chrome.storage.local, 5 * SECOND, realTimers);
const timeline = new MemoryTimeline(session);

async function wake() {
  const [runState, relayState] = await Promise.all([
    RunState.load(session, local, Date.now),
    loadValue(session, 'relay', RELAY_FORMAT, NEW_RELAY),
  ]);
  listenToWindows(runState.current.minimizedWindowIds !== null);
  let typedAt = -NEVER;
  const scheduler = new Scheduler<Headroom>(runState, {
    ensureHeartbeat,
    setAlarm,
    listenToNoise,
    onError,
    checkVitals: () => checkVitals(runState, timeline),
    async start(decideSoon) {
      const { startHeadroom } = await import('./wiring/headroom');
      return startHeadroom({
        runState,
        timeline,
        session,
        local,
        typedAt: () => typedAt,
        decideSoon,
        listenToWindows,
        onError,
      });
    },
  });
  const relay = new RequestRelay(relayState, {
    send: tellAgent,
    onAwaitedEnded: (documentId) => scheduler.withCore(({ events }) => events.requestsEnded(documentId)),
    setListening: listenToFetches,
    now: Date.now,
    after: realTimers.after,
  });
  function onUserActivity(): void {
    scheduler.onUserActivity();
    relay.userIsHere();
  }
  const signals = signalsService({
    relay,
    onUserActivity,
    onTyping() {
      typedAt = runState.clock.now();
    },
    onPost(tabId, url) {
      onUserActivity();
      notePostHeard(url);
      scheduler.withCore(({ events }) => events.pageResponded(tabId, url));
    },
  });
  return { scheduler, relay, onUserActivity, signals: new Broker(chrome.runtime.id, { agent: { signals } }, onError) };
}

const woken = wake();
const whenAwake = (action: (worker: Awaited<typeof woken>) => unknown) => void woken.then(action).catch(onError);
const withHeadroom = (action: (headroom: Headroom) => unknown, onFailure?: (error: unknown) => void) =>
  whenAwake(({ scheduler }) => scheduler.withCore(action, onFailure));
const noteUserActivity = () => whenAwake(({ onUserActivity }) => onUserActivity());

const listenToFetches: (listening: boolean) => void = listenToRequests((event) =>
  whenAwake(({ relay }) => relay.note(event)),
);
const listenToNoise: (listening: boolean) => void = listenToTabs({
  onEvent(event, isNoise) {
    if (!isNoise) noteUserActivity();
    whenAwake(({ scheduler }) => scheduler.onTabEvent(event, isNoise));
  },
  onOpened: (...details) => withHeadroom(({ events }) => events.tabOpened(...details)),
  onOpenedInBackground: (tabId) => withHeadroom(({ events }) => events.tabOpenedInBackground(tabId)),
  onRestored: (...details) => withHeadroom(({ events }) => events.tabRestored(...details)),
  onVisited: (tabId) => withHeadroom(({ events }) => events.tabVisited(tabId)),
  onPageCommitted: (...details) => withHeadroom(({ events }) => events.pageCommitted(...details)),
  onDownload: (tabId) => withHeadroom(({ events }) => events.downloadStarted(tabId)),
  onPageResponse: (...details) => withHeadroom(({ events }) => events.pageResponded(...details)),
});

const notePostHeard: (url: string) => void = listenToPostNotes((digest) => {
  noteUserActivity();
  withHeadroom(({ events }) => events.postMissed(digest));
});

const listenToWindows: (listening: boolean) => void = listenToSurroundings(() =>
  withHeadroom(({ sampler }) => sampler.sampleSurroundings()),
);

listenToCommands({
  withToolbar: (action) => withHeadroom(({ toolbar }) => action(toolbar)),
  onUserActivity: noteUserActivity,
  onError,
});

chrome.alarms.onAlarm.addListener(() => whenAwake(({ scheduler }) => scheduler.onAlarm()));
chrome.permissions.onAdded.addListener(() => withHeadroom(({ events }) => events.accessGranted()));
chrome.permissions.onRemoved.addListener(() => withHeadroom(({ sampler }) => sampler.sampleSurroundings()));
chrome.storage.managed.onChanged.addListener(() => withHeadroom(({ settings }) => settings.load()));
chrome.runtime.onUpdateAvailable.addListener(() => withHeadroom(({ holdUpdate }) => holdUpdate()));
chrome.runtime.onStartup.addListener(() => whenAwake(({ scheduler }) => scheduler.decideSoon()));
chrome.runtime.onInstalled.addListener(({ reason }) => {
  // There may be no window to open it in.
  withHeadroom(() => reason === 'install' && chrome.tabs.create({ url: 'pages/welcome.html' }).catch(() => undefined));
});
listenToClients({
  withSignals: (action) => whenAwake(({ signals }) => action(signals)),
  withServices: withHeadroom,
  onUserActivity: noteUserActivity,
  save: () => Promise.all([session.flush(), local.flush()]),
});
