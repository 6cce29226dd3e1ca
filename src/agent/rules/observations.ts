// What the observers saw in one frame, as plain data. The rules judge these and nothing else. Times are wall-clock
// milliseconds, which is what the browser stamps on requests.
import type { RuleName } from '../../graph/work-rules';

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

/** What came into view after an action. */
export interface Outcome {
  newFields: number;
  newButtons: number;
  goneButtons: number;
  /** One of the new buttons had been pressed before the change was made, so this is an earlier view again. */
  isBack: boolean;
  hasNewError: boolean;
}

/** Something that the user did after a change, as it bears on that change. */
export interface Action {
  /** `itself` is the gesture that made the change. `other` is a press on no button. */
  by: 'itself' | 'button' | 'enter' | 'shortcut' | 'escape' | 'other';
  at: number;
  /** It submitted the change's form, was elsewhere in its form or dialog, was within a few ancestors of it, or none. */
  reach: 'submit' | 'group' | 'near' | 'far';
  /** No other text was typed between the change and this. */
  isNext: boolean;
  /** The change left the view in answer to it. */
  tookIt: boolean;
  /** The button that was pressed has left the view. */
  buttonLeft: boolean;
  /** Null if the page was not looked at beforehand. */
  outcome: Outcome | null;
  /** The requests that began in answer to it, and whether a socket was written to. */
  transfers: Transfer[];
  usedSocket: boolean;
}

/** The structure around a change. */
export interface Place {
  /** Whether it is in a form, and whether that says it is sent by GET. */
  form: 'none' | 'get' | 'other';
  /** The form has a submit button in view. */
  showsSubmit: boolean;
  inDialog: boolean;
  /** No other text field is beside it. */
  isAlone: boolean;
  /** What the markup declares it to be part of. */
  role: 'search' | 'menu' | 'none';
  /** It is a checkbox, and the first thing in a row of a table or a list. */
  leadsRow: boolean;
  /** A label with text is drawn for it. */
  showsLabel: boolean;
}

export const TEXT_KINDS = ['line', 'amount', 'text'] as const;
/** Input outside any field. `drawing` changed the shapes of an SVG, and `row` removed or moved a row by its button. */
export const GESTURE_KINDS = ['drag', 'canvas', 'drawing', 'paste', 'key', 'row'] as const;

/** One thing that the user changed, and what became of it. */
export interface Change {
  /**
   * `amount` is a number or a slider, `text` any editor of several lines, `form` what a press did to a form's other
   * controls, and `frame` unsaved input in an editor's own frame.
   */
  kind: (typeof TEXT_KINDS | typeof GESTURE_KINDS)[number] | 'choice' | 'file' | 'recording' | 'form' | 'frame';
  label: string;
  place: Place;
  /** `gone` is removed, or emptied by the page. `hidden` still has the user's content. */
  presence: 'shown' | 'hidden' | 'gone';
  /** It has been taken out of the document. */
  isRemoved: boolean;
  /** It is as it was before the user touched it. */
  isUndone: boolean;
  /** What the user did since, oldest first. */
  actions: Action[];
  /** The latest PUT or PATCH to the page's own site since, and the latest request that could carry a file. */
  lastStore: Transfer | null;
  lastUpload: Transfer | null;

  // The rest are given only for the kinds that have them.
  length?: number;
  startedEmpty?: boolean;
  isSecret?: boolean;
  isAutofilled?: boolean;
  /** The page marks the field as not valid. */
  isInvalid?: boolean;
  /** The page put the field's earlier content back. */
  wasReverted?: boolean;
  /** The page draws the text outside any field. */
  isEchoed?: boolean;
  /** The text or value has become a whole part of the address. */
  inAddress?: boolean;
  /** How many things on the page changed while it was being entered. */
  reactions?: number;
  /** The page reached for its own storage as it was entered. */
  wasStored?: boolean;
  /** The page has started a download since. */
  wasDownloaded?: boolean;
  /** For a form: whether a press inside it changed its entries, and how many entries of visible controls came or went. */
  wasPressedInside?: boolean;
  visibleDifferences?: number;
  /** The rule that an agent had found for it before an update of the extension. */
  earlierRule?: RuleName;
}

export interface Observations {
  now: number;
  changes: Change[];
  transfers: Transfer[];
  /** The page objected when it was last asked about leaving. */
  objected: boolean;
}

export const isWrite = ({ method }: Pick<Transfer, 'method'>) => !['GET', 'HEAD', 'OPTIONS'].includes(method);

export const isText = ({ kind }: Pick<Change, 'kind'>) => (TEXT_KINDS as readonly string[]).includes(kind);

export const isGesture = ({ kind }: Pick<Change, 'kind'>) => (GESTURE_KINDS as readonly string[]).includes(kind);

/** PUT and PATCH mean "store this". A POST may mean anything. */
export const isStore = ({ method, isOwnSite }: Transfer) => isOwnSite && ['PUT', 'PATCH'].includes(method);

const FILE_TYPES = /^(multipart|image|audio|video)\/|octet-stream|pdf|zip/;

/** Files often go to a storage host, but so does session replay, which uses POST. */
export const couldCarryFile = (transfer: Transfer) =>
  transfer.method === 'PUT' || (isWrite(transfer) && transfer.isOwnSite && FILE_TYPES.test(transfer.contentType));
