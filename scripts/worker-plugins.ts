// The worker starts on every heartbeat, so what it costs to start matters. A classic script gets V8's code cache, which
// a module does not, and each `import()` becomes a further script that is loaded only when it is needed.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { build, type Plugin } from 'vite';
import { onlyErrorTexts } from './error-texts-plugin.ts';
import { selfContainedProbe } from './probe-plugin.ts';

const ENTRY = 'src/background.ts';
const OUTPUT = 'service-worker';

/** The modules that the worker's code loads with `import()`. Each becomes a script of the same name, with its own copy of all it imports. */
const LATER = [
  'src/wiring/headroom.ts',
  'src/services/implementations/site-of.ts',
  'src/services/live/earlier-profiles.ts',
  'src/profile/symbols/source-map.ts',
];
/** Half of the worker's size, and needed only by users who write a regular expression. */
const REGEX_ENGINE = 're2js';
const DYNAMIC_IMPORT = /\bimport\('([^']+)'\)/;

const nameOf = (path: string) => basename(path, '.ts');
const globalOf = (name: string) => name.replaceAll('-', '_');
const isEntry = (id: string) => id.split('?')[0]?.endsWith(ENTRY);

/** The path in the module's `import()`, if it is one of those. */
function laterImportIn(code: string): string | undefined {
  const path = DYNAMIC_IMPORT.exec(code)?.[1];
  return LATER.some((module) => nameOf(module) === nameOf(path ?? '')) ? path : undefined;
}

const load = (name: string) => `(self.${globalOf(name)} ?? (importScripts('${name}.js'), self.${globalOf(name)}))`;

/** A worker may later import only the scripts that it imported while it was being installed. */
const importAsScripts: Plugin = {
  name: 'import-as-scripts',
  enforce: 'pre',
  transform(code, id) {
    const path = laterImportIn(code);
    if (!path) return undefined;
    const install = isEntry(id)
      ? `addEventListener('install', () => [${[...LATER.map(nameOf), REGEX_ENGINE].map(load)}]);`
      : '';
    return `${code.replace(DYNAMIC_IMPORT, load(nameOf(path)))}\n${install}`;
  },
};

/** Its callers cannot wait, and need not: `importScripts` is synchronous. */
const regexEngineOnFirstUse: Plugin = {
  name: 'regex-engine-on-first-use',
  enforce: 'pre',
  resolveId: (id) => (id === REGEX_ENGINE ? `\0${REGEX_ENGINE}` : undefined),
  load: (id) =>
    id === `\0${REGEX_ENGINE}`
      ? `export const RE2JS = new Proxy({}, { get: (_, name) => ${load(REGEX_ENGINE)}.RE2JS[name] });`
      : undefined,
};

const buildScript = (entry: string, name = nameOf(entry)) =>
  build({
    configFile: false,
    logLevel: 'warn',
    publicDir: false,
    plugins: [importAsScripts, regexEngineOnFirstUse, selfContainedProbe(), onlyErrorTexts()],
    build: {
      target: 'chrome132',
      emptyOutDir: false,
      lib: { entry, formats: ['iife'], name: globalOf(name), fileName: () => `${name}.js` },
      license: { fileName: `licenses/${name}.md` },
    },
  });

/** For builds. Give crxjs a manifest without `background`; this adds it. */
export const classicWorker = (): Plugin => ({
  name: 'classic-worker',
  apply: 'build',
  enforce: 'post',
  async closeBundle() {
    await buildScript(ENTRY, OUTPUT);
    for (const module of LATER) await buildScript(module);
    await buildScript(createRequire(import.meta.url).resolve(REGEX_ENGINE), REGEX_ENGINE);
    const manifest = JSON.parse(readFileSync('dist/manifest.json', 'utf8'));
    writeFileSync(
      'dist/manifest.json',
      JSON.stringify({ ...manifest, background: { service_worker: `${OUTPUT}.js` } }, null, 2),
    );
  },
});

/** For the dev server, where the worker is a module and may not call `import()`. */
export const staticWorkerImport = (): Plugin => ({
  name: 'static-worker-import',
  apply: 'serve',
  enforce: 'pre',
  transform(code) {
    const path = laterImportIn(code);
    return path && `${code.replace(DYNAMIC_IMPORT, 'imported')}\nimport * as imported from '${path}';`;
  },
});
