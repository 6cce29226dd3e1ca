// What each class of protection holds against. With the rule for waits, this table decides every tab's fate.
import type { PageNode } from '../../graph/nodes';
import { NEVER } from '../../time/clock';
import type { Operation, PolicyContext } from '../policy';
import { askAgainAt, lastResortAt, silenceRunsOutAt, stakeRunsOutAt } from './time-limits';

/** When a protection of the class gives way although it still holds. Null if it does not stand in the way at all. */
type Cell = ((page: PageNode, context: PolicyContext) => number) | null;

const KEEP: Cell = () => NEVER;
const ____: Cell = null;

/** The column of each operation. */
const COLUMNS: Record<Operation, number> = {
  timer: 0,
  pressure: 1,
  budget: 1,
  startup: 2,
  background: 2,
  'free-now': 3,
  bulk: 4,
  link: 4,
  close: 4,
  manual: 5,
  forced: 6,
  'memory-saver': 7,
  freeze: 8,
  'manual-freeze': 9,
  'forced-freeze': 10,
};

// biome-ignore format: it is a table
const TABLE = {
  //                                                                             Memory  freeze:
  //          timer             low memory    startup free  bulk  manual forced  Saver   auto  manual forced
  broken:    [KEEP,             KEEP,         KEEP,   KEEP, KEEP, KEEP,  KEEP,   ____,   KEEP, KEEP,  KEEP],
  work:      [KEEP,             KEEP,         KEEP,   KEEP, KEEP, KEEP,  ____,   KEEP,   ____, ____,  ____],
  objection: [askAgainAt,       askAgainAt,   KEEP,   KEEP, KEEP, KEEP,  ____,   KEEP,   ____, ____,  ____],
  doubt:     [stakeRunsOutAt,   lastResortAt, KEEP,   KEEP, KEEP, KEEP,  ____,   KEEP,   ____, ____,  ____],
  unseen:    [silenceRunsOutAt, KEEP,         KEEP,   KEEP, KEEP, KEEP,  ____,   ____,   KEEP, KEEP,  KEEP],
  chosen:    [KEEP,             KEEP,         KEEP,   KEEP, KEEP, ____,  ____,   KEEP,   KEEP, ____,  ____],
  spared:    [KEEP,             KEEP,         KEEP,   KEEP, KEEP, ____,  ____,   ____,   ____, ____,  ____],
  paused:    [KEEP,             KEEP,         KEEP,   ____, ____, ____,  ____,   ____,   KEEP, ____,  ____],
  wanted:    [KEEP,             ____,         ____,   KEEP, ____, ____,  ____,   ____,   ____, ____,  ____],
  recent:    [____,             KEEP,         ____,   ____, ____, ____,  ____,   ____,   ____, ____,  ____],
  // These concern freezing alone, so most of their members have one of the classes above too.
  running:   [____,             ____,         ____,   ____, ____, ____,  ____,   ____,   KEEP, KEEP,  KEEP],
  connected: [____,             ____,         ____,   ____, ____, ____,  ____,   ____,   KEEP, KEEP,  ____],
  listening: [____,             ____,         ____,   ____, ____, ____,  ____,   ____,   KEEP, ____,  ____],
} satisfies Record<string, Cell[]>;

export type ProtectionClass = keyof typeof TABLE;

export const cellOf = (name: ProtectionClass, operation: Operation): Cell => TABLE[name][COLUMNS[operation]] ?? null;
