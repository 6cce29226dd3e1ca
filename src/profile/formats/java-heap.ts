// Java's heapz text: attributes, a row of bytes, objects and frame ids for each stack, then a name for each id.
import { message, Problem } from '../../messages/message';
import { hex } from '../address';
import { type Profile, ProfileBuilder } from '../profile';
import { damagedLine, IN_USE_TYPES, isBlankOrComment, readAddresses, unsample } from './heap-rows';

/** The file does not state it, and this is what pprof assumes. */
const SAMPLING_PERIOD = 512 * 1024;

const ATTRIBUTE_OR_MARKER = /^([\w ]+=|---)/;
const ROW = /^(\d+)\s+(\d+)\s+@(.*)$/;
const NAME = /^(0x[\da-f]{1,16})\s+(\S.*)$/i;

function frameFor(description: string, builder: ProfileBuilder): number {
  const [, name = description, file = '', place = ''] = /^(.*\S)\s+\(([^(]*?)(?::(-?\d+))?\)$/.exec(description) ?? [];
  return builder.frame(name.includes('generated stub/JIT') ? 'STUB' : name, { file, place });
}

export function readJavaHeap(lines: readonly string[]): Profile {
  const builder = new ProfileBuilder(IN_USE_TYPES);
  const rows: { ids: bigint[]; values: number[]; blockSize: number }[] = [];
  const descriptions = new Map<bigint, string>();
  lines.forEach((line, index) => {
    if (isBlankOrComment(line) || ATTRIBUTE_OR_MARKER.test(line)) return;
    const [, bytes, count, ids] = ROW.exec(line) ?? [];
    const [, id, description] = NAME.exec(line) ?? [];
    if (ids !== undefined) {
      rows.push({
        ids: readAddresses(ids, index).map(BigInt),
        values: unsample(Number(count), Number(bytes), SAMPLING_PERIOD, index),
        blockSize: Math.trunc(Number(bytes) / Number(count)),
      });
    } else if (id && description) descriptions.set(BigInt(id), description);
    else throw damagedLine(index);
  });
  // There is no total to check, but the names come last, so a file that has them has all its rows.
  if (descriptions.size === 0 && lines.at(-1) !== '') throw new Problem('error_java_profile_cut_short');

  const frames = new Map<bigint, number>();
  for (const { ids, values, blockSize } of rows) {
    for (const id of ids) if (!frames.has(id)) frames.set(id, frameFor(descriptions.get(id) ?? hex(id), builder));
    builder.add(
      ids.map((id) => frames.get(id) as number),
      values,
      `bytes=${blockSize}`,
    );
  }
  if ([...frames.keys()].some((id) => !descriptions.has(id)))
    builder.profile.warning = message('error_java_profile_lacks_names');
  return builder.profile;
}
