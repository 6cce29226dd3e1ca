import { findEarlierEdits } from '../agent/earlier-edits';
import { probeFrame } from '../agent/frame-probe';
import type { FrameNode } from '../graph/nodes';

/** Calls into frames. A call to a frozen or hung frame never settles, and what a frame returns is not to be trusted. */
export interface FrameScripts {
  /** Rejects if Headroom has no access to the frame. In the page's world, gives null if scripts are off. */
  probe(frame: FrameNode, world: 'MAIN' | 'ISOLATED', withSample: boolean, agentsForMs: number): Promise<unknown>;
  installHook(frame: FrameNode): Promise<void>;
  installAgent(frame: FrameNode): Promise<void>;
}

// Without `injectImmediately`, a page with an image that never loads would never be reached.
const into = ({ page, documentId }: FrameNode) => ({
  target: { tabId: page.tabId, documentIds: [documentId] },
  injectImmediately: true,
});

function builtFiles(...names: string[]): string[] {
  const files = chrome.runtime.getManifest().content_scripts?.flatMap(({ js }) => js ?? []) ?? [];
  return names.flatMap((name) => files.filter((file) => file.includes(`${name}.iife`)));
}

export const chromeFrameScripts: FrameScripts = {
  async probe(frame, world, withSample, agentsForMs) {
    const [injection] = await chrome.scripting.executeScript({
      ...into(frame),
      world,
      func: probeFrame,
      args: [withSample, agentsForMs],
    });
    return injection?.result ?? null;
  },

  async installHook(frame) {
    await chrome.scripting.executeScript({
      ...into(frame),
      world: 'MAIN',
      files: builtFiles('apis', 'hook'),
    });
  },
  async installAgent(frame) {
    await chrome.scripting.executeScript({ ...into(frame), files: builtFiles('fields', 'edits', 'agent') });
    await chrome.scripting.executeScript({ ...into(frame), func: findEarlierEdits });
  },
};
