// What is known of one frame, as plain data. The rules judge these and nothing else. Times are wall-clock
// milliseconds, which is what the browser stamps on requests.
import type { RuleName, Tally } from '../../graph/work-rules';

export interface TypedText {
  label: string;
  text: string;
}

/** A request. Its body is never seen. */
export interface Transfer {
  method: string;
  url: string;
  /** The request's own header, or empty. */
  contentType: string;
  isOwnSite: boolean;
  /** The page also uses this address when the user has asked for nothing. */
  isRoutine: boolean;
  startedAt: number;
  /** Null while it is under way. */
  endedAt: number | null;
  /** `redirected` is to an address that the page did not go on to show. */
  outcome: 'pending' | 'succeeded' | 'failed' | 'redirected';
  /** When the user did what led to it, directly or through earlier requests. Null if the page began it by itself. */
  causedAt: number | null;
}

/** Something that was done after a change, as it bears on that change. */
export interface Action {
  at: number;
  /** `itself` is the gesture that made the change, `page` is a write of the page's own, and `other` is no command. */
  by: 'itself' | 'button' | 'enter' | 'shortcut' | 'escape' | 'page' | 'other';
  /** The label of the button that was pressed, or empty. */
  button: string;
  /** It submitted the change's form, was elsewhere in its form or dialog, or was within a few ancestors of it. */
  reach: 'submit' | 'group' | 'near' | 'far';
  /** No other text had been typed since the change. */
  isNext: boolean;
  /** The change left the view in answer to it. */
  removedChange: boolean;
  /** The button that was pressed has left the view, or has put the field's earlier content back. */
  buttonLeft: boolean;
  /** What then came into view. A next step is new fields, or new buttons in the place of the old. */
  outcome: 'same' | 'next-step' | 'error';
  /** What it sent to the page's own site. `routine` succeeded, but at an address that the page also uses by itself. */
  write: 'none' | 'socket' | 'pending' | 'routine' | 'succeeded' | 'failed';
  /** The methods and addresses of those writes. If some failed, only of those. */
  targets: string[];
}

/** One thing that the user changed, and what became of it. */
export interface Change {
  /**
   * `line` and `text` are fields of one line and of several. `form` is what a press did to a form's other controls,
   * `frame` is input in an editor's own frame, and `moves` are the presses, keys and drags outside any field.
   */
  kind: 'line' | 'text' | 'choice' | 'file' | 'recording' | 'form' | 'frame' | 'moves' | 'paste';
  /** It is in a form that shows a submit button, and is no search. */
  formWaits: boolean;
  inDialog: boolean;
  /** No other text field is beside it. */
  isAlone: boolean;
  /** What it is for: a search, or working a menu, a player or a find bar. */
  role: 'search' | 'view' | 'none';
  /** `hidden` still has the user's content. `emptied` is still in the document, and has not. */
  presence: 'shown' | 'hidden' | 'emptied' | 'removed';
  /** It is as it was before the user touched it. */
  isUndone: boolean;
  /** What was done since, and the failures of earlier saves that nothing has lifted. */
  actions: Action[];

  /** What it adds to the stake, if it is the kind of thing that is counted. */
  tally?: Tally;
  /** How many words were typed, if the field started empty and its text can be held. */
  words?: number;
  /** The field is for a password, or for a code that proves who the user is. */
  isPassword?: boolean;
  /** The page draws the text outside any field. */
  isDrawnByPage?: boolean;
  /** The text or value has become a whole part of the address. */
  inAddress?: boolean;
  /** The page rearranged itself as this was typed. */
  isAnswered?: boolean;
  /** It may be no entry at all: a tick that selects a row, or values that the page put into a form. */
  isUnsure?: boolean;
  /** These moves are all plain presses and keys. */
  isOnlyPresses?: boolean;
  /** Since these moves, a write has failed where the like had succeeded. */
  hasLostWrite?: boolean;
}

/** The text that the user entered in a change. */
export interface Entered {
  /** What the safety net may hold of it. */
  typed: TypedText[];
  /** How many characters they entered there, and how many that the net may not hold, such as figures. */
  characters: number;
  withheld: number;
  /** The labels of the fields that those were in, and of choices, which are never held. */
  unheld: string[];
}

/** A change and its rule. In the end this is all that is kept of a change, and all that an agent hands to the next. */
export interface ChangeRecord extends Entered {
  rule: RuleName;
  changedAt: number;
  label: string;
  tally: Tally;
  /** For a few words, how many. */
  words: number;
  isRecording: boolean;
}

export interface Observations {
  now: number;
  records: readonly ChangeRecord[];
  transfers: readonly Transfer[];
  /** The page objected when it was last asked about leaving. */
  objected: boolean;
  /** Typed text may leave the page for the safety net. */
  hasNet: boolean;
}

export const isWrite = ({ method }: Pick<Transfer, 'method'>) => !['GET', 'HEAD', 'OPTIONS'].includes(method);

export const hasFailed = ({ outcome }: Transfer) => outcome === 'failed' || outcome === 'redirected';

export const isText = ({ kind }: Pick<Change, 'kind'>) => kind === 'line' || kind === 'text';

export const isFile = ({ kind }: Pick<Change, 'kind'>) => kind === 'file' || kind === 'recording';

export const isGone = ({ presence }: Pick<Change, 'presence'>) => presence === 'emptied' || presence === 'removed';

/** PUT and PATCH mean "store this". A POST may mean anything. */
export const isStore = ({ method, isOwnSite }: Transfer) => isOwnSite && ['PUT', 'PATCH'].includes(method);

const FILE_TYPES = /^(multipart|image|audio|video)\/|octet-stream|pdf|zip/;

/** Files often go to a storage host, but so does session replay, which uses POST. */
export const couldCarryFile = (transfer: Transfer) =>
  transfer.method === 'PUT' || (isWrite(transfer) && transfer.isOwnSite && FILE_TYPES.test(transfer.contentType));
