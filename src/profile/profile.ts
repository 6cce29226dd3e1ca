import { type Message, Problem } from '../messages/message';
import { type Address, addressName } from './address';

export interface ProfileFrame {
  /** Reports count frames of one name as one function. */
  name: string;
  file: string;
  /** The program or library it is in. */
  module: string;
  /** Tells apart two places in one function: a line, or an address. */
  place: string;
  /** Where the function starts in its source. Functions of one name count separately if this differs. */
  definedAt?: string;
  /** Set if the function is not known, so that a symbol table can name it later. */
  unnamedAt?: Address;
  /** A lasting id. Frames that share one are the same thing, whatever each profile calls it. */
  identity?: string;
}

export interface Sample {
  /** Indices into `frames`, leaf first. */
  stack: number[];
  /** One for each sample type. */
  values: number[];
  /** Samples merge only if their labels are the same. */
  labels: string;
  /** It is from a base that `pprof -diff_base` has already subtracted. */
  isBase?: boolean;
}

/** What every format is read into, and every report made from. */
export interface Profile {
  sampleTypes: { type: string; unit: string }[];
  defaultType: number;
  frames: ProfileFrame[];
  samples: Sample[];
  /** Which functions to prune from the stacks, once they have names. */
  isAllocator?(name: string): boolean;
  /** A doubt about the file that does not stop it from opening. */
  warning?: Message;
  /** Milliseconds since 1970, if the file says. */
  takenAt?: number;
}

export const IN_USE_SPACE = { type: 'inuse_space', unit: 'bytes' };

/** All well above what real profiles reach. */
export const LIMITS = { bytes: 256 * 2 ** 20, depth: 4096, stackFrames: 40_000_000 };

export const frameKey = ({ name, file, module, place, definedAt = '' }: ProfileFrame) =>
  `${name}\0${file}\0${module}\0${place}\0${definedAt}`;

/** Builds a profile, sharing equal frames and holding it to the limits. */
export class ProfileBuilder {
  readonly profile: Profile;
  readonly #frameIndices = new Map<string, number>();
  #stackFrames = 0;

  constructor(sampleTypes: Profile['sampleTypes'], defaultType = sampleTypes.length - 1) {
    this.profile = { sampleTypes, defaultType, frames: [], samples: [] };
  }

  frame(name: string, details: Partial<ProfileFrame> = {}): number {
    const frame = { file: '', module: '', place: '', ...details, name };
    const key = `${frameKey(frame)}\0${frame.identity ?? ''}`;
    const index = this.#frameIndices.get(key) ?? this.profile.frames.push(frame) - 1;
    this.#frameIndices.set(key, index);
    return index;
  }

  unnamedFrame(address: Address): number {
    return this.frame(addressName(address), { module: address.mapping?.path ?? '', unnamedAt: address });
  }

  add(stack: number[], values: number[], labels = '', isBase = false): void {
    checkDepth(stack.length);
    this.#stackFrames += stack.length;
    checkStackFrames(this.#stackFrames);
    this.profile.samples.push({ stack, values, labels, ...(isBase && { isBase }) });
  }
}

export function checkStackFrames(count: number): void {
  if (count > LIMITS.stackFrames) throw new Problem('error_too_many_stack_frames');
}

export function checkDepth(depth: number): void {
  if (depth > LIMITS.depth) throw new Problem('error_stack_too_deep', LIMITS.depth);
}
