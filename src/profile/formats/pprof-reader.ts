import { Profile as PprofMessage } from 'pprof-format';
import { Problem } from '../../messages/message';
import { fileOffsetOf, hex } from '../address';
import { checkDepth, type Profile, ProfileBuilder } from '../profile';
import { pruneAllocators } from '../prune';
import { compileRegex } from '../regex';
import { demangle } from '../symbols/demangle';
import { wrongKind } from '../wrong-kind';
import { BASE_LABEL, IDENTITY_PREFIX } from './pprof-marks';

type Numeric = number | bigint;

const cutShort = () => new Problem('error_pprof_damaged');
const inconsistent = () => new Problem('error_pprof_tables_disagree');
const notPprof = () => new Problem('error_pprof_unrecognised');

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
    throw cutShort();
  }
  while (at < bytes.length) {
    const wireType = varint() % 8;
    if (wireType !== 0 && wireType !== 2) throw notPprof();
    const value = varint();
    if (wireType === 2) at += value;
  }
  if (at > bytes.length) throw cutShort();
}

function byId<T extends { id: Numeric }>(items: readonly T[]): (id: Numeric) => T {
  const table = new Map(items.map((item) => [String(item.id), item]));
  return (id) => {
    const item = table.get(String(id));
    if (!item) throw inconsistent();
    return item;
  };
}

/** Which frames the profile asks to have pruned, with all that they call. */
function dropTest(drop: string, keep: string): (name: string) => boolean {
  if (!drop) return () => false;
  const [dropped, kept] = [compileRegex(`^(${drop})$`), compileRegex(`^(${keep})$`)];
  return (name) => dropped(name) && !(keep && kept(name));
}

const identityIn = (systemName: string) =>
  systemName.startsWith(IDENTITY_PREFIX) && { identity: systemName.slice(IDENTITY_PREFIX.length) };

export function readPprof(bytes: Uint8Array): Profile {
  checkFraming(bytes);
  let message: PprofMessage;
  try {
    message = PprofMessage.decode(bytes);
  } catch {
    throw notPprof();
  }
  const { strings } = message.stringTable;
  if (strings[0] !== '' || message.sampleType.length === 0 || strings.length < 2) throw notPprof();
  function text(index: Numeric): string {
    const string = strings[Number(index)];
    if (string === undefined) throw inconsistent();
    return string;
  }

  const sampleTypes = message.sampleType.map(({ type, unit }) => ({ type: text(type), unit: text(unit) }));
  if (!sampleTypes.some(({ type, unit }) => /bytes?$/i.test(unit) || /objects|alloc|space/.test(type))) {
    if (sampleTypes.some(({ type }) => /cpu|wall/.test(type))) throw wrongKind('cpu');
    throw new Problem('error_pprof_not_of_memory', sampleTypes[0]?.type.slice(0, 80) ?? '');
  }
  const chosen = sampleTypes.findIndex(({ type }) => type === text(message.defaultSampleType));
  const builder = new ProfileBuilder(sampleTypes, chosen < 0 ? undefined : chosen);

  const functionById = byId(message.function);
  const mappingById = byId(
    message.mapping.map(({ id, memoryStart, fileOffset, filename, buildId }) => ({
      id,
      start: BigInt(memoryStart),
      offset: BigInt(fileOffset),
      path: text(filename),
      buildId: text(buildId).toLowerCase(),
    })),
  );
  const locations = message.location.map(({ id, mappingId, address: value, line }) => {
    const mapping = Number(mappingId) && message.mapping.length > 0 ? mappingById(mappingId) : undefined;
    const address = { value: BigInt(value), mapping };
    // A location has several lines where calls were inlined, innermost first.
    const frames = line.map(({ functionId, line }) => {
      const { name, systemName, filename } = functionById(functionId);
      const symbol = text(name) || text(systemName);
      if (!symbol) return builder.unnamedFrame(address);
      return builder.frame(demangle(symbol), {
        file: text(filename),
        module: mapping?.path ?? '',
        place: `${hex(fileOffsetOf(address))}:${line}`,
        ...identityIn(text(systemName)),
      });
    });
    return { id, frames: frames.length > 0 ? frames : [builder.unnamedFrame(address)] };
  });
  const locationById = byId(locations);

  for (const { locationId, value, label } of message.sample) {
    if (value.length !== sampleTypes.length) throw inconsistent();
    const stack: number[] = [];
    for (const id of locationId) {
      for (const frame of locationById(id).frames) checkDepth(stack.push(frame));
    }
    const labels = label
      .map(({ key, str, num }) => `${text(key)}=${text(str) || num}`)
      .sort()
      .join();
    builder.add(
      stack,
      value.map((number) => Number(BigInt.asIntN(64, BigInt(number)))),
      labels,
      label.some(({ key, str }) => text(key) === BASE_LABEL.key && text(str) === BASE_LABEL.value),
    );
  }
  return pruneAllocators({
    ...builder.profile,
    takenAt: Number(message.timeNanos) / 1e6 || undefined,
    isAllocator: dropTest(text(message.dropFrames), text(message.keepFrames)),
  });
}
