import { dequal } from 'dequal';
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import type { SettingName, Settings } from '../../settings/schema';
import { noteEdit } from '../../settings/unfinished-edit';
import type { SettingsForm } from '../live/use-settings';

/** How a setting is edited. A draft is what is on the screen, and may be wrong in parts. */
export interface Editor<Value, Draft> {
  /** The draft that shows a saved value. `replaced` is what was shown until the setting was changed elsewhere. */
  draftOf(value: Value, replaced?: { draft: Draft; value: Value }): Draft;
  /** As much of a draft as can be saved, and how the draft looks once it is. Undefined if nothing can. */
  settle(draft: Draft, saved: Value): { value: Value; draft: Draft } | undefined;
}

/** Edits one setting. The draft is saved by `commit`, and when the page is hidden or closed. */
export function useEdit<Name extends SettingName, Draft>(
  form: SettingsForm,
  name: Name,
  editor: Editor<Settings[Name], Draft>,
) {
  const saved = form.settings[name];
  const [, redraw] = useState({});
  // Several events can come before the next render, and each must see the last one's work.
  const state = useMemo(
    () => ({
      draft: editor.draftOf(saved),
      /** What the draft was made from, or last saved as. */
      value: saved,
      isEdited: false,
      saving: 0,
      failure: undefined as string | undefined,
    }),
    [],
  );
  if (state.saving === 0 && !dequal(saved, state.value))
    Object.assign(state, { draft: editor.draftOf(saved, state), value: saved, failure: undefined });

  function edit(draft: Draft): void {
    Object.assign(state, { draft, isEdited: true });
    const { value = state.value } = editor.settle(draft, state.value) ?? {};
    noteEdit(chrome.storage.local, { [name]: value }).catch(() => undefined);
    redraw({});
  }

  async function commit(): Promise<void> {
    if (!state.isEdited) return;
    const before = state.value;
    Object.assign(state, editor.settle(state.draft, before), { isEdited: false, failure: undefined });
    redraw({});
    if (dequal(state.value, before)) return;
    state.saving++;
    const failure = await form.save({ [name]: state.value });
    state.saving--;
    if (failure) Object.assign(state, { value: before, isEdited: true, failure });
    redraw({});
  }

  useLayoutEffect(() => {
    addEventListener('pagehide', commit);
    document.addEventListener('visibilitychange', commit);
    return () => {
      removeEventListener('pagehide', commit);
      document.removeEventListener('visibilitychange', commit);
    };
  });

  return { draft: state.draft, saved, failure: state.failure, isEdited: state.isEdited, edit, commit };
}
