import { Problem } from '../../messages/message';
import { type Address, fileNameOf, fileOffsetOf, hex } from '../address';
import type { Profile, ProfileFrame } from '../profile';
import { pruneAllocators } from '../prune';
import { demangle } from './demangle';
import type { Elf } from './elf';

/** A library is loaded as `libz.so.1.3` but often picked as `libz.so`. */
const withoutVersion = (path: string) => fileNameOf(path).replace(/\.so[.\d]*$/, '.so');

/** The address as the file's own symbols count it, if it is in the file's code. */
function addressIn({ isFixed, code }: Elf, address: Address): bigint | undefined {
  for (const segment of code) {
    const distance = isFixed ? address.value - segment.address : fileOffsetOf(address) - segment.offset;
    if (distance >= 0n && distance < segment.size) return segment.address + distance;
  }
  return undefined;
}

/** The addresses that the profile puts in this file. Build ids decide where both have one, and names otherwise. */
function addressesOf(addresses: Address[], elf: Elf, fileName: string): Address[] {
  const modules = [...new Set(addresses.flatMap(({ mapping }) => (mapping?.path ? fileNameOf(mapping.path) : [])))];
  const sameId = addresses.filter(({ mapping }) => elf.buildId && mapping?.buildId === elf.buildId);
  if (sameId.length > 0) return sameId;
  if (modules.length === 0) {
    // Without a memory map, only a program that is always loaded at the same address can be placed.
    const inside = addresses.filter((address) => elf.isFixed && addressIn(elf, address) !== undefined);
    if (inside.length > 0) return inside;
    throw new Problem('error_profile_lacks_memory_map', fileName);
  }
  const sameName = addresses.filter(
    ({ mapping }) => mapping && withoutVersion(mapping.path) === withoutVersion(fileName),
  );
  if (sameName.length === 0) throw new Problem('error_elf_other_module', fileName, modules.slice(0, 8).join(', '));
  if (sameName.some((address) => (elf.buildId && address.mapping?.buildId) || addressIn(elf, address) === undefined))
    throw new Problem('error_elf_other_build', fileName);
  return sameName;
}

/** The function names that a program or library gives to a profile's unnamed frames. It throws if there are none. */
export function namesFrom(profile: Profile, elf: Elf, fileName: string): Map<Address, string> {
  const addresses = profile.frames.flatMap(({ unnamedAt }) => unnamedAt ?? []);
  if (addresses.length === 0) throw new Problem('error_symbols_not_needed', fileName);
  const names = new Map<Address, string>();
  for (const address of addressesOf(addresses, elf, fileName)) {
    const inFile = addressIn(elf, address);
    const symbol = inFile === undefined ? undefined : elf.functionAt(inFile);
    if (symbol) names.set(address, demangle(symbol));
  }
  if (names.size > 0) return names;
  throw new Problem(elf.isStripped ? 'error_elf_stripped' : 'error_elf_names_no_frame', fileName);
}

export function withNames(profile: Profile, names: ReadonlyMap<Address, string>): Profile {
  if (names.size === 0) return profile;
  const frames = profile.frames.map((frame): ProfileFrame => {
    const { unnamedAt, ...rest } = frame;
    const name = unnamedAt && names.get(unnamedAt);
    return name ? { ...rest, name, place: hex(fileOffsetOf(unnamedAt)) } : frame;
  });
  return pruneAllocators({ ...profile, frames });
}
