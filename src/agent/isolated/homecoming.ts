// The browser loads a discarded tab as it does for Back: from its cache, as the page was before anything was saved.
import type { Homecoming } from '../protocol';
import { hasFilledField } from './dom/traces';
import { callWorker } from './worker-link';

/** An app fetches its data after its document, and until it has loaded that comes from the cache too. */
const LATE_DATA_MS = 1500;
/** A page from the cache loads within this time, unless it waits for something that is not cached. */
const LONGEST_LOAD_MS = 1000;
const RESTORE_MS = 200;

function isFromCache(entry: PerformanceEntry): boolean {
  const { initiatorType, transferSize, deliveryType } = entry as PerformanceResourceTiming & { deliveryType: string };
  // A copy that the server has confirmed has a size, that of its headers.
  return /^(navigation|fetch|xmlhttprequest|i?frame)$/.test(initiatorType) && deliveryType === 'cache' && !transferSize;
}

const when = (type: string, hasCome: boolean) =>
  hasCome || new Promise((resolve) => addEventListener(type, resolve, { once: true }));

const loaded = () => when('load', document.readyState === 'complete');
const pause = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

async function showsOldCopy(): Promise<boolean> {
  const hasOldPart = () => performance.getEntries().some(isFromCache);
  // A reload stops what is still loading, which would leave half a page if the reload were then called off.
  await when('DOMContentLoaded', document.readyState !== 'loading');
  await Promise.race([loaded(), pause(LONGEST_LOAD_MS)]);
  if (hasOldPart()) return true;
  await loaded();
  await pause(LATE_DATA_MS);
  return hasOldPart();
}

/** The browser puts plain fields back once the page has loaded, in its frames too. A reload would empty them. */
async function hasRestoredInput(): Promise<boolean> {
  await loaded();
  await pause(RESTORE_MS);
  return window.length > 0 || hasFilledField();
}

interface Page {
  /** Resolves at the user's first input, in the page or in any of its frames. */
  used: Promise<void>;
  goToAnchor(): void;
  /** Called if the document stays although it is out of date. */
  onStale(): void;
}

/** Call as a page starts after a discard. Resolves once this document is sure to stay. */
export async function comeBack({ used, goToAnchor, onStale }: Page): Promise<void> {
  let isUsed = false;
  void used.then(() => {
    isUsed = true;
  });
  const homecoming = (await callWorker('agent', 'returned'))?.value as Homecoming | undefined;
  if (homecoming?.wasUnseen) goToAnchor();
  if (!homecoming?.isStale || !(await showsOldCopy())) return;
  const showsInput = homecoming.hadInput && (await hasRestoredInput());
  if (!isUsed && !showsInput) {
    location.reload();
    // This page takes input until the server has answered.
    await used;
    stop();
  }
  onStale();
}
