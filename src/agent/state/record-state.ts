// The changes that are over. Each is a small record, and there are never more of them than the net could hold.

import { sumOfTallies } from '../../graph/work-rules';
import { groupBy } from '../../memory/group-by';
import { distinctLabels, lettersIn, MOST_FIELDS, MOST_LETTERS } from '../rules/net';
import type { ChangeRecord } from '../rules/observations';
import { needsNet } from '../rules/verdict';

/** Text that was sent is kept too, in case the proof misled, but only the latest. */
const MOST_SAFE_TEXTS = 20;

const withoutText = (record: ChangeRecord): ChangeRecord => ({
  ...record,
  typed: [],
  characters: 0,
  withheld: record.withheld + record.characters,
  unheld: [...record.unheld, ...record.typed.map(({ label }) => label)],
});

/** The records whose text is worth keeping, newest first until the net would be full. */
function worthKeeping(records: readonly ChangeRecord[], most: number): ChangeRecord[] {
  let [fields, letters] = [most, MOST_LETTERS];
  return records
    .filter(({ typed }) => typed.length > 0)
    .reverse()
    .filter(({ typed }) => {
      const hasRoom = fields > 0 && letters > 0;
      fields -= typed.length;
      letters -= lettersIn(typed);
      return hasRoom;
    });
}

const merge = (a: ChangeRecord, b: ChangeRecord): ChangeRecord => ({
  ...a,
  label: a.label || b.label,
  tally: sumOfTallies([a.tally, b.tally]),
  words: a.words + b.words,
  withheld: a.withheld + b.withheld,
  unheld: distinctLabels([...a.unheld, ...b.unheld]),
});

/** Records with no text to keep are merged, one for each rule. */
export function withRecords(records: readonly ChangeRecord[], more: readonly ChangeRecord[]): readonly ChangeRecord[] {
  if (more.length === 0) return records;
  const all = [...records, ...more];
  const safe = all.filter((record) => !needsNet(record));
  const kept = new Set([...worthKeeping(all.filter(needsNet), MOST_FIELDS), ...worthKeeping(safe, MOST_SAFE_TEXTS)]);
  const textless = all.filter((record) => !kept.has(record)).map(withoutText);
  const byRule = groupBy(textless, ({ rule, isRecording }) => `${rule} ${isRecording}`);
  return [...[...byRule.values()].map((alike) => alike.reduce(merge)), ...all.filter((record) => kept.has(record))];
}
