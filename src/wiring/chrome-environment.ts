import { chromeSource } from '../embedder/browser-source';
import { readSurroundings } from '../embedder/surroundings';
import { chromeFrameScripts } from '../inspection/frame-scripts';
import type { ProcessesApi } from '../inspection/process-metrics';
import type { RunState } from '../lifecycle/run-state';
import { discard, load, moveFocusFrom, mute, setAutoDiscardable, setFrozen } from '../mechanisms/tab-actions';
import { surroundingsWanted } from '../settings/schema';
import type { SettingsStore } from '../settings/settings-store';
import type { Environment } from './environment';

type WorkerParts = Pick<Environment, 'session' | 'local' | 'typedAt' | 'onError'> & { runState: RunState };

/** The real browser. */
export function chromeEnvironment(
  { runState, session, local, typedAt, onError }: WorkerParts,
  settings: SettingsStore,
): Environment {
  return {
    clock: runState.clock,
    wallTime: Date.now,
    runStartedAt: runState.current.runStartedAt,
    typedAt,
    session,
    local,
    tabs: chromeSource,
    scripts: chromeFrameScripts,
    system: {
      os: async () => (await chrome.runtime.getPlatformInfo()).os,
      memory: () => chrome.system.memory.getInfo(),
      cpu: chrome.system.cpu && (() => chrome.system.cpu.getInfo()),
    },
    processes: (chrome as { processes?: ProcessesApi }).processes,
    readSurroundings: () => readSurroundings(surroundingsWanted(settings.current)),
    mechanisms: { discard, load, moveFocusFrom, mute, setAutoDiscardable, setFrozen: chrome.debugger && setFrozen },
    settings: () => settings.current,
    settingsProblem: () => settings.problem,
    onError,
  };
}
