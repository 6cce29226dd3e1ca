import type { Action, Change, Entered } from '../rules/observations';
import type { ChangeStart, Id, Request } from './events';
import type { FieldState } from './field-state';
import type { FormState } from './form-state';
import type { MoveState } from './move-state';

/** A gesture that came after a change. `isNext`: no other text had been typed since the change. */
export interface Step {
  readonly gesture: Id;
  readonly isNext: boolean;
}

/** One thing that the user changed, while what they and the page do next can still bear on it. */
export interface OpenChange extends Readonly<Omit<ChangeStart, 'field'>> {
  /** 0 until the user changes it. */
  readonly changedAt: number;
  readonly presence: Change['presence'];
  readonly formWaits: boolean;
  /** The labels of the buttons that were pressed before it was found. */
  readonly openers: readonly string[];

  readonly madeBy?: Id;
  /** The gesture that took it out of view. */
  readonly takenBy?: Id;
  readonly steps: readonly Step[];
  /** The steps from before it was changed again whose writes were still under way. They can only fail it. */
  readonly pendingSaves: readonly Step[];
  /** The latest request to each address that could have stored it, whoever began that. */
  readonly stores: readonly Request[];
  /** Failed saves outlast the steps that they came from. */
  readonly failures: readonly Action[];
  /** When the page last started a download, which may be of this. */
  readonly downloadedAt?: number;

  readonly isUndone?: boolean;
  readonly isUnsure?: boolean;
  readonly isDrawnByPage?: boolean;
  readonly hasLostWrite?: boolean;
  /** It worked a player. */
  readonly isForPlayer?: boolean;

  /** Which of these it has depends on its kind. `entered` is what an editor's frame holds. */
  readonly field?: FieldState;
  readonly moves?: MoveState;
  readonly form?: FormState;
  readonly entered?: Entered;
}
