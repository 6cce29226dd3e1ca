// What a profile's files say about the copy of Headroom in it.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as v from 'valibot';

const RECORD = 'headroom-install.json';

const recordSchema = v.object({ id: v.string(), build: v.string(), pinnedId: v.optional(v.string()) });
type InstallRecord = v.InferOutput<typeof recordSchema>;

const localStateSchema = v.object({ profile: v.object({ last_used: v.string() }) });
const developerModeSchema = v.object({ extensions: v.object({ ui: v.object({ developer_mode: v.literal(true) }) }) });
const extensionsSchema = v.object({ extensions: v.object({ settings: v.record(v.string(), v.unknown()) }) });
/** Older browsers give the reasons as bits, and newer ones as a list. */
const enabledSchema = v.object({
  path: v.string(),
  disable_reasons: v.optional(v.union([v.literal(0), v.strictTuple([])])),
});

function read<T>(path: string, schema: v.GenericSchema<unknown, T>): T | undefined {
  try {
    return v.parse(schema, JSON.parse(readFileSync(path, 'utf8')));
  } catch {
    return undefined;
  }
}

export function fingerprint(folder: string): string {
  const hash = createHash('sha256').update(folder);
  for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort()) {
    if (statSync(join(folder, name)).isFile()) hash.update(name).update(readFileSync(join(folder, name)));
  }
  return hash.digest('hex');
}

export const noteInstall = (profile: string, record: InstallRecord) =>
  writeFileSync(join(profile, RECORD), JSON.stringify({ version: 1, ...record }));

export interface ProfileState {
  last: InstallRecord | undefined;
  /** The extensions that the profile has, whether on or off. */
  installedIds: string[];
  /** The browser will run this build by itself. The user may have removed it, or turned it off. */
  isUpToDate: boolean;
}

/** Call before the browser starts, since it rewrites these files. `build` is a `fingerprint`. */
export function readProfile(profile: string, build: string): ProfileState {
  const last = read(join(profile, RECORD), recordSchema);
  const person = read(join(profile, 'Local State'), localStateSchema)?.profile.last_used ?? 'Default';
  // Which of the two files holds a preference depends on the system.
  const files = ['Preferences', 'Secure Preferences'].map((name) => read(join(profile, person, name), v.unknown()));
  const installed = files.flatMap((file) =>
    v.is(extensionsSchema, file) ? Object.entries(file.extensions.settings) : [],
  );
  const isOn = installed.some(([id, settings]) => id === last?.id && v.is(enabledSchema, settings));
  return {
    last,
    installedIds: installed.map(([id]) => id),
    isUpToDate: last?.build === build && isOn && files.some((file) => v.is(developerModeSchema, file)),
  };
}
