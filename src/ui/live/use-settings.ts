import { useEffect, useRef, useState } from 'preact/hooks';
import { textOf } from '../../messages/message';
import { remote } from '../../services/remote';
import type { SettingName, Settings } from '../../settings/schema';
import { errorText } from '../text/errors';

export interface SettingsForm {
  settings: Settings;
  locked: readonly SettingName[];
  /** Resolves with what is wrong, or with undefined once saved. */
  save(patch: Partial<Settings>): Promise<string | undefined>;
}

const service = remote('settings');

/** The settings, following changes made anywhere. */
export function useSettings(): SettingsForm | undefined {
  const [loaded, setLoaded] = useState<Omit<SettingsForm, 'save'>>();
  /** Counts the readings, so that a slow one cannot replace a later one. */
  const latest = useRef(0);
  useEffect(() => {
    async function load() {
      const reading = ++latest.current;
      const [settings, locked] = await Promise.all([service.get(), service.locked()]);
      if (reading === latest.current) setLoaded({ settings, locked });
    }
    const onChanged = (changes: object, area: string) => void ((area === 'managed' || 'settings' in changes) && load());
    void load();
    chrome.storage.onChanged.addListener(onChanged);
    return () => chrome.storage.onChanged.removeListener(onChanged);
  }, []);

  async function save(patch: Partial<Settings>) {
    try {
      const settings = await service.update(patch);
      latest.current++;
      setLoaded((old) => old && { ...old, settings });
      return undefined;
    } catch (error) {
      return errorText(textOf(error));
    }
  }
  return loaded && { ...loaded, save };
}
