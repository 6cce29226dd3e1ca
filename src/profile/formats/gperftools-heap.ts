// The text format of gperftools: a header, a row of counts and addresses for each stack, then the memory map.
import { InputError } from '../../files/text-file';
import { IN_USE_SPACE, type Profile, ProfileBuilder } from '../profile';

const COUNTS = String.raw`(-?\d+): *(-?\d+) *\[ *(\d+): *(\d+) *\] *@`;
const HEADER = new RegExp(String.raw`^heap profile: *${COUNTS} *(\w+)(?:/(\d+))?`);
const ROW = new RegExp(`^${COUNTS}(.*)$`);
const MAP_START = /^(MAPPED_LIBRARIES:|--- Memory map: ---)/;
const MAPPING =
  /^(?:0x)?([\da-f]{1,16})[ -](?:0x)?([\da-f]{1,16}):?(?: +([-r][-w][-x][-ps]) +([\da-f]{1,16}) +\S+ +\d+)?(.*)$/i;

interface Mapping {
  start: bigint;
  end: bigint;
  offset: bigint;
  path: string;
}

function samplingPeriod(kind: string, rate: number): number {
  if (/^(heapprofile|growthz?|fragmentationz?)$/.test(kind)) return 1;
  if (/^heapz?_v2$/.test(kind)) return rate;
  if (kind === 'heap') return Math.floor(rate / 2);
  throw new InputError(`This heap profile is of the unknown kind "${kind.slice(0, 40)}".`);
}

/** A block is sampled with a chance that grows with its size, so each stands for the inverse of that many. */
function unsample(count: number, bytes: number, period: number): number[] {
  if (count === 0 || bytes === 0) return [0, 0];
  const scale = period <= 1 ? 1 : 1 / (1 - Math.exp(-bytes / count / period));
  return [Math.trunc(count * scale), Math.trunc(bytes * scale)];
}

function readMappings(lines: readonly string[]): Mapping[] {
  const names = new Map<string, string>();
  const mappings = lines.flatMap((line) => {
    const [, start, end, permissions = 'x', offset = '0', rest = ''] = MAPPING.exec(line) ?? [];
    if (!start) {
      const [, name, value = ''] = /^(\w+) *=(.*)$/.exec(line) ?? [];
      if (name) names.set(name, value.trim());
      return [];
    }
    const path = (rest.trim().split(' (')[0] as string).replace(/\$(\w+)/, (whole, name) => names.get(name) ?? whole);
    return permissions.includes('x')
      ? { start: BigInt(`0x${start}`), end: BigInt(`0x${end}`), offset: BigInt(`0x${offset}`), path }
      : [];
  });
  return mappings.sort((a, b) => Number(a.start - b.start));
}

function mappingAt(mappings: readonly Mapping[], address: bigint): Mapping | undefined {
  let [low, high] = [0, mappings.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((mappings[middle] as Mapping).start <= address) low = middle + 1;
    else high = middle;
  }
  const mapping = mappings[low - 1];
  return mapping && address < mapping.end ? mapping : undefined;
}

/** The file has no function names, so a frame is named by its module and its offset in it. */
export function readGperftoolsHeap(text: string): Profile {
  const lines = text
    .trimStart()
    .split('\n')
    .map((line) => line.trim());
  const [, count, bytes, allCount, allBytes, kind, rate = '0'] = HEADER.exec(lines[0] ?? '') ?? [];
  if (!kind) throw new InputError('The first line of this gperftools heap profile is damaged or cut short.');
  const period = samplingPeriod(kind, Number(rate));
  const hasAllocations = (allCount !== count && allCount !== '0') || (allBytes !== bytes && allBytes !== '0');
  const inUse = [{ type: 'inuse_objects', unit: 'count' }, IN_USE_SPACE];
  const builder = new ProfileBuilder(
    hasAllocations
      ? [{ type: 'alloc_objects', unit: 'count' }, { type: 'alloc_space', unit: 'bytes' }, ...inUse]
      : inUse,
  );

  const mapAt = lines.findIndex((line) => MAP_START.test(line));
  const mappings = readMappings(mapAt < 0 ? [] : lines.slice(mapAt + 1));
  const frames = new Map<string, number>();
  function frameAt(returnAddress: string): number {
    // The address is that of the instruction after the call.
    const address = BigInt.asUintN(64, BigInt(returnAddress) - 1n);
    const mapping = mappingAt(mappings, address);
    const offset = `0x${(mapping ? address - mapping.start + mapping.offset : address).toString(16)}`;
    const frame = builder.frame(
      mapping?.path ? `${mapping.path.split('/').at(-1)}+${offset}` : `0x${address.toString(16)}`,
      { module: mapping?.path ?? '' },
    );
    frames.set(returnAddress, frame);
    return frame;
  }

  let [bytesInRows, allBytesInRows] = [0, 0];
  lines.slice(0, mapAt < 0 ? undefined : mapAt).forEach((line, index) => {
    if (index === 0 || !line || line.startsWith('#')) return;
    const row = ROW.exec(line);
    const addresses = row?.[5]?.split(/\s+/).filter(Boolean);
    const [liveCount = 0, liveBytes = 0, madeCount = 0, madeBytes = 0] = row?.slice(1, 5).map(Number) ?? [];
    const values = [
      ...(hasAllocations ? unsample(madeCount, madeBytes, period) : []),
      ...unsample(liveCount, liveBytes, period),
    ];
    if (!addresses?.every((address) => /^0x[\da-f]{1,16}$/i.test(address)) || !values.every(Number.isFinite)) {
      throw new InputError(`Line ${index + 1} of this gperftools heap profile is damaged or cut short.`);
    }
    if ((liveCount === 0 && liveBytes !== 0) || (hasAllocations && madeCount === 0 && madeBytes !== 0)) {
      throw new InputError(`Line ${index + 1} of this gperftools heap profile has bytes but no objects.`);
    }
    bytesInRows += liveBytes;
    allBytesInRows += madeBytes;
    const blockSize = Math.trunc(
      liveCount ? liveBytes / liveCount : hasAllocations && madeCount ? madeBytes / madeCount : 0,
    );
    builder.add(
      addresses.map((address) => frames.get(address) ?? frameAt(address)),
      values,
      `bytes=${blockSize}`,
    );
  });
  if (mapAt < 0 && (bytesInRows < Number(bytes) || (hasAllocations && allBytesInRows < Number(allBytes)))) {
    throw new InputError(
      'This gperftools heap profile is cut short: its rows add up to less than its header, and it has no memory map.',
    );
  }
  return builder.profile;
}
