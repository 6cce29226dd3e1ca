import { message, Problem, type Wording } from '../../messages/message';
import type { Address } from '../address';
import { LIMITS, type Profile, type ProfileFrame } from '../profile';
import { type Elf, readElf } from './elf';
import { originalFrames, otherScripts, scriptNamesFor, scriptsFor } from './map-frames';
import { namesFrom, withNames } from './name-frames';
import { isScript, isSourceMap } from './program-signature';
import { readSourceMap, type ScriptMaps, SourceMap } from './source-map';

/** A program, library, source map or minified script that the user has added to a profile. */
export interface Program {
  id: string;
  file: File;
}

export interface RefusedProgram {
  programId: string;
  text: Wording;
}

const readSymbols = async (file: File) => ((await isSourceMap(file)) ? readSourceMap(file) : readElf(file));

/** Names profiles from programs, reading each program once. */
export class ProgramCache {
  readonly #read = new Map<string, Promise<Elf | SourceMap>>();

  #symbolsOf({ id, file }: Program): Promise<Elf | SourceMap> {
    const reading = this.#read.get(id) ?? readSymbols(file);
    this.#read.set(id, reading);
    return reading;
  }

  /** The source map of each of a snapshot's scripts that has one. `name` reports the programs that cannot be read. */
  async mapsFor(scripts: readonly string[], programs: readonly Program[]): Promise<ScriptMaps> {
    const maps = new Map<string, SourceMap>();
    for (const program of programs.filter(({ file }) => !isScript(file))) {
      const symbols = await this.#symbolsOf(program).catch(() => undefined);
      if (symbols instanceof SourceMap)
        for (const url of scriptsFor(symbols, program.file.name, scripts)) maps.set(url, symbols);
    }
    return maps;
  }

  /**
   * A later program wins. One that cannot be used is reported, and leaves the profile as it was.
   * `heapScripts` are the addresses of a snapshot's scripts.
   */
  async name(profile: Profile, programs: readonly Program[], heapScripts: readonly string[] = []) {
    const names = new Map<Address, string>();
    const originals = new Map<ProfileFrame, ProfileFrame>();
    const refusals: RefusedProgram[] = [];
    const scripts = programs.filter(({ file }) => isScript(file));
    const unpaired = new Set(scripts);
    for (const { id, file } of programs.filter((program) => !scripts.includes(program))) {
      try {
        const symbols = await this.#symbolsOf({ id, file });
        if (symbols instanceof SourceMap) {
          const own = scripts.filter((script) => scriptNamesFor(symbols, file.name).includes(script.file.name));
          for (const script of own) unpaired.delete(script);
          // Only a timeline has frames as well as classes.
          if (heapScripts.length > 0 && !profile.frames.some(({ definedAt }) => definedAt)) {
            if (scriptsFor(symbols, file.name, heapScripts).length === 0) throw otherScripts(file.name, heapScripts);
            continue;
          }
          const code = await own.at(-1)?.file.slice(0, LIMITS.bytes).text();
          for (const [frame, original] of originalFrames(profile, symbols, file.name, code))
            originals.set(frame, original);
        } else {
          for (const [address, name] of namesFrom(profile, symbols, file.name)) names.set(address, name);
        }
      } catch (error) {
        if (!(error instanceof Problem || error instanceof DOMException)) throw error;
        refusals.push({ programId: id, text: (error instanceof Problem ? error : unreadable(file)).text });
      }
    }
    for (const { id, file } of unpaired)
      refusals.push({ programId: id, text: message('error_script_needs_source_map', file.name) });
    const mapped =
      originals.size === 0
        ? profile
        : { ...profile, frames: profile.frames.map((frame) => originals.get(frame) ?? frame) };
    return { profile: withNames(mapped, names), refusals };
  }
}

const unreadable = ({ name }: File) => new Problem('error_profile_unreadable', name);
