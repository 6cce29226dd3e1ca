import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { SETTINGS, type Section } from '../../settings/declarations';
import { DEFAULT_SETTINGS, type SettingName, type Settings } from '../../settings/schema';
import type { SettingsForm } from '../live/use-settings';
import { t } from '../text/messages';

type NameOf<T> = { [Name in SettingName]: Settings[Name] extends T ? Name : never }[SettingName];

interface FieldProps<Name> {
  form: SettingsForm;
  name: Name;
}

function Field(props: FieldProps<NameOf<boolean | number | null>> & { error?: string; children: ComponentChildren }) {
  const { form, name, error } = props;
  return (
    <div class="field">
      <div class="grow">
        <label for={name}>{t(`setting_${name}`)}</label>
        <p id={`${name}-help`} class="faint">
          {form.locked.includes(name) ? t('setting_locked') : t(`help_${name}`)}
        </p>
        {error && (
          <p class="error" role="alert">
            {error}
          </p>
        )}
      </div>
      {props.children}
    </div>
  );
}

function NumberField({ form, name }: FieldProps<NameOf<number | null>>) {
  const [draft, setDraft] = useState<string>();
  const [error, setError] = useState<string>();
  const optional = DEFAULT_SETTINGS[name] === null;

  async function commit({ value, validity }: HTMLInputElement) {
    const isBlank = value === '' && !validity.badInput;
    const problem =
      value === '' && !(isBlank && optional)
        ? t('number_needed')
        : await form.save({ [name]: isBlank ? null : Number(value) });
    // The error names the setting by its key, for which the user is shown its label.
    setError(problem?.replace(name, t(`setting_${name}`)));
    if (!problem) setDraft(undefined);
  }

  return (
    <Field {...{ form, name, error }}>
      <input
        id={name}
        type="number"
        min={0}
        step="any"
        placeholder={optional ? t(name === 'keepFreeMB' ? 'automatic' : 'no_change') : undefined}
        value={draft ?? form.settings[name] ?? ''}
        disabled={form.locked.includes(name)}
        aria-describedby={`${name}-help`}
        aria-invalid={error !== undefined}
        onInput={(event) => setDraft(event.currentTarget.value)}
        onChange={(event) => commit(event.currentTarget)}
      />
    </Field>
  );
}

function SwitchField({ form, name }: FieldProps<NameOf<boolean>>) {
  const [error, setError] = useState<string>();
  return (
    <Field {...{ form, name, error }}>
      <input
        id={name}
        type="checkbox"
        checked={form.settings[name]}
        disabled={form.locked.includes(name)}
        aria-describedby={`${name}-help`}
        onChange={async (event) => setError(await form.save({ [name]: event.currentTarget.checked }))}
      />
    </Field>
  );
}

/** The switches and numbers of one section, in the order in which they are declared. */
export function Fields({ form, section, except }: { form: SettingsForm; section: Section; except?: SettingName }) {
  const names = (Object.keys(SETTINGS) as SettingName[]).filter(
    (name) => SETTINGS[name].section === section && name !== except,
  );
  return names.map((name) =>
    typeof DEFAULT_SETTINGS[name] === 'boolean' ? (
      <SwitchField key={name} form={form} name={name as NameOf<boolean>} />
    ) : (
      <NumberField key={name} form={form} name={name as NameOf<number | null>} />
    ),
  );
}
