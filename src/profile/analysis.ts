import type { Message } from '../messages/message';
import { fileNameOf } from './address';
import { HEAP_TYPES } from './formats/heap-snapshot';
import { writePprof } from './formats/pprof-writer';
import { type OpenFile, openFile } from './open-file';
import type { Profile } from './profile';
import { type CallGraph, callGraph } from './reports/call-graph';
import { difference } from './reports/difference';
import { type TreeRow, treeRows } from './reports/dump-tree';
import { type FlameBox, flameBoxes } from './reports/flame';
import { type RetainingPath, retainingPath } from './reports/retaining-path';
import { type Query, select } from './reports/selection';
import { NODE_FRACTION, type TopRow, topRows } from './reports/top';
import type { HeapGraph } from './snapshot/heap-graph';
import { currentClassName, withOriginalClasses } from './symbols/map-classes';
import { type Program, ProgramCache, type RefusedProgram } from './symbols/program-cache';
import type { ScriptMaps } from './symbols/source-map';

export interface ProfileSource {
  id: string;
  file: Blob;
  /** Which dump of a trace; the last if left out. */
  dump?: number;
  /** The programs and libraries to name its frames from. */
  programs?: Program[];
}

export interface AnalysisRequest extends Query {
  source: ProfileSource;
  base?: ProfileSource;
  view: 'top' | 'flame' | 'calls' | 'tree' | 'export';
  showSmall?: boolean;
  byCum?: boolean;
  expanded?: string[];
  /** A class of a heap snapshot, as its row names it, to find the retaining path of. */
  pathTo?: string;
}

export type ProfileReport =
  | { view: 'top'; rows: TopRow[] }
  | { view: 'flame'; boxes: FlameBox[] }
  | { view: 'calls'; graph: CallGraph }
  | { view: 'tree'; rows: TreeRow[] }
  | { view: 'export'; pprof: Uint8Array<ArrayBuffer> };

export interface Analysis {
  format: OpenFile['format'];
  sampleTypes: string[];
  sampleType: Profile['sampleTypes'][number];
  total: number;
  isComparison: boolean;
  /** The rows are classes of a heap snapshot, so each has a retaining path. */
  hasClasses: boolean;
  /** Set if `pathTo` was. It has no `path` if the snapshot has no such class. */
  retaining?: { className: string; path: RetainingPath | undefined };
  dumpSeconds: number[];
  /** How many of the file's bare addresses the programs have named, and the modules that hold the rest. */
  addresses: { total: number; named: number; missingModules: string[] };
  warning: Message | undefined;
  refusals: RefusedProgram[];
  report: ProfileReport;
}

function countAddresses(original: Profile, named: Profile): Analysis['addresses'] {
  const total = original.frames.filter(({ unnamedAt }) => unnamedAt).length;
  const left = named.frames.filter(({ unnamedAt }) => unnamedAt);
  const modules = new Set(left.map(({ module }) => fileNameOf(module)).filter(Boolean));
  return { total, named: total - left.length, missingModules: [...modules].slice(0, 20) };
}

/** Answers requests for reports, keeping the files of the last one parsed. */
export class Analyser {
  readonly #open = new Map<string, OpenFile>();
  readonly #programs = new ProgramCache();

  async analyse(request: AnalysisRequest, onProgress: (share: number) => void): Promise<Analysis> {
    for (const id of this.#open.keys()) if (id !== request.source.id && id !== request.base?.id) this.#open.delete(id);
    const { programs = [] } = request.source;
    const { file, original, profile, dump, heap, refusals, maps } = await this.#named(
      request.source,
      programs,
      onProgress,
    );
    // A base whose frames stayed unnamed would share no function with the profile.
    const base =
      request.base && (await this.#named(request.base, [...programs, ...(request.base.programs ?? [])], onProgress));
    const selection = select(profile, request, base?.profile);
    const pathTo =
      request.pathTo && heap && 'heap' in file ? currentClassName(request.pathTo, file.heap, heap) : request.pathTo;

    async function report(): Promise<ProfileReport> {
      const { view } = request;
      if (view === 'flame') return { view, boxes: flameBoxes(selection) };
      if (view === 'calls') return { view, graph: callGraph(selection) };
      if (view === 'export') {
        const exported = base ? difference(profile, base.profile) : profile;
        return { view, pprof: await writePprof(exported, profile.takenAt ?? Date.now()) };
      }
      if (view === 'tree' && dump) return { view, rows: treeRows(dump, new Set(request.expanded)) };
      return {
        view: 'top',
        rows: topRows(selection, request.showSmall ? 0 : NODE_FRACTION, request.byCum ? 'cum' : 'flat'),
      };
    }
    return {
      format: file.format,
      sampleTypes: profile.sampleTypes.map(({ type }) => type),
      sampleType: selection.sampleType,
      total: selection.total,
      isComparison: selection.isComparison,
      hasClasses: Boolean(heap) && HEAP_TYPES.some(({ type }) => type === selection.sampleType.type),
      retaining:
        pathTo === undefined
          ? undefined
          : { className: pathTo, path: heap && retainingPath(heap, pathTo, base?.heap, maps) },
      dumpSeconds: file.format === 'trace' ? file.trace.seconds : [],
      addresses: countAddresses(original, profile),
      warning: profile.warning,
      refusals,
      report: await report(),
    };
  }

  /** A snapshot's objects, and the source maps of its scripts. Undefined for any other file. */
  async snapshotIn(source: ProfileSource): Promise<{ graph: HeapGraph; maps: ScriptMaps } | undefined> {
    const { file } = await this.#read(source, () => {});
    if (!('heap' in file)) return undefined;
    return {
      graph: file.heap.graph,
      maps: await this.#programs.mapsFor(file.heap.places.scripts, source.programs ?? []),
    };
  }

  /** The source's profile and heap, with the names that the programs give them. */
  async #named(source: ProfileSource, programs: readonly Program[], onProgress: (share: number) => void) {
    const { file, profile, dump } = await this.#read(source, onProgress);
    const scripts = 'heap' in file ? file.heap.places.scripts : [];
    const maps = await this.#programs.mapsFor(scripts, programs);
    const snapshot = 'heap' in file ? withOriginalClasses(file, maps) : undefined;
    const original = snapshot?.profile ?? profile;
    return {
      file,
      dump,
      maps,
      original,
      heap: snapshot?.heap,
      ...(await this.#programs.name(original, programs, scripts)),
    };
  }

  async #read(source: ProfileSource, onProgress: (share: number) => void) {
    const file = this.#open.get(source.id) ?? (await openFile(source.file, onProgress));
    this.#open.set(source.id, file);
    if (file.format !== 'trace') return { file, profile: file.profile };
    const dump = file.trace.open(source.dump ?? file.trace.seconds.length - 1);
    return { file, profile: dump.profile, dump };
  }
}
