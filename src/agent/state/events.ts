// All that the watchers say about a frame. An event is plain data: it names a node, a gesture or a change by a number.
import type { Tally } from '../../graph/work-rules';
import type { RequestEnd, RequestStart, RunningRequest } from '../protocol';
import type { Action, Change, ChangeRecord, Entered, Transfer } from '../rules/observations';
import type { Secrecy } from '../rules/secrets';
import type { DraftState } from './draft-state';

export type Id = number;

/** One thing that the user does, as it begins. */
export interface GestureStart {
  id: Id;
  at: number;
  /** `edit` types, erases or undoes. `choose` changes a choice or gives a file. `move` is any other key. */
  kind: 'edit' | 'choose' | 'press' | 'enter' | 'escape' | 'shortcut' | 'move';
  /** `given` is a paste or a drop. `unheard` came before the agent, or in another frame. */
  source: 'key' | 'pointer' | 'given' | 'other' | 'unheard';
  field?: Id;
  /** What it was on and the nearest ancestors of that; and the forms and dialogs around it. */
  near: Id[];
  groups: Id[];
  /** What it wrote, and whether it may have taken text away. */
  text: string;
  erases: boolean;
  /** The label of the button that it pressed. */
  button?: string;
  /** The form that it submitted. */
  submitted?: Id;
  isReset?: boolean;
  isOnLink?: boolean;
  isFind?: boolean;
}

/** What is found out about a gesture after it has begun. */
export interface GestureNotes {
  /** Set if no field takes it. A drag, a press on a canvas and a paste count from the first. */
  move?: 'plain' | 'drag' | 'canvas' | 'paste';
  /** The page cancelled its event. */
  wasTaken?: boolean;
  /** It opened or selected something, or the address changed in answer. */
  isReading?: boolean;
  /** The SVG that it dragged in, from when the user began to change that. */
  drawing?: Id;
}

/** The controls in view, by what tells them apart, so that one drawn afresh is still the same. */
export interface Scene {
  fields: (string | Id)[];
  buttons: string[];
  errors: Id[];
}

/** What an element belongs to. It is read while the element is there, since the page may remove it at any time. */
export interface Vicinity extends Pick<Change, 'isAlone' | 'role'> {
  form?: Id;
  dialog?: Id;
  /** The element and its nearest ancestors. */
  near: Id[];
  /** Its form was waiting when the user first came to it. */
  formWaited: boolean;
  /** It is a tick with no label at the start of a row. */
  selectsRow: boolean;
}

/** A field as it was before the user touched it. */
export interface FieldStart {
  draft: DraftState;
  /** It is the body of its document. */
  fillsFrame: boolean;
}

/** Something that the user may be about to change. */
export interface ChangeStart {
  id: Id;
  kind: Change['kind'];
  element: Id;
  label: string;
  vicinity: Vicinity;
  secrecy: Secrecy;
  field?: FieldStart;
}

export interface FieldSight {
  /** Missing if it was not read. So is `text` if the content is as it was last seen. */
  content?: string;
  text?: string;
  /** It is the kind of field that hands its keys on to a model. A plain input in view can only refuse them. */
  mayForwardKeys?: boolean;
  isInvalid?: boolean;
  isAutofilled?: boolean;
}

/** What a look found of one change. */
export interface Sight {
  change: Id;
  presence: Change['presence'];
  formWaits?: boolean;
  field?: FieldSight;
  secrecy?: Secrecy;
  isUndone?: boolean;
}

/** What a form would send: one string for each control. */
export type FormEntries = [control: Id, entry: string][];

/** One part of the page that has changed. */
export interface ChangedPart {
  /** Tells the parts of a page apart, but not one row of a list from the next. */
  kind: string;
  weight: number;
  isInButton: boolean;
}

/** A request, with what the agent knows of its cause. */
export interface Request extends Transfer {
  id: string;
  /** The gesture that it followed closely enough to be an answer, and whether it came at once. */
  follows?: Id;
  isAtOnce: boolean;
  /** It is taken for that gesture's doing, and so may be a save. */
  isCaused: boolean;
  redirectedTo?: string;
}

type GestureEvent =
  | { type: 'gesture'; gesture: GestureStart }
  /** A later event of the last gesture. */
  | { type: 'gesture-continued'; at: number; submitted?: Id }
  /** Without `gesture`, it is about the last. */
  | { type: 'gesture-noted'; gesture?: Id; notes: GestureNotes }
  /** The last gesture closed the dialog that it was in. */
  | { type: 'dialog-closed' }
  | { type: 'pointer'; isDown: boolean }
  | { type: 'drawing-compared'; drawing: Id; isAsBefore: boolean }
  | { type: 'socket-used'; url: string }
  /** `isDirect`: the page was still handling one of the gesture's events. */
  | { type: 'address-changed'; at: number; address: string; isDirect: boolean; leavesView: boolean };

type AnswerEvent =
  /** From now on, what changes is put down to the last gesture, or to the keys in this field. */
  | { type: 'watch-began'; change?: Id; showsCanvas: boolean }
  | { type: 'watch-ended'; at: number }
  | { type: 'mutated'; at: number; isDirect: boolean; parts: ChangedPart[] }
  | { type: 'scrolled' | 'user-scrolled'; at: number }
  | { type: 'player-worked'; at: number; isPlayOrPause: boolean };

type SceneEvent =
  | { type: 'scene'; at: number; scene?: Scene; buttonLeft: boolean }
  /** Another part of a large page is looked at from now on. */
  | { type: 'scene-moved'; scene?: Scene };

type RequestEvent =
  | { type: 'request-started'; request: RequestStart }
  | { type: 'request-ended'; request: RequestEnd }
  | { type: 'request-resumed'; request: RunningRequest }
  | { type: 'site-named'; site: string | null }
  /** A request as one of the above has left it. */
  | { type: 'request'; request: Request };

/** The events that concern one change. */
export type ChangeEvent = { change: Id } & (
  | { type: 'changed'; at: number; isByGesture: boolean }
  /** The field's `input` event. Without `content`, it is left to be read later. */
  | { type: 'input'; content?: string; text?: string }
  /** What happened in the field before it was followed. */
  | { type: 'field-assumed'; known: Partial<DraftState>; failures?: Action[] }
  | { type: 'drawn-text-checked'; isDrawnByPage: boolean }
  | { type: 'moved'; gesture: Id }
  | { type: 'moved-earlier'; at: number; tally: Tally; text: string }
  | { type: 'form-compared'; before: FormEntries; current: FormEntries; followed: Id[]; isInside: boolean }
  /** An editor's frame says what it holds, if anything. */
  | { type: 'frame-reported'; at: number; entered: Entered | null }
);

export type FrameEvent =
  | GestureEvent
  | AnswerEvent
  | SceneEvent
  | RequestEvent
  | ChangeEvent
  | { type: 'change-found'; start: ChangeStart }
  | { type: 'change-forgotten'; change: Id }
  /** `isOver` says that another gesture is about to begin. */
  | { type: 'looked'; at: number; isOver: boolean; sights: Sight[] }
  | { type: 'download-began'; at: number }
  /** A pause, in which changes that are over become records. */
  | { type: 'paused' }
  | { type: 'record-adopted'; record: ChangeRecord }
  | { type: 'wrote-earlier' }
  /** The user says that there is nothing to lose. What they enter from now on counts again. */
  | { type: 'waived' };
