// What the user has entered in one field, as a state machine that touches no browser API.
//
//   read ── a key that adds ──► typed ── a look finds the field unchanged or empty ──► in-model
//    ▲ ▲                          │ any other edit
//    │ └──────── a look ──────────┤
//    └────────── a look ─────── edited
//   read ── a look finds that the page has emptied it, put it back or replaced it ──► taken
//
// Reading a rich editor grows with its content, so keys are only noted, and the field is looked at in a pause.
import { MOST_LETTERS } from '../rules/net';
import { isOtherText } from './page-text';

export interface DraftState {
  /**
   * `read`: the content is known. `typed`, `edited`: keys have come since. `in-model`: the editor keeps its text
   * elsewhere, so only the keys are known. `taken`: the text has left the field. The last two are final.
   */
  readonly phase: 'read' | 'typed' | 'edited' | 'in-model' | 'taken';
  /** The field's content before the user touched it; null if that is unknown. */
  readonly before: string | null;
  /** Its content as the user left it, and as it was last seen, which the page may have redrawn. */
  readonly written: string;
  readonly seen: string;
  /** What it showed when it was last written. */
  readonly text: string;
  readonly keys: string;
  /** How many characters the keys have added, whatever was erased. */
  readonly added: number;
  /** How often the page has changed it for the user, as a toolbar or an undo does. */
  readonly rewrites: number;
}

/** A look at the field. */
export interface Look {
  content: string;
  text: string;
  /** What the user last did: in this field, or anywhere else. Pressing Reset erases. */
  lastGesture: 'erased' | 'typed' | 'other-here' | 'elsewhere';
  /** That was so recent that what has changed since is the page's answer to it. */
  isAnswer: boolean;
  /** The page may not have drawn the last key yet. */
  mayBeDrawing: boolean;
  /** It is the kind of field that forwards its keys to a model. A plain input in view can only refuse them. */
  mayForwardKeys: boolean;
  /** It is an editor that the page may give another document. */
  showsDocuments: boolean;
}

export type DraftEvent =
  | { type: 'key'; text: string; erases: boolean }
  /** The field has changed. Without `content`, it is left to be read later. */
  | { type: 'input'; content?: string; text?: string }
  | { type: 'look'; look: Look };

export function firstState(content: string, text: string, isOpaque: boolean): DraftState {
  const phase = isOpaque ? 'in-model' : 'read';
  return { phase, before: content, written: content, seen: content, text, keys: '', added: 0, rewrites: 0 };
}

export const isAsBefore = ({ phase, written, before }: DraftState) =>
  (phase === 'read' || phase === 'taken') && written === (before ?? '');

export const enteredText = ({ phase, keys, text }: DraftState) => (phase === 'in-model' ? keys : text);

const read = (state: DraftState, content: string, text: string): DraftState => ({
  ...state,
  phase: 'read',
  written: content,
  seen: content,
  text,
});

function afterKey(state: DraftState, text: string, erases: boolean): DraftState {
  const all = erases ? state.keys.slice(0, -1) : state.keys + text;
  // More are kept than the net holds, which shows that it does not hold them all.
  const keys = all.length > 2 * MOST_LETTERS ? all.slice(-MOST_LETTERS - 1) : all;
  const added = state.added + text.length;
  if (state.phase === 'in-model') return { ...state, keys, added };
  return { ...state, keys, added, phase: erases || state.phase === 'edited' ? 'edited' : 'typed' };
}

function afterKeysAreDrawn(state: DraftState, look: Look): DraftState {
  const { content } = look;
  if (content === state.seen && look.mayBeDrawing) return state;
  const wentElsewhere = state.phase === 'typed' && (content === state.seen || content === '') && look.mayForwardKeys;
  return wentElsewhere ? { ...state, phase: 'in-model' } : read(state, content, look.text);
}

function afterPageChangedIt(state: DraftState, look: Look): DraftState {
  const { content, lastGesture, isAnswer } = look;
  const rewritten = () => ({ ...read(state, content, look.text), rewrites: state.rewrites + 1 });
  if (lastGesture === 'erased') return rewritten();
  if (lastGesture === 'typed' && content === '') return { ...state, phase: 'in-model' };
  const isPutBack = !isAsBefore(state) && content === state.before;
  const isReplaced = () =>
    lastGesture === 'elsewhere' && isAnswer && look.showsDocuments && isOtherText(state.text, look.text);
  if (isPutBack || content.trim() === '' || isReplaced()) return { ...state, phase: 'taken', seen: content };
  // An editor that draws only the part in view changes as it scrolls.
  return isAnswer ? rewritten() : { ...state, seen: content };
}

export function nextState(state: DraftState, event: DraftEvent): DraftState {
  if (state.phase === 'taken') return state;
  if (event.type === 'key') return afterKey(state, event.text, event.erases);
  if (state.phase === 'in-model') return state;
  if (event.type === 'input')
    return event.content === undefined ? { ...state, phase: 'edited' } : read(state, event.content, event.text ?? '');
  if (state.phase !== 'read') return afterKeysAreDrawn(state, event.look);
  return event.look.content === state.seen ? state : afterPageChangedIt(state, event.look);
}
