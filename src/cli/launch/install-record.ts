// What a profile's files say about the copy of Headroom in it.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as v from 'valibot';

const RECORD = 'headroom-install.json';

const recordSchema = v.object({ id: v.string(), build: v.string(), pinnedId: v.optional(v.string()) });
export type InstallRecord = v.InferOutput<typeof recordSchema>;

const localStateSchema = v.object({ profile: v.object({ last_used: v.string() }) });
const developerModeSchema = v.object({ extensions: v.object({ ui: v.object({ developer_mode: v.literal(true) }) }) });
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

export const lastInstall = (profile: string) => read(join(profile, RECORD), recordSchema);

export const noteInstall = (profile: string, record: InstallRecord) =>
  writeFileSync(join(profile, RECORD), JSON.stringify({ version: 1, ...record }));

/** Whether the browser will run the build in `folder` by itself. The user may have removed it, or turned it off. */
export function isUpToDate(profile: string, folder: string): boolean {
  const last = lastInstall(profile);
  if (last?.build !== fingerprint(folder)) return false;
  const person = read(join(profile, 'Local State'), localStateSchema)?.profile.last_used ?? 'Default';
  // Which of the two files holds a preference depends on the system.
  const isPreferred = (schema: v.GenericSchema) =>
    ['Preferences', 'Secure Preferences'].some((name) => read(join(profile, person, name), schema));
  const installedSchema = v.object({ extensions: v.object({ settings: v.object({ [last.id]: enabledSchema }) }) });
  return isPreferred(installedSchema) && isPreferred(developerModeSchema);
}
