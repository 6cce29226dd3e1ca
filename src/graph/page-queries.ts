import type { FrameNode, PageNode } from './nodes';

export const isWebUrl = (url: string) => /^https?:/.test(url);

/** A page that Headroom's scripts run in. For a local file, the user must have allowed that. */
export const isScriptedUrl = (url: string) => /^(https?|file):/.test(url);

/** The browser's own New Tab page. Another extension's, which has the same address, may hold notes. */
export const isNewTabPage = ({ url, mainFrame }: PageNode) =>
  /^(chrome|edge|brave):\/\/(newtab|new-tab-page(-third-party)?)\/?$/.test(url) &&
  !mainFrame?.url.includes('extension://');

/** The user has acted in it, or in a frame inside it. */
export const isUsed = (frame: FrameNode) => frame.current && Boolean(frame.flags?.includes('used'));

/** The labels of its fields whose unsaved content the safety net would not hold. */
export const unheldFieldsOf = ({ frames }: PageNode) => [
  ...new Set([...frames].flatMap(({ current, unheld }) => (current ? unheld : []))),
];

/** For an observer: this change counts a visit. */
export const countsVisit = (page: PageNode, previous: Partial<PageNode>) => previous.revisits === page.revisits - 1;

/** Whether a script sent into the page could answer. */
export const canBeAsked = (page: PageNode) =>
  page.mainFrame !== null && !page.frozen && isScriptedUrl(page.mainFrame.url);

/** It could be probed, and has not been since it loaded or was last hidden. */
export const isUnread = (page: PageNode) =>
  canBeAsked(page) && page.inspectedAt < (page.visible ? 0 : page.visibilityChangedAt);

/** The user has acted in it, or has gone into one of its frames. */
export const isTouched = ({ flags }: PageNode) => flags.includes('used') || flags.includes('entered-frame');

/** Nothing in its process is visible, audible or loading, so the browser gives that the lowest priority. */
export const runsInBackground = (page: PageNode) =>
  (page.mainFrame?.process?.priority.level ?? 'best-effort') === 'best-effort';
