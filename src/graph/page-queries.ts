import type { PageNode } from './nodes';

export const isWebUrl = (url: string) => /^https?:/.test(url);

/** Whether a script sent into the page could answer. */
export const canBeAsked = (page: PageNode) => page.mainFrame !== null && !page.frozen && isWebUrl(page.mainFrame.url);
