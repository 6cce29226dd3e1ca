// The worker's entry. Listeners register in its first turn; the rest is built by src/wiring when first needed.

import { MemoryTimeline } from './decorators/memory-timeline';
import { pressureLevel } from './decorators/system-state';
import { listenToTabs } from './embedder/browser-events';
import { listenForPostResults } from './embedder/post-results';
import { readSurroundings } from './embedder/surroundings';
import { createMenus } from './mechanisms/toolbar';
import { DUE_ALARM, ensureHeartbeat } from './mechanisms/wake-ups';
import { clientKind } from './services/broker';
import { COMMANDS } from './services/commands';
import { LIVE_PORT } from './services/protocol';
import { Store } from './storage/store';
import { MINUTE, SECOND } from './time/clock';
import { Pulse } from './time/pulse';
import { type Headroom, startHeadroom } from './wiring/headroom';

const report = (error: unknown) => console.error(error);
const session = new Store(chrome.storage.session, 50);
const local = new Store(chrome.storage.local, SECOND);
const pulseLoaded = Pulse.load(session, local, Date.now);
const timeline = new MemoryTimeline(session);
let started: Promise<Headroom> | undefined;

/** Actions run in the order they were asked for, after the first scan. */
function withHeadroom(action: (headroom: Headroom) => unknown): void {
  started ??= pulseLoaded.then((pulse) => startHeadroom({ pulse, timeline, session, local, onError: report }));
  started.then(action).catch(report);
}

const decideSoon = () => withHeadroom((headroom) => headroom.decideSoon());

/** Most wake-ups find memory ample and nothing due, and end here without building the graph. */
async function onAlarm({ name }: chrome.alarms.Alarm): Promise<void> {
  const [pulse, memory, surroundings] = await Promise.all([
    pulseLoaded,
    chrome.system.memory.getInfo(),
    readSurroundings(),
  ]);
  const { dueAt, keepFreeBytes } = pulse.state;
  const isDue = name === DUE_ALARM || (dueAt !== null && dueAt <= pulse.clock.now());
  const isTight = ['near', 'low'].includes(pressureLevel(memory.availableCapacity, keepFreeBytes));
  if (isDue || isTight || JSON.stringify(surroundings) !== pulse.state.surroundings) decideSoon();
  const isTimeToPlot = pulse.clock.now() - pulse.state.plottedAt >= 2 * MINUTE;
  if (isTimeToPlot)
    timeline.add({ at: Date.now(), tabBytes: pulse.state.tabBytes, availableBytes: memory.availableCapacity || null });
  pulse.save(isTimeToPlot ? { plottedAt: pulse.clock.now() } : {});
}

function onCommand(name: unknown, tab: chrome.tabs.Tab | undefined): void {
  const command = COMMANDS.find((known) => known === name);
  if (command) withHeadroom(({ toolbar }) => toolbar.runCommand(command, tab?.id ?? -1));
}

function onInstalled({ reason }: chrome.runtime.InstalledDetails): void {
  // There may be no window to open it in.
  if (reason === 'install') chrome.tabs.create({ url: 'pages/welcome.html' }).catch(() => undefined);
  createMenus(COMMANDS).catch(report);
  decideSoon();
}

listenToTabs((event) => withHeadroom(({ registry }) => registry.handle(event)));
listenForPostResults((tabId, postDocumentId) => withHeadroom(({ note }) => note(tabId, { postDocumentId })));
chrome.webNavigation.onCreatedNavigationTarget.addListener(({ tabId, sourceTabId }) =>
  withHeadroom(({ graph, note }) => note(tabId, { openedById: graph.pageByTabId(sourceTabId)?.id ?? null })),
);
chrome.permissions.onAdded.addListener(() => withHeadroom(({ sensors }) => sensors.refreshEverything()));
chrome.alarms.onAlarm.addListener((alarm) => void onAlarm(alarm).catch(report));
chrome.commands.onCommand.addListener(onCommand);
chrome.contextMenus.onClicked.addListener(({ menuItemId }, tab) => onCommand(menuItemId, tab));
chrome.runtime.onInstalled.addListener(onInstalled);
chrome.runtime.onStartup.addListener(decideSoon);
chrome.storage.managed.onChanged.addListener(() => withHeadroom(({ settings }) => settings.load()));
chrome.runtime.onMessage.addListener((message, sender, reply) => {
  withHeadroom(async ({ broker, registry }) => {
    await registry.settled();
    reply(await broker.handle(message, sender));
  });
  return true;
});
chrome.runtime.onConnect.addListener((port) => {
  const granted = port.name === LIVE_PORT && clientKind(port.sender ?? {}, chrome.runtime.id) === 'page';
  if (granted) withHeadroom(({ feed }) => feed.add(port));
  else port.disconnect();
});
ensureHeartbeat().catch(report);
