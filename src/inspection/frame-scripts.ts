import { handBackPlace, locateFrame, mayHaveNews } from '../agent/probe/frame-errands';
import { type ProbeOptions, probeFrame } from '../agent/probe/probe-frame';
import { type AgentMessage, PAGE_SCRIPTS, type ReadingPlace } from '../agent/protocol';
import type { FrameNode, PageNode } from '../graph/nodes';

/** Calls into frames. A call to a frozen or hung frame never settles, and what a frame returns is not to be trusted. */
export interface FrameScripts {
  /** Rejects if Headroom has no access to the frame. In the page's world, gives null if scripts are off. */
  probe(frame: FrameNode, world: 'MAIN' | 'ISOLATED', options: ProbeOptions): Promise<unknown>;
  /** Every frame of the page that a script can reach, whether or not the browser lists it. */
  locateFrames(page: PageNode): Promise<{ documentId: string; result?: unknown }[]>;
  /** The ids of those documents that certainly have nothing to say. */
  findQuiet(page: PageNode, frames: readonly FrameNode[]): Promise<string[]>;
  /** Whether the document is still alive in the tab, shown or not. */
  hasDocument(page: PageNode, documentId: string): Promise<boolean>;
  install(frame: FrameNode, script: keyof typeof PAGE_SCRIPTS): Promise<void>;
  /** Rejects if the frame's agent has not started. */
  askToLeave(frame: FrameNode, wantsText: boolean): Promise<unknown>;
  renewTerms(frame: FrameNode): Promise<unknown>;
  waiveInput(frame: FrameNode): Promise<unknown>;
  /** A frame that shows an error does not take it. */
  restorePlace(frame: FrameNode, place: ReadingPlace): Promise<unknown>;
  isCharging(frame: FrameNode): Promise<unknown>;
  /** Does nothing, as soon as the frame's thread is free. */
  ping(frame: FrameNode): Promise<unknown>;
}

// Without `injectImmediately`, a page with an image that never loads would never be reached.
const into = ({ page, documentId }: FrameNode) => ({
  target: { tabId: page.tabId, documentIds: [documentId] },
  injectImmediately: true,
});

export const tellAgent = (tabId: number, documentId: string, message: AgentMessage): Promise<unknown> =>
  chrome.tabs.sendMessage(tabId, message, { documentId });

export const chromeFrameScripts: FrameScripts = {
  async probe(frame, world, options) {
    const [injection] = await chrome.scripting.executeScript({
      ...into(frame),
      world,
      func: probeFrame,
      args: [options, world === 'ISOLATED'],
    });
    return injection?.result ?? null;
  },
  locateFrames: ({ tabId }) =>
    chrome.scripting.executeScript({
      target: { tabId, allFrames: true },
      injectImmediately: true,
      world: 'MAIN',
      func: locateFrame,
    }),
  async findQuiet({ tabId }, frames) {
    const target = { tabId, documentIds: frames.map(({ documentId }) => documentId) };
    const answers = await chrome.scripting.executeScript({
      target,
      injectImmediately: true,
      world: 'MAIN',
      func: mayHaveNews,
    });
    return answers.flatMap(({ documentId, result }) => (result === false ? documentId : []));
  },
  // No API lists cached documents. Removing a style that was never added changes nothing, and fails once they have gone.
  hasDocument: ({ tabId }, documentId) =>
    chrome.scripting.removeCSS({ target: { tabId, documentIds: [documentId] }, css: 'headroom {}' }).then(
      () => true,
      () => false,
    ),
  async install(frame, script) {
    const { file, world } = PAGE_SCRIPTS[script];
    await chrome.scripting.executeScript({ ...into(frame), world, files: [file] });
  },
  askToLeave: ({ page, documentId }, wantsText) => tellAgent(page.tabId, documentId, { kind: 'leave', wantsText }),
  renewTerms: ({ page, documentId }) => tellAgent(page.tabId, documentId, { kind: 'renew-terms' }),
  waiveInput: ({ page, documentId }) => tellAgent(page.tabId, documentId, { kind: 'waive' }),
  restorePlace: (frame, place) =>
    chrome.scripting.executeScript({ ...into(frame), func: handBackPlace, args: [place] }),
  ping: (frame) => chrome.scripting.executeScript({ ...into(frame), func: () => undefined }),
  async isCharging(frame) {
    const func = async () =>
      (await (navigator as unknown as { getBattery?(): Promise<{ charging: boolean }> }).getBattery?.())?.charging;
    return (await chrome.scripting.executeScript({ ...into(frame), func }))[0]?.result;
  },
};
