// A move is a press, a key, a drag or a paste outside any field. What the page makes of one cannot be seen, only whether
// it answered, so moves are counted.
import { FULL_STAKE, NO_TALLY, type Tally } from '../../graph/work-rules';
import type { TypedText } from '../protocol';
import type { NamedChange } from '../rules/observations';
import { mayBeSecret } from '../rules/secrets';
import type { Drawing } from './drawing';
import type { Field } from './fields';
import { FollowedChange } from './followed-change';
import type { Gesture } from './gestures';
import { hintsOf } from './masking';
import type { Answer } from './page-answers';
import { isDrawn } from './page-text';

const MOST_LETTERS = 100_000;
const MOST_MOVES = 4 * FULL_STAKE;
/** Fewer letters than this may well be shortcuts. */
const FEWEST_TYPED = 3;

export interface Move {
  gesture: Gesture;
  answer: Answer;
  /** A drag, a press on a canvas and a paste count from the first. */
  kind: 'plain' | 'drag' | 'canvas' | 'paste';
  /** It opened, selected or scrolled something, or the address changed in answer. */
  isReading: boolean;
  /** The SVG that it dragged in. */
  drawing?: Drawing;
  /** The key that followed before the page's time to answer this one was up. */
  overtakenBy?: Move;
}

function wasAnswered({ gesture, answer, kind, overtakenBy }: Move): boolean {
  const isKey = gesture.event instanceof KeyboardEvent;
  const wasTaken = Boolean(gesture.event?.defaultPrevented);
  if (kind === 'canvas' || answer.direct > 0 || (kind === 'paste' && wasTaken)) return true;
  // A long list draws its rows as it scrolls.
  if (answer.hasScrolled) return false;
  if (answer.mayBeDrawn && (isKey || gesture.button || kind !== 'plain')) return true;
  // A page that draws late answers several keys at once.
  if (overtakenBy?.answer.direct === 0 && counts(overtakenBy)) return true;
  // A game's board may change by itself too, but then the page takes the keys.
  return answer.size() > 0 || (isKey && wasTaken && answer.later.size > 0);
}

export const counts = (move: Move): boolean =>
  !move.isReading &&
  !move.gesture.isExplained &&
  !move.answer.hasPlayed &&
  !move.drawing?.isAsBefore &&
  wasAnswered(move);

/** The moves in one form, or in the rest of the frame. */
export class Moves extends FollowedChange {
  #moves: Move[] = [];
  /** Those that came before the agent. */
  #earlier: Tally = NO_TALLY;
  #earlierLetters = 0;
  #text = '';
  #isEchoed = false;

  add(move: Move): void {
    if (this.#moves.length >= MOST_MOVES) this.#moves = this.#moves.filter(counts).slice(-MOST_MOVES / 2);
    this.#moves.push(move);
    this.#text = (this.#text + move.gesture.text).slice(-MOST_LETTERS);
    // A plain press may be the one that saves the others.
    if (this.changedAt === 0 || move.kind !== 'plain' || move.gesture.kind === 'edit') this.noteChanged(move.gesture);
  }

  addEarlier({ changes, presses }: Tally, text: string): void {
    this.#earlier = { changes: this.#earlier.changes + changes, presses: this.#earlier.presses + presses };
    this.#text += text;
    this.#earlierLetters += text.length;
    this.noteChanged(undefined);
  }

  get tally(): Tally {
    const counted = this.#moves.filter(counts);
    const presses = counted.filter(({ kind }) => kind === 'plain').length;
    return { changes: this.#earlier.changes + counted.length - presses, presses: this.#earlier.presses + presses };
  }

  /** The page took the letters or the paste, and did not just happen to show those words. */
  #tookText(): boolean {
    const { changes, presses } = this.tally;
    const letters = this.#moves.filter((move) => move.gesture.text && counts(move)).length + this.#earlierLetters;
    return this.kind === 'paste' ? changes + presses > 0 : letters >= FEWEST_TYPED;
  }

  override typedText(): TypedText[] {
    const text = this.#text;
    const isWanted =
      text.length > FEWEST_TYPED && this.#tookText() && !mayBeSecret(hintsOf(this.element as Field), text);
    return isWanted ? [{ label: '', text }] : [];
  }

  override observe(): NamedChange {
    const { tally } = this;
    this.#isEchoed = this.#tookText() && (this.#isEchoed || isDrawn(this.#text));
    return {
      ...super.observe(),
      role: tally.changes + tally.presses === 0 ? 'view' : 'none',
      // A drag in a form that waited is an entry even once the form has gone. A press may only have closed it.
      tally: this.kind === 'paste' || (this.vicinity.formWaited && tally.changes > 0) ? undefined : tally,
      isEchoed: this.#isEchoed,
    };
  }
}
