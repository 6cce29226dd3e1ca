import { Problem } from '../../messages/message';
import { functionNamer } from '../function-names';
import { interner } from '../interner';
import { frameKey, type Profile, type ProfileFrame } from '../profile';
import { compileRegex } from '../regex';

/** A place is `line:column` in a script, and `address:line` in a program. */
const LINE_IN_PLACE = /^[1-9]\d*(?=:\d+$)|(?<=^0x[\da-f]+:)[1-9]\d*$/;

export interface Query {
  /** The profile's default if left out, or if the profile lacks it. */
  sampleType?: string;
  focus?: string;
  ignore?: string;
}

/** The stacks that a report is about, with functions as indices into `names`. */
export interface Selection {
  sampleType: Profile['sampleTypes'][number];
  names: string[];
  /** `file:line` for each of `names` that has one. */
  sources: (string | undefined)[];
  stacks: { functions: number[]; value: number }[];
  /** The sum of absolute values before focus and ignore, of only the base if one is labelled. Percentages are of this. */
  total: number;
  /** The values are changes from a base, whether it was given or came within the profile. */
  isComparison: boolean;
}

/** Gives each frame that has an identity as the newest profile has it. Without times, the base counts as the older. */
export function newestFrames(profile: Profile, base?: Profile): (frame: ProfileFrame) => ProfileFrame {
  const isBaseNewer = base?.takenAt && profile.takenAt && base.takenAt > profile.takenAt;
  const oldestFirst = (isBaseNewer ? [profile, base] : [base, profile]).flatMap((one) => one?.frames ?? []);
  const newest = new Map(oldestFirst.filter(({ identity }) => identity).map((frame) => [frame.identity, frame]));
  return (frame) => newest.get(frame.identity) ?? frame;
}

const sumOfSizes = (stacks: readonly { value: number }[]) =>
  stacks.reduce((sum, { value }) => sum + Math.abs(value), 0);

/** Subtracts the base and applies the filters, as `pprof -base -focus -ignore` does. */
export function select(profile: Profile, query: Query, base?: Profile): Selection {
  const sampleType =
    profile.sampleTypes.find(({ type }) => type === query.sampleType) ?? profile.sampleTypes[profile.defaultType];
  if (!sampleType) throw new Problem('error_profile_lacks_sample_types');
  const [focus, ignore] = [query.focus, query.ignore].map((source) => (source ? compileRegex(source) : undefined));
  const [names, places] = [interner(), interner()];
  const sources: Selection['sources'] = [];
  const nameOf = functionNamer(base ? [profile, base] : [profile]);
  const newest = newestFrames(profile, base);
  const merged = new Map<string, { functions: number[]; value: number; isWanted: boolean; isBase?: boolean }>();

  function merge({ sampleTypes, frames: ownFrames, samples }: Profile, sign: number): void {
    const frames = ownFrames.map(newest);
    const column = sampleTypes.findIndex(({ type }) => type === sampleType?.type);
    if (column < 0)
      throw new Problem(
        'error_base_lacks_sample_type',
        sampleType?.type ?? '',
        sampleTypes.map(({ type }) => type).join(', '),
      );
    const matching = (test?: (text: string) => boolean) =>
      frames.map((frame) => test && [nameOf(frame), frame.file, frame.module].some((text) => text && test(text)));
    const [focused, ignored] = [matching(focus), matching(ignore)];
    const functionOf = frames.map((frame) => names.indexOf(nameOf(frame)));
    frames.forEach(({ file, place }, index) => {
      if (file) sources[functionOf[index] as number] ??= [file, ...(LINE_IN_PLACE.exec(place) ?? [])].join(':');
    });
    const placeOf = frames.map((frame) => places.indexOf(frameKey(frame)));
    for (const { stack, values, labels, isBase } of samples) {
      if (!values[column]) continue;
      const key = `${stack.map((frame) => placeOf[frame])} ${labels}`;
      const entry = merged.get(key) ?? {
        functions: stack.map((frame) => functionOf[frame] as number),
        value: 0,
        isBase,
        isWanted: (!focus || stack.some((frame) => focused[frame])) && !stack.some((frame) => ignored[frame]),
      };
      entry.value += sign * values[column];
      merged.set(key, entry);
    }
  }
  merge(profile, 1);
  if (base) merge(base, -1);

  const all = [...merged.values()];
  const baseTotal = sumOfSizes(all.filter(({ isBase }) => isBase));
  return {
    sampleType,
    names: names.keys,
    sources,
    stacks: all.filter(({ isWanted, value }) => isWanted && value !== 0),
    total: baseTotal || sumOfSizes(all),
    isComparison: Boolean(base) || baseTotal > 0,
  };
}
