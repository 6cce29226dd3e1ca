import { type Profile, ProfileBuilder } from '../profile';
import { newestFrames } from './selection';

/** A profile less its base, as `pprof -diff_base` saves it, in the sample types that both have. */
export function difference(profile: Profile, base: Profile): Profile {
  const columnIn = ({ sampleTypes }: Profile, type?: string) => sampleTypes.findIndex((own) => own.type === type);
  const shared = profile.sampleTypes.filter(({ type }) => columnIn(base, type) >= 0);
  const defaultType = shared.findIndex(({ type }) => type === profile.sampleTypes[profile.defaultType]?.type);
  const builder = new ProfileBuilder(shared, defaultType < 0 ? undefined : defaultType);
  const newest = newestFrames(profile, base);

  function add(source: Profile, sign: number): void {
    const frames = source.frames.map(newest).map((frame) => builder.frame(frame.name, frame));
    const columns = shared.map(({ type }) => columnIn(source, type));
    for (const { stack, values, labels, isBase } of source.samples) {
      const signed = columns.map((column) => sign * (values[column] ?? 0));
      builder.add(
        stack.map((frame) => frames[frame] as number),
        signed,
        labels,
        isBase || sign < 0,
      );
    }
  }
  add(profile, 1);
  add(base, -1);
  return builder.profile;
}
