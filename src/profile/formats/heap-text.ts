// The text format of gperftools and Go: a header, then a row of counts and addresses for each stack. gperftools ends
// with the memory map. Go follows each row with its functions, as comments.
import { message, Problem } from '../../messages/message';
import { fileOffsetOf, hex } from '../address';
import { type Profile, ProfileBuilder } from '../profile';
import { isUsualAllocator, pruneAllocators } from '../prune';
import { damagedLine, IN_USE_TYPES, isBlankOrComment, readAddresses, unsample } from './heap-rows';
import { MAP_START, readMemoryMap } from './memory-map';

const COUNTS = String.raw`(-?\d+):\s*(-?\d+)\s*\[\s*(\d+):\s*(\d+)\s*\]\s*`;
const HEADER = new RegExp(String.raw`^heap profile:\s*${COUNTS}(?:@\s*(\w+)(?:/(\d+))?)?`);
const ROW = new RegExp(`^${COUNTS}@(.*)$`);
const GO_FRAME = /^#\s+(0x[\da-f]{1,16})(?:\s+(\S.*?)\+0x[\da-f]+(?:\s+(\S.*?)(?::(\d+))?)?)?$/i;
const GO_END = '# runtime.MemStats';
const ALLOCATED_TYPES = [
  { type: 'alloc_objects', unit: 'count' },
  { type: 'alloc_space', unit: 'bytes' },
];

/** The functions at an address, innermost first, where calls were inlined. */
export type Symbols = ReadonlyMap<bigint, string[]>;

function samplingPeriod(kind: string, rate: number): number {
  if (/^(heapprofile|growthz?|fragmentationz?)$/.test(kind)) return 1;
  if (/^heapz?_v2$/.test(kind)) return rate;
  if (kind === 'heap') return Math.floor(rate / 2);
  throw new Problem('error_heap_text_header_unknown');
}

/** Go lists inlined calls too, and leaves out its own allocator, so its list replaces the row's addresses. */
function goStack(lines: readonly string[], from: number, builder: ProfileBuilder): number[] {
  const stack: number[] = [];
  for (let index = from; lines[index]?.startsWith('#'); index++) {
    const [, address, name, file = '', line = ''] = GO_FRAME.exec(lines[index] as string) ?? [];
    if (!address) continue;
    stack.push(
      name
        ? builder.frame(name, { file, place: `${address}:${line}` })
        : builder.unnamedFrame({ value: BigInt(address) }),
    );
  }
  return stack;
}

function stackReader(mapLines: readonly string[], symbols: Symbols, builder: ProfileBuilder) {
  const mappingAt = readMemoryMap(mapLines);
  function framesAt(returnAddress: bigint, isLeaf: boolean): number[] {
    // The address is that of the instruction after the call.
    const value = BigInt.asUintN(64, returnAddress - 1n);
    const address = { value, mapping: mappingAt(value) };
    // pprof lists the symbol of a leaf under its address as written, and that of a caller under the one before.
    const names = (isLeaf && symbols.get(returnAddress)) || (symbols.get(value) ?? symbols.get(returnAddress));
    const details = { module: address.mapping?.path ?? '', place: hex(fileOffsetOf(address)) };
    return names?.map((name) => builder.frame(name, details)) ?? [builder.unnamedFrame(address)];
  }
  const [leaves, callers] = [new Map<string, number[]>(), new Map<string, number[]>()];
  return (addresses: string[]) => {
    const stack: number[] = [];
    addresses.forEach((address, depth) => {
      const known = depth === 0 ? leaves : callers;
      const frames = known.get(address) ?? framesAt(BigInt(address), depth === 0);
      known.set(address, frames);
      for (const frame of frames) stack.push(frame);
    });
    return stack;
  };
}

export function readHeapText(
  lines: readonly string[],
  symbols: Symbols = new Map(),
): { format: 'go' | 'gperftools'; profile: Profile } {
  const headerAt = lines.findIndex((line) => !isBlankOrComment(line));
  const [, count, bytes, allCount, allBytes, kind = '', rate = '0'] = HEADER.exec(lines[headerAt] ?? '') ?? [];
  if (!count || (headerAt === lines.length - 1 && bytes !== '0')) throw damagedLine(Math.max(headerAt, 0));
  const period = samplingPeriod(kind, Number(rate));
  const hasAllocations = (allCount !== count && allCount !== '0') || (allBytes !== bytes && allBytes !== '0');
  const builder = new ProfileBuilder(hasAllocations ? [...ALLOCATED_TYPES, ...IN_USE_TYPES] : IN_USE_TYPES);

  const mapAt = lines.findIndex((line) => MAP_START.test(line));
  const stackOf = stackReader(mapAt < 0 ? [] : lines.slice(mapAt + 1), symbols, builder);
  let [bytesInRows, allBytesInRows] = [0, 0];
  lines.slice(0, mapAt < 0 ? undefined : mapAt).forEach((line, index) => {
    if (index <= headerAt || isBlankOrComment(line)) return;
    const row = ROW.exec(line);
    if (!row) throw damagedLine(index);
    const addresses = readAddresses(row[5] as string, index);
    const [liveCount = 0, liveBytes = 0, madeCount = 0, madeBytes = 0] = row.slice(1, 5).map(Number);
    const values = [
      ...(hasAllocations ? unsample(madeCount, madeBytes, period, index) : []),
      ...unsample(liveCount, liveBytes, period, index),
    ];
    bytesInRows += liveBytes;
    allBytesInRows += madeBytes;
    const blockSize = Math.trunc(
      liveCount ? liveBytes / liveCount : hasAllocations && madeCount ? madeBytes / madeCount : 0,
    );
    const named = goStack(lines, index + 1, builder);
    builder.add(named.length > 0 ? named : stackOf(addresses), values, `bytes=${blockSize}`);
  });

  const isGo = kind === 'heap' && mapAt < 0;
  const profile = pruneAllocators({ ...builder.profile, isAllocator: isUsualAllocator });
  if (mapAt < 0 && !lines.includes(GO_END)) {
    // Go need not write an ending, and its older headers also count stacks that were all freed and have no row.
    const lacksLiveBytes = bytesInRows < Number(bytes);
    if (lacksLiveBytes && (!isGo || lines.at(-1) !== '')) throw new Problem('error_heap_text_cut_short');
    if (lacksLiveBytes || (!isGo && allBytesInRows < Number(allBytes)))
      profile.warning = message('error_heap_text_rows_missing');
  }
  return { format: isGo ? 'go' : 'gperftools', profile };
}
