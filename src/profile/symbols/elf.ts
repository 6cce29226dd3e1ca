// Reads only the headers, notes and symbols of an ELF file, so a program of any size can be added.
import { Problem } from '../../messages/message';
import { lastStartingBy } from '../address';
import { LIMITS } from '../profile';
import { isElf } from './program-signature';

export interface Segment {
  offset: bigint;
  address: bigint;
  size: bigint;
}

export interface Elf {
  /** True if it is always loaded at the addresses that it names. PIE programs and libraries are not. */
  isFixed: boolean;
  buildId: string;
  code: Segment[];
  /** True if it has no `.symtab`, and so names at most the functions that it exports. */
  isStripped: boolean;
  functionAt(address: bigint): string | undefined;
}

const [ET_EXEC, EM_ARM] = [2, 40];
const [PT_LOAD, PT_NOTE, PF_X] = [1, 4, 1];
const [SHT_SYMTAB, SHT_DYNSYM] = [2, 11];
const [STT_FUNC, STT_GNU_IFUNC, STB_GLOBAL] = [2, 10, 1];
const NT_GNU_BUILD_ID = 3;

/** Where each field is in its record, and how long the record is. */
const LAYOUTS = {
  32: {
    header: { segments: 28, sections: 32, segmentCount: 44, sectionCount: 48, length: 52 },
    segment: { flags: 24, offset: 4, address: 8, size: 16, length: 32 },
    section: { offset: 16, size: 20, link: 24, length: 40 },
    symbol: { address: 4, size: 8, info: 12, section: 14, length: 16 },
  },
  64: {
    header: { segments: 32, sections: 40, segmentCount: 56, sectionCount: 60, length: 64 },
    segment: { flags: 4, offset: 8, address: 16, size: 32, length: 56 },
    section: { offset: 24, size: 32, link: 40, length: 64 },
    symbol: { address: 8, size: 16, info: 4, section: 6, length: 24 },
  },
};

const damaged = (file: File) => new Problem('error_elf_damaged', file.name);

/** Reads parts of the file in its own word size and byte order. */
function partReader(file: File, is64: boolean, isLittle: boolean) {
  return async (offset: bigint | number, size: bigint | number) => {
    const [from, to] = [Number(offset), Number(offset) + Number(size)];
    if (to > file.size || size > LIMITS.bytes) throw damaged(file);
    const view = new DataView(await file.slice(from, to).arrayBuffer());
    return {
      bytes: new Uint8Array(view.buffer),
      u8: (at: number) => view.getUint8(at),
      u16: (at: number) => view.getUint16(at, isLittle),
      u32: (at: number) => view.getUint32(at, isLittle),
      word: (at: number) => (is64 ? view.getBigUint64(at, isLittle) : BigInt(view.getUint32(at, isLittle))),
      recordStarts: (length: number) => Array.from({ length: Math.floor((to - from) / length) }, (_, i) => i * length),
    };
  };
}
type Part = Awaited<ReturnType<ReturnType<typeof partReader>>>;

function stringAt({ bytes }: Part, at: number): string {
  const rest = bytes.subarray(at, at + 65_536);
  return new TextDecoder().decode(rest.subarray(0, Math.max(rest.indexOf(0), 0)));
}

function buildIdIn(notes: Part): string {
  const padded = (size: number) => Math.ceil(size / 4) * 4;
  for (let at = 0; at + 12 <= notes.bytes.length; ) {
    const [start, size] = [at + 12 + padded(notes.u32(at)), notes.u32(at + 4)];
    if (notes.u32(at + 8) === NT_GNU_BUILD_ID && stringAt(notes, at + 12) === 'GNU')
      return Array.from(notes.bytes.subarray(start, start + size), (byte) => byte.toString(16).padStart(2, '0')).join(
        '',
      );
    at = start + padded(size);
  }
  return '';
}

/** The defined functions by address. Of several names for one address, a global one with a size comes last. */
function functionsIn(symbols: Part, fields: (typeof LAYOUTS)[32]['symbol'], isArm: boolean) {
  return symbols
    .recordStarts(fields.length)
    .filter((at) => [STT_FUNC, STT_GNU_IFUNC].includes(symbols.u8(at + fields.info) & 15))
    .filter((at) => symbols.u16(at + fields.section) !== 0)
    .map((at) => ({
      nameAt: symbols.u32(at),
      // On ARM the lowest bit marks Thumb code.
      start: symbols.word(at + fields.address) & (isArm ? ~1n : ~0n),
      size: symbols.word(at + fields.size),
      isGlobal: symbols.u8(at + fields.info) >> 4 === STB_GLOBAL,
    }))
    .sort((a, b) => Number(a.start - b.start || a.size - b.size) || Number(a.isGlobal) - Number(b.isGlobal));
}

export async function readElf(file: File): Promise<Elf> {
  const identity = new Uint8Array(await file.slice(0, 6).arrayBuffer());
  if (!isElf(identity)) throw new Problem('error_not_elf', file.name);
  const [wordSize = 0, byteOrder = 0] = identity.subarray(4);
  if (![wordSize, byteOrder].every((code) => code === 1 || code === 2)) throw damaged(file);
  const { header, segment, section, symbol } = LAYOUTS[wordSize === 2 ? 64 : 32];
  const read = partReader(file, wordSize === 2, byteOrder === 1);
  const head = await read(0, header.length);

  const segmentTable = await read(head.word(header.segments), head.u16(header.segmentCount) * segment.length);
  const segments = segmentTable.recordStarts(segment.length).map((at) => ({
    type: segmentTable.u32(at),
    flags: segmentTable.u32(at + segment.flags),
    offset: segmentTable.word(at + segment.offset),
    address: segmentTable.word(at + segment.address),
    size: segmentTable.word(at + segment.size),
  }));
  const code = segments.filter(({ type, flags, size }) => type === PT_LOAD && flags & PF_X && size > 0);
  if (code.length === 0) throw new Problem('error_elf_lacks_code', file.name);
  let buildId = '';
  for (const { type, offset, size } of segments) if (type === PT_NOTE) buildId ||= buildIdIn(await read(offset, size));

  const sectionTable = await read(head.word(header.sections), head.u16(header.sectionCount) * section.length);
  const sections = sectionTable.recordStarts(section.length).map((at) => ({
    type: sectionTable.u32(at + 4),
    offset: sectionTable.word(at + section.offset),
    size: sectionTable.word(at + section.size),
    link: sectionTable.u32(at + section.link),
  }));
  const table = sections.find(({ type }) => type === SHT_SYMTAB) ?? sections.find(({ type }) => type === SHT_DYNSYM);
  const isStripped = table?.type !== SHT_SYMTAB;
  const elf = { isFixed: head.u16(16) === ET_EXEC, buildId, code, isStripped };
  if (!table) return { ...elf, functionAt: () => undefined };

  const nameSection = sections[table.link];
  if (!nameSection) throw damaged(file);
  const names = await read(nameSection.offset, nameSection.size);
  const functions = functionsIn(await read(table.offset, table.size), symbol, head.u16(18) === EM_ARM);
  return {
    ...elf,
    functionAt(address) {
      const found = lastStartingBy(functions, address);
      // A symbol with no size runs up to the next one, but only a full table is sure to list the next one.
      const isInside = found && (found.size === 0n ? !isStripped : address < found.start + found.size);
      return (isInside && stringAt(names, found.nameAt)) || undefined;
    },
  };
}
