import { Problem } from '../../messages/message';
import { fileNameOf } from '../address';
import { ANONYMOUS } from '../function-names';
import type { Profile, ProfileFrame } from '../profile';
import type { SourceMap } from './source-map';

const scriptNameOf = (url: string) => fileNameOf(url.replace(/[?#].*/, '').replaceAll('\\', '/'));

/** Node's own modules have no maps. */
const isInScript = ({ file, place, definedAt }: ProfileFrame) =>
  file && !file.startsWith('node:') && definedAt && /^\d+:\d+$/.test(place);

function originalFrame(frame: ProfileFrame, map: SourceMap): ProfileFrame | undefined {
  const [line = 0, column = 0] = frame.place.split(':').map((number) => Number(number) - 1);
  const original = map.original({ name: frame.name === ANONYMOUS ? '' : frame.name, line, column });
  if (!original) return undefined;
  const place = `${original.line + 1}:${original.column + 1}`;
  return {
    ...frame,
    name: original.name || ANONYMOUS,
    file: original.file,
    place,
    definedAt: `${original.file}:${place}`,
  };
}

/** What a source map makes of the frames in its script, which is known by file name. It throws if there are none. */
export function originalFrames(profile: Profile, map: SourceMap, fileName: string): Map<ProfileFrame, ProfileFrame> {
  const frames = profile.frames.filter(isInScript);
  if (frames.length === 0) throw new Problem('error_profile_source_map_not_needed', fileName);
  const scripts = [...new Set(frames.map(({ file }) => scriptNameOf(file)))].filter(Boolean);
  const script = [fileName.replace(/\.map(\.json)?$/, ''), scriptNameOf(map.script)].find((name) =>
    scripts.includes(name),
  );
  if (!script) {
    const listed = scripts.slice(0, 8).join(', ');
    throw new Problem('error_profile_source_map_other_script', fileName, listed);
  }
  const originals = new Map<ProfileFrame, ProfileFrame>();
  for (const frame of frames) {
    const original = scriptNameOf(frame.file) === script && originalFrame(frame, map);
    if (original) originals.set(frame, original);
  }
  if (originals.size > 0) return originals;
  throw new Problem('error_profile_source_map_other_build', fileName);
}
