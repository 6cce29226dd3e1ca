export type WorkVerdict = 'nothing' | 'doubt' | 'work';

/** What a tab in doubt may have to lose is counted in changes, up to this many. */
export const FULL_STAKE = 12;
/** A banner, a "more" button or a gallery takes a press or two, so this many plain ones are no stake. */
export const FREE_PRESSES = 2;

/** Moves that the page's own site heard are probably safe with it, so all of them together count at most this much. */
const MOST_HEARD = 2;

/** The changes in a frame that nothing proves safe. */
export interface Tally {
  /** Drags, presses on a canvas, and choices. */
  readonly changes: number;
  /** Plain presses and keys that the page answered by changing. */
  readonly presses: number;
  /** Changes that the page's own site heard, and presses that wrote to it. */
  readonly heardChanges: number;
  /** Presses that only fetched something from it. */
  readonly heardPresses: number;
}
export const NO_TALLY: Tally = { changes: 0, presses: 0, heardChanges: 0, heardPresses: 0 };

/** No count goes higher than can matter to a stake, so that a page in long use has nothing new to report. */
export function sumOfTallies(tallies: readonly Partial<Tally>[]): Tally {
  const sum = (name: keyof Tally, most: number) =>
    Math.min(
      tallies.reduce((total, tally) => total + (tally[name] ?? 0), 0),
      most,
    );
  return {
    changes: sum('changes', FULL_STAKE),
    presses: sum('presses', FULL_STAKE + FREE_PRESSES),
    heardChanges: sum('heardChanges', MOST_HEARD),
    heardPresses: sum('heardPresses', MOST_HEARD + FREE_PRESSES),
  };
}

export function stakeOfTally({ changes, presses, heardChanges, heardPresses }: Tally, free = FREE_PRESSES): number {
  const stillFree = Math.max(free - presses, 0);
  const heard = heardChanges + Math.max(heardPresses - stillFree, 0);
  return Math.min(changes + Math.max(presses - free, 0) + Math.min(heard, MOST_HEARD), FULL_STAKE);
}

/** The rules of earlier releases. They are still found in logs, in records, and in pages that stayed open. */
const RETIRED_RULES = {
  autofilled: 'nothing',
  choice: 'doubt',
  'row-tick': 'doubt',
  filter: 'doubt',
  'form-touched': 'doubt',
  row: 'doubt',
  key: 'doubt',
  canvas: 'doubt',
  drag: 'doubt',
  drawing: 'doubt',
  paste: 'doubt',
  stored: 'doubt',
  'went-nowhere': 'work',
} as const;

/**
 * Every rule that can decide what a page has to lose, with its verdict. The sentence for each is the message
 * `verdict_<name>`. Where several with one verdict apply to a page, the last in this list decides.
 */
export const CURRENT_RULES = {
  untouched: 'nothing',
  'only-read': 'nothing',
  undone: 'nothing',
  searched: 'nothing',
  'in-address': 'nothing',
  sent: 'nothing',
  waived: 'nothing',

  /** The stake is the tally. Every other doubt is a full stake. */
  counted: 'doubt',
  frozen: 'doubt',
  unproven: 'doubt',
  'few-words': 'doubt',
  dismissed: 'doubt',
  'maybe-saved': 'doubt',
  'write-lost': 'doubt',
  'pdf-pressed': 'doubt',
  'password-asked': 'doubt',

  'form-waiting': 'work',
  'not-held': 'work',
  'unsent-file': 'work',
  'unsent-text': 'work',
  'save-failed': 'work',
} as const satisfies Record<string, WorkVerdict>;

export const WORK_RULES = { ...RETIRED_RULES, ...CURRENT_RULES };
export type RuleName = keyof typeof WORK_RULES;

const namesOf = (verdict: WorkVerdict) =>
  (Object.keys(WORK_RULES) as RuleName[]).filter((name) => WORK_RULES[name] === verdict);
/** The gravest comes last. */
export const RULE_NAMES = (['nothing', 'doubt', 'work'] as const).flatMap(namesOf);

export const gravestRule = (rules: readonly RuleName[]) => RULE_NAMES.findLast((name) => rules.includes(name));
