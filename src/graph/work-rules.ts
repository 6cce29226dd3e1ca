export type WorkVerdict = 'nothing' | 'doubt' | 'work';

/**
 * Every rule that can decide what a page has to lose, with its verdict. The sentence for each is the message
 * `verdict_<name>`. Where several apply to one page, the last in this list is the one that decides.
 */
export const WORK_RULES = {
  untouched: 'nothing',
  'only-read': 'nothing',
  autofilled: 'nothing',
  undone: 'nothing',
  searched: 'nothing',
  'in-address': 'nothing',
  sent: 'nothing',
  waived: 'nothing',

  frozen: 'doubt',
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
  dismissed: 'doubt',
  stored: 'doubt',
  'maybe-saved': 'doubt',
  'password-asked': 'doubt',

  'form-waiting': 'work',
  'unsent-file': 'work',
  'went-nowhere': 'work',
  'unsent-text': 'work',
  'save-failed': 'work',
} as const satisfies Record<string, WorkVerdict>;

export type RuleName = keyof typeof WORK_RULES;
export const RULE_NAMES = Object.keys(WORK_RULES) as RuleName[];

export const gravestRule = (rules: readonly RuleName[]) => RULE_NAMES.findLast((name) => rules.includes(name));
