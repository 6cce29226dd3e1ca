import { PbfWriter } from 'pbf';
import { functionNamer } from '../function-names';
import type { Profile, ProfileFrame } from '../profile';
import { BASE_LABEL, IDENTITY_PREFIX } from './pprof-marks';

/** A script's frame has its line and column for a place. 0 is unknown. */
const lineOf = ({ place }: ProfileFrame) => Number(/^(\d+):\d+$/.exec(place)?.[1] ?? 0);

/** Gzipped profile.proto. The numbers are the field numbers of that schema. Each frame is one function and one location. */
export async function writePprof(profile: Profile, wallTime: number): Promise<Uint8Array<ArrayBuffer>> {
  const { sampleTypes, defaultType, frames, samples } = profile;
  const nameOf = functionNamer([profile]);
  const writer = new PbfWriter();
  const strings = new Map([['', 0]]);
  const text = (string: string) => strings.get(string) ?? strings.set(string, strings.size).size - 1;
  const message = (field: number, write: () => void) => writer.writeMessage(field, write, undefined);
  const numbers = (...fields: [field: number, value: number][]) => {
    for (const [field, value] of fields) writer.writeVarintField(field, value);
  };

  for (const { type, unit } of sampleTypes) message(1, () => numbers([1, text(type)], [2, text(unit)]));
  for (const { stack, values, isBase } of samples) {
    message(2, () => {
      writer.writePackedVarint(
        1,
        stack.map((frame) => frame + 1),
      );
      writer.writePackedVarint(2, values.map(Math.round));
      if (isBase) message(3, () => numbers([1, text(BASE_LABEL.key)], [2, text(BASE_LABEL.value)]));
    });
  }
  frames.forEach((frame, index) => {
    message(4, () => {
      numbers([1, index + 1]);
      message(4, () => numbers([1, index + 1], [2, lineOf(frame)]));
    });
    message(5, () => {
      numbers([1, index + 1], [2, text(nameOf(frame))], [4, text(frame.file || frame.module)]);
      if (frame.identity) numbers([3, text(IDENTITY_PREFIX + frame.identity)]);
    });
  });
  numbers([9, wallTime * 1e6], [14, text(sampleTypes[defaultType]?.type ?? '')]);
  for (const string of strings.keys()) writer.writeStringField(6, string);

  const gzipped = new Blob([writer.finish() as Uint8Array<ArrayBuffer>])
    .stream()
    .pipeThrough(new CompressionStream('gzip'));
  return new Uint8Array(await new Response(gzipped).arrayBuffer());
}
