import { useState } from 'preact/hooks';
import { remote } from '../../services/remote';
import { usePolled } from '../live/use-polled';
import { useTabActions } from '../tabs/tab-actions';
import { t } from '../text/messages';

const profiles = remote('profiles');

export function RecordingForm() {
  const { attempt, say } = useTabActions();
  const [changes, setChanges] = useState(0);
  const [draft, setDraft] = useState({ everyMinutes: '5', growthMB: '200' });
  const recording = usePolled(profiles.recording, 5000, changes);

  function toggle(event: Event): void {
    event.preventDefault();
    const triggers = recording ? null : { everyMinutes: Number(draft.everyMinutes), growthMB: Number(draft.growthMB) };
    if (triggers?.everyMinutes === 0 && triggers.growthMB === 0) say(t('record_needs_trigger'));
    else attempt(profiles.record(triggers).then(() => setChanges(changes + 1)));
  }

  return (
    <form class="recording" onSubmit={toggle}>
      {(['everyMinutes', 'growthMB'] as const).map((name) => (
        <label key={name} class="row">
          <span class="grow">{t(`record_${name}`)}</span>
          <input
            type="number"
            name={name}
            min={0}
            step="any"
            required
            disabled={Boolean(recording)}
            value={recording?.[name] ?? draft[name]}
            onInput={(event) => setDraft({ ...draft, [name]: event.currentTarget.value })}
          />
        </label>
      ))}
      <button type="submit" class={recording ? 'primary' : undefined}>
        {t(recording ? 'record_stop' : 'record_start')}
      </button>
    </form>
  );
}
