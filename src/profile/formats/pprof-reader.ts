import { Profile as PprofMessage } from 'pprof-format';
import { InputError } from '../../files/text-file';
import { checkDepth, frameKey, type Profile, ProfileBuilder, type ProfileFrame } from '../profile';
import { compileRegex } from '../regex';

type Numeric = number | bigint;

const damaged = (how: string) => new InputError(`This pprof profile is damaged or cut short: ${how}.`);

/** Protobuf has no signature, but a profile starts with the tag of one of its own fields. */
export function mayBePprof(bytes: Uint8Array): boolean {
  const [field, wireType] = [(bytes[0] ?? 0) >> 3, (bytes[0] ?? 0) & 7];
  return wireType === 2 ? [1, 2, 3, 4, 5, 6, 11, 13].includes(field) : wireType === 0 && field >= 7 && field <= 14;
}

/** The decoder reads past the end without complaint, so the outer fields are first checked to fill the file exactly. */
function checkFraming(bytes: Uint8Array): void {
  let at = 0;
  function varint(): number {
    let value = 0;
    for (let shift = 0; shift < 70 && at < bytes.length; shift += 7) {
      const byte = bytes[at++] as number;
      value += (byte & 127) * 2 ** shift;
      if (byte < 128) return value;
    }
    throw damaged('it ends in the middle of a number');
  }
  while (at < bytes.length) {
    const wireType = varint() % 8;
    if (wireType !== 0 && wireType !== 2) throw damaged('it has a field of an unknown kind');
    const value = varint();
    if (wireType === 2) at += value;
  }
  if (at > bytes.length) throw damaged('it ends in the middle of a field');
}

function byId<T extends { id: Numeric }>(items: readonly T[], kind: string): (id: Numeric) => T {
  const table = new Map(items.map((item) => [String(item.id), item]));
  return (id) => {
    const item = table.get(String(id));
    if (!item) throw damaged(`${kind} ${id} is missing`);
    return item;
  };
}

/** Which frames the profile asks to have pruned, with all that they call. Argument lists are ignored. */
function dropTest(drop: string, keep: string): (name: string) => boolean {
  if (!drop) return () => false;
  const [dropped, kept] = [compileRegex(`^(${drop})$`), compileRegex(`^(${keep})$`)];
  return (name) => {
    const bare = /^\.?((?:\(anonymous namespace\)|operator\(\)|[^(])*)/.exec(name.slice(0, 4096))?.[1] ?? name;
    return dropped(bare) && !(keep && kept(bare));
  };
}

export function readPprof(bytes: Uint8Array): Profile {
  checkFraming(bytes);
  let message: PprofMessage;
  try {
    message = PprofMessage.decode(bytes);
  } catch (error) {
    throw damaged((error as Error).message);
  }
  const { strings } = message.stringTable;
  if (strings[0] !== '' || message.sampleType.length === 0 || strings.length < 2) {
    throw new InputError(
      'This binary file is not a whole pprof profile. If it is a Perfetto trace, convert it to JSON first.',
    );
  }
  function text(index: Numeric): string {
    const string = strings[Number(index)];
    if (string === undefined) throw damaged(`string ${index} is missing`);
    return string;
  }

  const sampleTypes = message.sampleType.map(({ type, unit }) => ({ type: text(type), unit: text(unit) }));
  if (!sampleTypes.some(({ type, unit }) => /bytes?$/i.test(unit) || /objects|alloc|space/.test(type))) {
    const kind = sampleTypes.some(({ type }) => /cpu|wall/.test(type))
      ? 'a CPU profile'
      : `a profile of ${sampleTypes[0]?.type}`;
    throw new InputError(`This is ${kind} in pprof format. Headroom wants a heap profile.`);
  }
  const chosen = sampleTypes.findIndex(({ type }) => type === text(message.defaultSampleType));
  const builder = new ProfileBuilder(sampleTypes, chosen < 0 ? undefined : chosen);

  const [functionById, mappingById] = [byId(message.function, 'function'), byId(message.mapping, 'mapping')];
  const locations = message.location.map(({ id, mappingId, address, line }) => {
    const mapping = Number(mappingId) && message.mapping.length > 0 ? mappingById(mappingId) : undefined;
    const module = mapping ? text(mapping.filename) : '';
    const offset = `0x${(BigInt(address) - BigInt(mapping?.memoryStart ?? 0) + BigInt(mapping?.fileOffset ?? 0)).toString(16)}`;
    const unnamed = module ? `${module.split('/').at(-1)}+${offset}` : offset;
    // A location has several lines where calls were inlined, innermost first.
    const frames = line.map(({ functionId, line }) => {
      const { name, systemName, filename } = functionById(functionId);
      return builder.frame(text(name) || text(systemName) || unnamed, {
        file: text(filename),
        module,
        place: `${offset}:${line}`,
      });
    });
    return { id, frames: frames.length > 0 ? frames : [builder.frame(unnamed, { module })] };
  });
  const locationById = byId(locations, 'location');
  const isDropped = dropTest(text(message.dropFrames), text(message.keepFrames));
  const dropped = builder.profile.frames.map(({ name }) => isDropped(name));

  for (const { locationId, value, label } of message.sample) {
    if (value.length !== sampleTypes.length) throw damaged('a sample has the wrong number of values');
    const stack: number[] = [];
    for (const id of locationId) {
      for (const frame of locationById(id).frames) checkDepth(stack.push(frame));
    }
    // Frames outside the outermost kept one stay, or pruning could empty the stack.
    const outermostKept = stack.findLastIndex((frame) => !dropped[frame]);
    const cut = stack.findLastIndex((frame, depth) => depth < outermostKept && dropped[frame]);
    const labels = label
      .map(({ key, str, num }) => `${text(key)}=${text(str) || num}`)
      .sort()
      .join();
    // pprof merges samples before it prunes them, so what was pruned still keeps two apart.
    const pruned = stack.splice(0, cut + 1).map((frame) => frameKey(builder.profile.frames[frame] as ProfileFrame));
    builder.add(
      stack,
      value.map((number) => Number(BigInt.asIntN(64, BigInt(number)))),
      `${labels} ${pruned}`,
    );
  }
  return builder.profile;
}
