import type { FrameFlag, WorkDetails } from '../../graph/frame-flags';
import { gravestRule, type RuleName, sumOfTallies, type Tally, WORK_RULES } from '../../graph/work-rules';
import { FEW_WORDS } from './change-rules';
import { distinctLabels, fitsNet, type HeldText, within } from './net';
import { type ChangeRecord, type Entered, isWrite, type Observations } from './observations';
import { inProgressUntil } from './progress';

/** The most that a guess may put at risk in a frame with no copy held: a page number, a year or a quantity. */
const FEW_CHARACTERS = 4;

export interface Verdict {
  /** Each kind of thing that the frame has to lose, with the name of its first field, file or request. */
  details: WorkDetails;
  rule: RuleName;
  tally: Tally;
  unheld: string[];
}

const sumOf = (records: readonly ChangeRecord[], amount: (record: ChangeRecord) => number) =>
  records.reduce((sum, record) => sum + amount(record), 0);

/** Nothing proves its text safe. Keys that were only counted are no text. */
export const needsNet = ({ rule }: ChangeRecord) => WORK_RULES[rule] !== 'nothing' && rule !== 'counted';

const isGuess = (record: ChangeRecord) => needsNet(record) && WORK_RULES[record.rule] === 'doubt';

/** Many short entries, as in a list or a sheet, add up to work. */
function addUpWords(records: readonly ChangeRecord[]): readonly ChangeRecord[] {
  const isFew = ({ rule }: ChangeRecord) => rule === 'few-words';
  if (sumOf(records.filter(isFew), ({ words }) => words) <= FEW_WORDS) return records;
  return records.map((record) => (isFew(record) ? { ...record, rule: 'unsent-text' } : record));
}

/** A guess lowers text to doubt only if the net holds all of it. */
function checkGuesses(records: readonly ChangeRecord[], hasNet: boolean): readonly ChangeRecord[] {
  const guesses = records.filter(isGuess);
  const isHeld = hasNet && fitsNet(guesses.flatMap(({ typed }) => typed));
  const atRisk = ({ characters, withheld }: ChangeRecord) => withheld + (isHeld ? 0 : characters);
  if (sumOf(guesses, atRisk) <= FEW_CHARACTERS) return records;
  return records.map((record) => (isGuess(record) && atRisk(record) > 0 ? { ...record, rule: 'not-held' } : record));
}

/** The labels of the fields whose content may be unsaved, and of which the net would hold nothing or only a part. */
function unheldFields(records: readonly ChangeRecord[], hasNet: boolean): string[] {
  const unsafe = records.filter(needsNet).sort((a, b) => b.changedAt - a.changedAt);
  const typed = unsafe.flatMap((record) => record.typed);
  const held = !hasNet ? [] : fitsNet(typed) ? typed : within(typed, () => 0);
  const cut = typed.filter(({ text }, index) => held[index]?.text.length !== text.length);
  const never = unsafe.reverse().flatMap((record) => record.unheld);
  return distinctLabels([...never, ...cut.reverse().map(({ label }) => label)]);
}

export function judge({ now, records, transfers, objected, hasNet }: Observations): Verdict {
  const details: WorkDetails = {};
  const found = (flag: FrameFlag, detail: string) => {
    details[flag] ||= detail;
  };
  const judged = checkGuesses(addUpWords(records), hasNet);
  for (const { rule, isRecording, label } of judged.filter(needsNet)) {
    if (WORK_RULES[rule] === 'doubt') found('maybe-unsaved', '');
    else found(isRecording ? 'recording' : 'unsaved-input', label);
  }
  if (sumOf(judged.filter(isGuess), ({ characters }) => characters) > FEW_CHARACTERS) found('relies-on-net', '');
  for (const transfer of transfers) {
    if (inProgressUntil(transfer) <= now) continue;
    // The query may hold what was typed.
    const address = transfer.url.replace(/^\w+:\/\/|[?#].*/g, '');
    found(isWrite(transfer) ? 'upload' : 'download', `${transfer.method} ${address}`);
  }
  if (objected) found('leave-warning', '');
  // Whether the tally is a stake depends on the tab's other frames too, so the worker says.
  const rule = gravestRule(judged.map(({ rule }) => rule).filter((rule) => rule !== 'counted')) ?? 'only-read';
  const tally = sumOfTallies(judged.map((record) => record.tally));
  return { details, rule, tally, unheld: unheldFields(records, hasNet) };
}

/** What was typed and not erased, whatever the verdict on it: newest first, without secrets, and cut to fit the net. */
export function textForNet(records: readonly ChangeRecord[]): HeldText[] {
  const texts = records
    .toSorted((a, b) => b.changedAt - a.changedAt)
    .flatMap((record) => record.typed.map((field) => ({ ...field, isNeeded: needsNet(record) })));
  return within(texts, ({ isNeeded }) => (isNeeded ? 0 : 1));
}

/** The text of a whole frame, as the page around it takes it over. */
export function enteredInAll(records: readonly ChangeRecord[]): Entered {
  const unsafe = records.filter(needsNet);
  const typed = textForNet(records).map(({ label, text }) => ({ label, text }));
  const [characters, withheld] = [sumOf(unsafe, (one) => one.characters), sumOf(unsafe, (one) => one.withheld)];
  const isWhole = fitsNet(unsafe.flatMap((record) => record.typed));
  const known = { typed, unheld: unheldFields(records, true) };
  return isWhole ? { ...known, characters, withheld } : { ...known, characters: 0, withheld: withheld + characters };
}
