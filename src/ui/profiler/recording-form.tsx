import { useState } from 'preact/hooks';
import { remote } from '../../services/remote';
import { usePolled } from '../live/use-polled';
import { NumberField, numberIn, textOfNumber } from '../parts/number-field';
import { useRemembered } from '../parts/use-remembered';
import { useTabActions } from '../tabs/tab-actions';
import { t } from '../text/messages';

const profiles = remote('profiles');

export function RecordingForm() {
  const { attempt, say } = useTabActions();
  const [changes, setChanges] = useState(0);
  const [draft, setDraft] = useRemembered('recording', { everyMinutes: '5', growthMB: '200' });
  const recording = usePolled(profiles.recording, 5000, changes);

  function toggle(event: Event): void {
    event.preventDefault();
    const [everyMinutes, growthMB] = [numberIn(draft.everyMinutes), numberIn(draft.growthMB)];
    const record = (triggers: Parameters<typeof profiles.record>[0]) =>
      attempt(profiles.record(triggers).then(() => setChanges(changes + 1)));
    if (recording) record(null);
    else if (everyMinutes === undefined || growthMB === undefined) say(t('number_needed'));
    else if (everyMinutes + growthMB === 0) say(t('record_needs_trigger'));
    else record({ everyMinutes, growthMB });
  }

  return (
    <form class="recording" onSubmit={toggle}>
      {(['everyMinutes', 'growthMB'] as const).map((name) => (
        <label key={name} for={name} class="row">
          <span class="grow">{t(`record_${name}`)}</span>
          <NumberField
            id={name}
            name={name}
            disabled={Boolean(recording)}
            aria-invalid={numberIn(draft[name]) === undefined}
            text={recording ? textOfNumber(recording[name]) : draft[name]}
            onEdit={(text) => setDraft({ ...draft, [name]: text })}
          />
        </label>
      ))}
      <button type="submit" class={recording ? 'primary' : undefined}>
        {t(recording ? 'record_stop' : 'record_start')}
      </button>
    </form>
  );
}
