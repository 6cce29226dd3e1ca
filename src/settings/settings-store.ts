import { dequal } from 'dequal';
import * as v from 'valibot';
import { message } from '../messages/message';
import { ServiceError } from '../messages/service-error';
import { decode, encode, type Format, type StorageArea } from '../storage/store';
import { SECOND, type Timers } from '../time/clock';
import { withDeadline } from '../time/deadline';
import { takeTurns } from '../time/turns';
import { checkSettings, DEFAULT_SETTINGS, type SettingName, type Settings, salvageSettings } from './schema';
import { EDIT_KEY, editIn } from './unfinished-edit';

const KEY = 'settings';
/** Only the user's own choices are stored. Fields are checked one by one, so a damaged one costs no other. */
const FORMAT: Format<Record<string, unknown>> = { version: 1, schema: v.record(v.string(), v.unknown()) };

const BRIEF_MANAGED_WAIT = SECOND / 4;
const LONGEST_MANAGED_WAIT = 15 * SECOND;

/** The settings in force: defaults, then what an administrator recommends, the user's choices, and what is locked. */
export class SettingsStore {
  current: Settings = DEFAULT_SETTINGS;
  /** Why the user's choices could not be read; null if they were. */
  problem: string | null = null;
  #settled: Promise<unknown> = Promise.resolve();
  #chosen: Partial<Settings> = {};
  #unfinished: object | undefined;
  #recommended: Partial<Settings> = {};
  #locked: Partial<Settings> = {};
  readonly #inTurn = takeTurns();
  #readingOrWriting: Promise<unknown> = Promise.resolve();
  readonly #listeners: (() => unknown)[] = [];

  constructor(
    private readonly local: StorageArea,
    private readonly managed: Pick<StorageArea, 'get'>,
    private readonly timers: Timers,
  ) {}

  get lockedNames(): SettingName[] {
    return Object.keys(this.#locked) as SettingName[];
  }

  /** An update resolves only once the listeners have. */
  onChange(listener: () => unknown): void {
    this.#listeners.push(listener);
  }

  /** An administrator's settings can take seconds to come, so this waits only briefly. `settled` waits for them. */
  load(): Promise<void> {
    return this.#publishAfter(this.#read());
  }

  /** Storage tells the views of a change before it is in force here, so what they ask for next has to wait for it. */
  async caughtUp(): Promise<this> {
    await this.#readingOrWriting;
    return this;
  }

  #publishAfter(change: Promise<void>): Promise<void> {
    // Chained first, so the change is in force before any reader goes on. Readers do not wait for the listeners.
    const published = change.then(() => this.#publish());
    this.#readingOrWriting = change.catch(() => undefined);
    return published;
  }

  async #read(): Promise<void> {
    const managed = this.managed.get(null).then(
      ({ recommended, ...locked }) => {
        this.#recommended = salvageSettings(recommended ?? {});
        this.#locked = salvageSettings(locked);
        return true;
      },
      () => true,
    );
    this.#settled = withDeadline(managed, LONGEST_MANAGED_WAIT, this.timers);
    const [, isOnTime] = await Promise.all([
      this.#loadChosen(),
      withDeadline(managed, BRIEF_MANAGED_WAIT, this.timers),
    ]);
    if (!isOnTime) void managed.then(() => this.#publish());
  }

  settled(): Promise<unknown> {
    return this.#settled;
  }

  async #loadChosen(): Promise<void> {
    try {
      const stored = await this.local.get([KEY, EDIT_KEY]);
      this.#chosen = salvageSettings(decode(FORMAT, stored[KEY]) ?? {});
      this.#unfinished = editIn(stored);
      this.problem = null;
    } catch (error) {
      this.problem = (error as Error).message;
    }
  }

  /** Saves what was being typed in the options page when that went. One that is refused was never in force. */
  async finishEdit(hasPageGone: () => Promise<boolean>): Promise<void> {
    if (this.#unfinished && (await hasPageGone())) await this.update(this.#unfinished).catch(() => undefined);
  }

  /** Applies all of the patch or none of it. A function is given the settings left by the updates before it. */
  update(patch: object | ((current: Settings) => Partial<Settings>)): Promise<Settings> {
    return this.#inTurn(async () => {
      if (this.problem) await this.load();
      // Saving now would replace choices that are still on disk.
      if (this.problem) throw new ServiceError('storage-failed', message('error_settings_unreadable', this.problem));
      return this.#update(typeof patch === 'function' ? patch(this.current) : patch);
    });
  }

  async #update(patch: object): Promise<Settings> {
    const { valid, problems } = checkSettings(patch, this.current);
    if (problems[0]) throw new ServiceError('invalid-setting', problems[0]);
    for (const name of this.lockedNames) {
      if (name in valid && !dequal(valid[name], this.#locked[name])) {
        throw new ServiceError('locked-setting', message('error_setting_is_managed', name));
      }
    }
    await this.#publishAfter(this.#write({ ...this.#chosen, ...valid }));
    return this.current;
  }

  async #write(chosen: Partial<Settings>): Promise<void> {
    await this.local.set({ [KEY]: encode(FORMAT, chosen) }).catch((error: Error) => {
      throw new ServiceError('storage-failed', message('error_settings_not_saved', error.message));
    });
    this.#chosen = chosen;
    // Left there, it would undo this change at the next start.
    await this.local.remove([EDIT_KEY]).catch(() => undefined);
  }

  async #publish(): Promise<void> {
    const next = { ...DEFAULT_SETTINGS, ...this.#recommended, ...this.#chosen, ...this.#locked };
    // Each failed attempt to read would otherwise call for a decision, and that for another attempt.
    if (this.problem && dequal(next, this.current)) return;
    this.current = next;
    await Promise.all(this.#listeners.map((listener) => listener()));
  }
}
