// What `pprof --raw` writes: `--- symbol`, a line for each address, `---`, a marker, and then the profile. That is the
// original text if it was fetched from a server, and otherwise 64-bit words in the layout of a gperftools CPU profile.
import { message, Problem } from '../../messages/message';
import { hex } from '../address';
import { checkDepth, type Profile, ProfileBuilder } from '../profile';
import { isUsualAllocator, pruneAllocators } from '../prune';
import { demangle } from '../symbols/demangle';
import { refuseByHead, wrongKind } from '../wrong-kind';
import { decodeProfileText } from './decode';
import { linesOf } from './heap-rows';
import { readHeapText, type Symbols } from './heap-text';

const HEADER_WORDS = 5;

const damaged = () => new Problem('error_symbolised_profile_damaged');

/** The header is 0, 3, 0, the sampling period and 0, in words of either size and byte order. */
export const isCpuLayout = (bytes: Uint8Array) =>
  /^(0{4}(3000|0003)0{4}|0{8}(30{7}|0{7}3))/.test(
    Array.from(bytes.subarray(0, 16), (byte) => Math.min(byte, 9)).join(''),
  );

function readSymbols(lines: readonly string[]): Symbols {
  const symbols = new Map<bigint, string[]>();
  for (const line of lines) {
    const [, address, names] = /^(0x[\da-f]{1,16})\s+(\S.*)$/i.exec(line) ?? [];
    if (!address || !names) continue;
    // Inlined calls follow their caller, and pprof may add a function's own address to its name.
    const functions = names.split(/(?<!operator-?)--/).map((name) => demangle(name.replace(/<[\da-f]{8,16}>$/, '')));
    checkDepth(functions.length);
    const known = functions.filter((name) => name && name !== '??');
    if (known.length > 0) symbols.set(BigInt(address), known.reverse());
  }
  return symbols;
}

function readWords(bytes: Uint8Array, symbols: Symbols): Profile {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = 0;
  function word(): bigint {
    at += 8;
    if (at > bytes.length) throw damaged();
    return view.getBigUint64(at - 8, bytes[8] === 3);
  }
  const [, , , period] = Array.from({ length: HEADER_WORDS }, word);
  // pprof writes a period of 1. Any other comes from the CPU profiler itself.
  if (period !== 1n) throw wrongKind('cpu');
  const builder = new ProfileBuilder([{ type: 'samples', unit: 'count' }]);
  const framesAt = (value: bigint) =>
    symbols.get(value)?.map((name) => builder.frame(name, { place: hex(value) })) ?? builder.unnamedFrame({ value });
  while (at < bytes.length) {
    const [value, length] = [Number(BigInt.asIntN(64, word())), Number(word())];
    checkDepth(length);
    builder.add(Array.from({ length }, word).flatMap(framesAt), [value]);
  }
  return pruneAllocators({
    ...builder.profile,
    isAllocator: isUsualAllocator,
    warning: message('error_profile_unit_unknown'),
  });
}

export function readSymbolised(bytes: Uint8Array): Profile {
  // UTF-16 text has zero bytes too, but never four in a row.
  const wordsAt = bytes.findIndex(
    (byte, at) => byte === 0 && bytes.subarray(at, at + 4).every((next) => next === 0) && at + 4 <= bytes.length,
  );
  const lines = linesOf(decodeProfileText(wordsAt < 0 ? bytes : bytes.subarray(0, wordsAt)));
  const end = lines.indexOf('---');
  if (end < 0) throw damaged();
  const symbols = readSymbols(lines.slice(0, end));
  if (wordsAt >= 0) {
    if (!isCpuLayout(bytes.subarray(wordsAt))) throw damaged();
    return readWords(bytes.subarray(wordsAt), symbols);
  }
  const start = lines.findIndex((line, index) => index > end && !/^($|--- *(heap|growth|profile)$)/.test(line));
  if (start < 0) throw damaged();
  refuseByHead(new TextEncoder().encode(lines[start]));
  // Blanking the lines before it keeps the line numbers in errors right.
  return readHeapText(lines.fill('', 0, start), symbols).profile;
}
