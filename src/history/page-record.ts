import * as v from 'valibot';
import { FRAME_FLAGS } from '../graph/frame-flags';
import type { DataSlot, PageNode } from '../graph/nodes';
import { pageStateSchema } from '../graph/page-state';
import { NO_TALLY, RULE_NAMES } from '../graph/work-rules';
import { frameSampleSchema } from '../memory/frame-sample';
import type { SaltedHash } from '../storage/fingerprint';
import { fingerprint } from '../storage/fingerprint';
import type { Format } from '../storage/store';
import { fromVersion1 } from './page-record-v1';

/** The browser's own facts are here as the old values that a new worker finds changes against. */
const stateSchema = v.object({
  id: v.string(),
  tabId: v.number(),
  lastAccessed: v.number(),
  audible: v.boolean(),
  pinned: v.boolean(),
  loading: v.boolean(),
  discarded: v.boolean(),
  ...pageStateSchema.entries,
});
const slotSchema = v.object({
  version: v.number(),
  lasts: v.picklist(['run', 'tab', 'page']),
  values: v.record(v.string(), v.unknown()),
});
const heard = v.optional(v.number(), 0);
const frameSchema = v.object({
  flags: v.nullable(
    v.pipe(
      v.array(v.string()),
      v.transform((flags) => FRAME_FLAGS.filter((flag) => flags.includes(flag))),
    ),
  ),
  details: v.fallback(v.record(v.string(), v.string()), {}),
  unheld: v.fallback(v.array(v.string()), []),
  rule: v.fallback(v.nullable(v.picklist(RULE_NAMES)), null),
  tally: v.fallback(
    v.object({ changes: v.number(), presses: v.number(), heardChanges: heard, heardPresses: heard }),
    NO_TALLY,
  ),
  /** Set only for a frame that the browser does not list, so that a new worker can put it back in the graph. */
  unlisted: v.optional(v.object({ parentDocumentId: v.string(), url: v.string() })),
  sample: v.fallback(v.nullable(frameSampleSchema), null),
  sampledAt: v.number(),
});
const recordSchema = v.object({
  state: stateSchema,
  /** By owner. Each reads its own, so one that is unknown here is carried along. */
  data: v.fallback(v.record(v.string(), slotSchema), {}),
  /** By document id, which stays the same through an update of the extension. */
  frames: v.fallback(v.record(v.string(), frameSchema), {}),
  urlHash: v.number(),
  /** Of its origin, for a tab that moved on after it was last stored. */
  siteHash: v.optional(v.number()),
  isIncognito: v.optional(v.boolean()),
  /** When a worker first found the page gone. */
  closedAt: v.optional(v.number()),
});
export type PageRecord = v.InferOutput<typeof recordSchema>;

export const pageFormat = (hash: SaltedHash): Format<PageRecord> => ({
  version: 2,
  schema: recordSchema,
  migrations: { 1: (record) => fromVersion1(record, hash) },
});

export const STATE_KEYS = Object.keys(stateSchema.entries) as (keyof PageRecord['state'])[];
/** The fields whose change is worth a write to disk. */
export const LASTING_KEYS = STATE_KEYS.filter(
  (key) => !['inspectedAt', 'isUnanswering', 'loading', 'loadingChangedAt'].includes(key),
);

export const slotsThatLast = (data: PageNode['data'], ...lasts: DataSlot['lasts'][]) =>
  Object.fromEntries(Object.entries(data).filter(([, slot]) => lasts.includes(slot.lasts)));

export const hashesOf = (url: string, hash: SaltedHash) => ({
  urlHash: hash(fingerprint(url)),
  siteHash: hash(fingerprint(URL.parse(url)?.origin ?? '')),
});

/** Addresses and labels stay off the disk. */
export function recordOf(page: PageNode, hash: SaltedHash, forDisk = false): PageRecord {
  const state = Object.fromEntries(STATE_KEYS.map((key) => [key, page[key]])) as PageRecord['state'];
  const frames = [...page.frames]
    .filter(({ cached }) => !(cached && forDisk))
    .map(({ documentId, flags, details, unheld, rule, tally, sample, sampledAt, listed, parent, url }) => [
      documentId,
      {
        flags: flags && [...flags],
        details: forDisk ? {} : details,
        unheld: forDisk ? [] : unheld,
        sample: sample && forDisk ? { ...sample, workers: [] } : sample,
        rule,
        tally,
        sampledAt,
        ...(!listed && parent && { unlisted: { parentDocumentId: parent.documentId, url: forDisk ? '' : url } }),
      },
    ]);
  return {
    state,
    data: forDisk ? slotsThatLast(page.data, 'tab', 'page') : page.data,
    frames: Object.fromEntries(frames),
    ...hashesOf(page.url, hash),
    ...(page.incognito && { isIncognito: true }),
  };
}
