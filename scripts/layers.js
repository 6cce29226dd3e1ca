// What each folder of src/ may import, besides itself and the leaves. A name covers a folder or one file in it.
// `graph` is the read-only graph: writing takes `graph/private`.

const LEAVES = ['time', 'storage', 'files', 'messages'];
const WRITABLE_GRAPH = ['graph', 'graph/private'];
const MODEL = ['graph', 'embedder', 'decorators', 'aggregators', 'forecast', 'history', 'memory', 'settings'];

export const LAYERS = {
  settings: ['graph/nodes'],
  graph: ['memory/frame-sample'],
  memory: ['graph'],
  profile: ['memory'],
  agent: ['graph/frame-flags', 'graph/work-rules', 'memory/group-by'],
  embedder: [...WRITABLE_GRAPH, 'agent/post-note'],
  decorators: [...WRITABLE_GRAPH, 'embedder', 'memory', 'agent/post-note'],
  aggregators: [...WRITABLE_GRAPH, 'memory'],
  forecast: [...WRITABLE_GRAPH, 'aggregators'],
  history: [...WRITABLE_GRAPH, 'memory', 'agent/protocol', 'agent/rules/net'],
  policies: ['graph', 'decorators', 'aggregators', 'forecast', 'settings', 'memory'],
  inspection: [...MODEL, 'graph/private', 'agent/probe', 'agent/protocol'],
  investigation: ['graph', 'decorators', 'memory', 'profile/profile', 'profile/symbols/source-map'],
  lifecycle: [...MODEL, 'inspection'],
  mechanisms: ['graph', 'embedder', 'agent/protocol'],
  commands: ['graph', 'embedder', 'decorators', 'history', 'policies', 'mechanisms', 'settings'],
  services: [
    ...MODEL,
    'inspection',
    'investigation',
    'lifecycle',
    'policies',
    'mechanisms',
    'commands',
    'profile',
    'agent/protocol',
  ],
  cli: ['profile', 'memory/units'],
  ui: ['services/interfaces', 'services/remote', 'services/views', 'graph', 'profile', 'memory', 'settings'],
};

/** Who may import each package that is heavy, or that works only in some contexts. The agent may import none. */
const PACKAGES = { d3: ['ui'], preact: ['ui'], 'puppeteer-core': ['cli'], 'webextension-polyfill': ['ui', 'services'] };

export function mayImportPackage(layer, name) {
  return layer !== 'agent' && (PACKAGES[name.split('/')[0]]?.includes(layer) ?? true);
}

/** `target` is a path inside src/, without its extension. `wiring/` and `background.ts` may import anything. */
export function mayImport(layer, target) {
  if (layer === 'wiring' || layer === 'background.ts') return true;
  const allowed = [layer, ...(layer === 'agent' ? [] : LEAVES), ...(LAYERS[layer] ?? [])];
  if (target.startsWith('graph/private/')) return layer === 'graph' || allowed.includes('graph/private');
  return allowed.some((name) => target === name || target.startsWith(`${name}/`));
}
