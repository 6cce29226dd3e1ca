import { frameKey, type Profile, type ProfileFrame } from './profile';

const withoutArguments = (name: string) =>
  /^\.?((?:\(anonymous namespace\)|operator\(\)|[^(])*)/.exec(name.slice(0, 4096))?.[1] ?? name;

const ALLOCATORS = [
  /^(tc_|__libc_|__|malloc_zone_|(::)?do_)?([cm]alloc|p?valloc|realloc|(posix_)?memalign|c?free)(_pages|_no_errno)?$/,
  /^(operator new(\[\])?|tc_(new|delete)(array)?(_nothrow)?|__builtin_(vec_)?(new|delete))$/,
  /^((__gnu_cxx::new_allocator::|simple_alloc::|_M_)?allocate|cpp_alloc|DoSampledAllocation|tcmalloc::.*)$/,
  // Go's runtime allocates for its caller, except where it calls back into the program.
  /^runtime\.(?!(panic|reflectcall|call\d*)$)/,
];

/** Text profiles do not say which functions are allocators, so pprof assumes the usual ones. */
export const isUsualAllocator = (name: string) => ALLOCATORS.some((pattern) => pattern.test(name));

/** Removes allocators, and all that they call, so that memory is charged to the function that asked for it. */
export function pruneAllocators(profile: Profile): Profile {
  const { isAllocator, frames } = profile;
  const dropped = frames.map(({ name }) => isAllocator?.(withoutArguments(name)));
  if (!dropped.includes(true)) return profile;
  const samples = profile.samples.map((sample) => {
    const { stack, labels } = sample;
    // Frames outside the outermost kept one stay, or pruning could empty the stack.
    const outermostKept = stack.findLastIndex((frame) => !dropped[frame]);
    const cut = stack.findLastIndex((frame, depth) => depth < outermostKept && dropped[frame]);
    if (cut < 0) return sample;
    // pprof merges samples before it prunes them, so what was pruned still keeps two apart.
    const pruned = stack.slice(0, cut + 1).map((frame) => frameKey(frames[frame] as ProfileFrame));
    return { ...sample, stack: stack.slice(cut + 1), labels: `${labels} ${pruned}` };
  });
  return { ...profile, samples };
}
