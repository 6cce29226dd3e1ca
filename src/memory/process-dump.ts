export type LevelOfDetail = 'background' | 'light' | 'detailed';

export interface Scalar {
  units: string;
  value: number;
}

export interface AllocatorDump {
  /** Slash-separated. Names under `global/` are shared between processes. */
  name: string;
  guid: string;
  /** A weak dump is dropped unless some process reports it as strong. */
  weak: boolean;
  scalars: Map<string, Scalar>;
}

export interface Ownership {
  source: string;
  target: string;
  importance: number;
}

/** What providers write about one process. */
export class ProcessDump {
  name = '';
  privateFootprintBytes: number | undefined;
  readonly dumps = new Map<string, AllocatorDump>();
  /** By source, since a dump owns at most one other. */
  readonly edges = new Map<string, Ownership & { overridable?: boolean }>();

  constructor(
    readonly pid: number,
    readonly level: LevelOfDetail,
  ) {}

  /** Creates the named dump, or returns it if it exists. */
  allocator(name: string, size?: number, guid = `${this.pid}:${name}`): AllocatorDump {
    const dump = this.dumps.get(name) ?? { name, guid, weak: false, scalars: new Map() };
    this.dumps.set(name, dump);
    if (size !== undefined) dump.scalars.set('size', { units: 'bytes', value: size });
    return dump;
  }

  sharedGlobal(guid: string, { size, weak = false }: { size?: number; weak?: boolean } = {}): AllocatorDump {
    const isStrong = !weak || this.dumps.get(`global/${guid}`)?.weak === false;
    return Object.assign(this.allocator(`global/${guid}`, size, guid), { weak: !isStrong });
  }

  /** Repeating an edge keeps the greater importance. An overridable edge gives way to an ordinary one. */
  own(owner: AllocatorDump, owned: AllocatorDump, { importance = 0, overridable = false } = {}): void {
    const existing = this.edges.get(owner.guid);
    if (existing && overridable) return;
    const floor = existing?.target === owned.guid ? existing.importance : importance;
    this.edges.set(owner.guid, {
      source: owner.guid,
      target: owned.guid,
      importance: Math.max(importance, floor),
      overridable,
    });
  }

  /** Says that `source` was allocated out of `pool`, so that the pool does not count it again. */
  suballocate(source: AllocatorDump, pool: string): void {
    if (this.level !== 'background') this.own(source, this.allocator(`${pool}/__${source.guid.replaceAll('/', '.')}`));
  }

  absorb(other: ProcessDump): void {
    this.name ||= other.name;
    this.privateFootprintBytes ??= other.privateFootprintBytes;
    for (const [name, dump] of other.dumps) {
      const known = this.dumps.get(name) ?? dump;
      this.dumps.set(name, {
        ...known,
        weak: known.weak && dump.weak,
        scalars: new Map([...dump.scalars, ...known.scalars]),
      });
    }
    for (const [source, edge] of other.edges)
      if (!edge.overridable || !this.edges.has(source)) this.edges.set(source, edge);
  }
}

/** The dumps of all processes at one moment. */
export class GlobalDump {
  readonly processes = new Map<number, ProcessDump>();
  /** Providers that threw or did not answer. Nothing that they wrote is included. */
  readonly skipped: { provider: string; reason: string }[] = [];

  constructor(readonly level: LevelOfDetail) {}

  process(pid: number): ProcessDump {
    const dump = this.processes.get(pid) ?? new ProcessDump(pid, this.level);
    this.processes.set(pid, dump);
    return dump;
  }
}
