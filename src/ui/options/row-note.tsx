import { t } from '../text/messages';

interface Props {
  id: string;
  /** Why it cannot be saved. */
  problem?: string;
  isUnsaved: boolean;
  /** It is saved, but may not do what it seems to. */
  caveat?: string;
}

/** Stands beside everything on the options page that can be typed in, and says when that is not in force. */
export function RowNote({ id, problem, isUnsaved, caveat }: Props) {
  const text = problem ? t('not_saved', problem) : isUnsaved ? t('not_saved_yet') : caveat;
  return (
    <p id={id} class={`row-note ${problem ? 'error' : 'warning'}`} aria-live="polite">
      {text}
    </p>
  );
}
