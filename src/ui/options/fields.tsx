import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { SETTINGS, type Section } from '../../settings/declarations';
import { DEFAULT_SETTINGS, type SettingName, type Settings } from '../../settings/schema';
import type { SettingsForm } from '../live/use-settings';
import { NumberField, textOfNumber } from '../parts/number-field';
import { t } from '../text/messages';
import { RowNote } from './row-note';
import { blankText } from './setting-text';
import { amountIn, problemWith } from './typed-amounts';
import { useEdit } from './use-edit';

type NameOf<T> = { [Name in SettingName]: Settings[Name] extends T ? Name : never }[SettingName];

interface FieldProps<Name> {
  form: SettingsForm;
  name: Name;
}

function Field(
  props: FieldProps<NameOf<boolean | number | null>> & {
    problem?: string;
    isUnsaved?: boolean;
    children: ComponentChildren;
  },
) {
  const { form, name, problem, isUnsaved = false } = props;
  return (
    <div class="field">
      <div class="grow">
        <label for={name}>{t(`setting_${name}`)}</label>
        <p id={`${name}-help`} class="faint">
          {form.locked.includes(name) ? t('setting_locked') : t(`help_${name}`)}
        </p>
        <RowNote id={`${name}-note`} {...{ problem, isUnsaved }} />
      </div>
      {props.children}
    </div>
  );
}

function AmountField({ form, name }: FieldProps<NameOf<number | null>>) {
  const { kind } = SETTINGS[name];
  const { draft, saved, failure, isEdited, edit, commit } = useEdit(form, name, {
    draftOf: textOfNumber,
    settle: (text) =>
      problemWith(text, kind) ? undefined : { value: amountIn(text), draft: textOfNumber(amountIn(text)) },
  });
  // A field is often blank on the way to a number, which is no cause for alarm.
  const problem = failure ?? (isEdited && !draft ? undefined : problemWith(draft, kind));
  return (
    <Field {...{ form, name, problem }} isUnsaved={amountIn(draft) !== saved}>
      <NumberField
        id={name}
        placeholder={DEFAULT_SETTINGS[name] === null ? blankText(name) : undefined}
        text={draft}
        disabled={form.locked.includes(name)}
        aria-describedby={`${name}-help ${name}-note`}
        aria-invalid={problem !== undefined}
        onEdit={edit}
        onDone={commit}
      />
    </Field>
  );
}

function SwitchField({ form, name }: FieldProps<NameOf<boolean>>) {
  const [problem, setProblem] = useState<string>();
  return (
    <Field {...{ form, name, problem }}>
      <input
        id={name}
        type="checkbox"
        checked={form.settings[name]}
        disabled={form.locked.includes(name)}
        aria-describedby={`${name}-help`}
        onChange={async (event) => setProblem(await form.save({ [name]: event.currentTarget.checked }))}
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
      <AmountField key={name} form={form} name={name as NameOf<number | null>} />
    ),
  );
}
