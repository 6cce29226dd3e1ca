// Releases up to 0.3.0 let credentials and whole `data:` addresses into the profiles and dumps that they stored.
import { gunzipSync } from 'fflate';
import type { StoredProfile } from '../../history/profile-series';
import { readPprof } from '../../profile/formats/pprof-reader';
import { writePprof } from '../../profile/formats/pprof-writer';
import type { ProfileFrame } from '../../profile/profile';
import { fingerprint } from '../../storage/fingerprint';
import { fitForDisk } from '../../storage/fit-for-disk';

const fit = (url: string) => fitForDisk({ url }).url;
/** A page with no host went by its address. */
const fitSite = (site: string) => (/^[a-z-]+:/.test(site) ? fit(site) : site);

function cleanFrame(frame: ProfileFrame): ProfileFrame {
  const [, kind, label = ''] = /^(page|site|frame|worker) (.*)$/s.exec(frame.name) ?? [];
  if (!kind) return frame;
  if (kind !== 'page') return { ...frame, name: `${kind} ${kind === 'site' ? fitSite(label) : fit(label)}` };
  const { url, title } = fitForDisk({ url: frame.file, title: label === frame.file ? '' : label });
  const identity = frame.identity?.replace(/(?<= ).*/s, fitSite);
  return { ...frame, name: `page ${title || url}`, file: url, identity };
}

/** The id of a shared or service worker ended with its address. */
const cleanNames = (json: string) =>
  json.replace(/(?<=worker:(?:shared|service):\w+:)(?:[^"/\\]|\\.)+/g, (address) => `${fingerprint(address)}`);

export async function cleanEarlierProfile({ at, pprof, traceEvents }: StoredProfile): Promise<StoredProfile> {
  const profile = readPprof(gunzipSync(pprof));
  const frames = profile.frames.map(cleanFrame);
  const isSame = frames.every(
    ({ name, file }, i) => name === profile.frames[i]?.name && file === profile.frames[i].file,
  );
  return {
    at,
    pprof: isSame ? pprof : await writePprof({ ...profile, frames }, at),
    traceEvents: JSON.parse(cleanNames(JSON.stringify(traceEvents))),
  };
}
