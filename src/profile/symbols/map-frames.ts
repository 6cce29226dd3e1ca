import { Problem } from '../../messages/message';
import { fileNameOf } from '../address';
import { ANONYMOUS } from '../function-names';
import type { Profile, ProfileFrame } from '../profile';
import { isInFreedScript, originalsByName } from './freed-scripts';
import type { ScriptFunction, SourceMap } from './source-map';

const scriptNameOf = (url: string) => fileNameOf(url.replace(/[?#].*/, '').replaceAll('\\', '/'));

/** Node's own modules have no maps. */
const isInScript = ({ file, place, definedAt }: ProfileFrame) =>
  file && !file.startsWith('node:') && definedAt && /^\d+:\d+$/.test(place);

function renamed(frame: ProfileFrame, { name, file, line, column }: ScriptFunction & { file: string }): ProfileFrame {
  const place = `${line + 1}:${column + 1}`;
  return { ...frame, name: name || ANONYMOUS, file, place, definedAt: `${file}:${place}` };
}

function originalFrame(frame: ProfileFrame, map: SourceMap): ProfileFrame | undefined {
  const [line = 0, column = 0] = frame.place.split(':').map((number) => Number(number) - 1);
  const original = map.original({ name: frame.name === ANONYMOUS ? '' : frame.name, line, column });
  return original && renamed(frame, original);
}

/** The file names that a map's script may have. */
export const scriptNamesFor = (map: SourceMap, fileName: string) => [
  fileName.replace(/\.map(\.json)?$/i, ''),
  scriptNameOf(map.script),
];

/** Those of these scripts that the map is for. */
export const scriptsFor = (map: SourceMap, fileName: string, urls: readonly string[]) =>
  urls.filter((url) => scriptNameOf(url) && scriptNamesFor(map, fileName).includes(scriptNameOf(url)));

/** For a snapshot whose scripts a map is not for. */
export const otherScripts = (fileName: string, urls: readonly string[]) =>
  new Problem('error_source_map_other_script', fileName, [...new Set(urls.map(scriptNameOf))].slice(0, 8).join(', '));

/**
 * What a source map makes of the frames in its script, which is known by file name. It throws if there are none.
 * `code` is the script itself, which is needed only if V8 had freed it.
 */
export function originalFrames(
  profile: Profile,
  map: SourceMap,
  fileName: string,
  code?: string,
): Map<ProfileFrame, ProfileFrame> {
  const frames = profile.frames.filter(isInScript);
  const scripts = [...new Set(frames.map(({ file }) => scriptNameOf(file)))].filter(Boolean);
  const script = scriptNamesFor(map, fileName).find((name) => scripts.includes(name));
  if (!script) {
    const found = code === undefined ? [] : originalsByName(profile.frames, map, code);
    if (found.length > 0) return new Map(found.map(([frame, original]) => [frame, renamed(frame, original)]));
    if (frames.length > 0) throw new Problem('error_source_map_other_script', fileName, scripts.slice(0, 8).join(', '));
    const wouldCodeHelp = code === undefined && profile.frames.some(isInFreedScript);
    throw new Problem(wouldCodeHelp ? 'error_source_map_needs_script' : 'error_source_map_not_needed', fileName);
  }
  const originals = new Map<ProfileFrame, ProfileFrame>();
  for (const frame of frames) {
    const original = scriptNameOf(frame.file) === script && originalFrame(frame, map);
    if (original) originals.set(frame, original);
  }
  if (originals.size > 0) return originals;
  throw new Problem('error_source_map_other_build', fileName);
}
