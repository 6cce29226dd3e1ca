// The browser injects the probe by its function's source text, so all that the probe imports must end up inside that.
import { build, type Plugin, type Rolldown } from 'vite';

const ENTRY = 'src/agent/probe/probe-frame.ts';

export const selfContainedProbe = (): Plugin => ({
  name: 'self-contained-probe',
  enforce: 'pre',
  async load(id) {
    if (!id.split('?')[0]?.endsWith(ENTRY)) return undefined;
    const [{ output }] = (await build({
      configFile: false,
      logLevel: 'warn',
      publicDir: false,
      build: { target: 'chrome132', write: false, lib: { entry: ENTRY, formats: ['iife'], name: 'probe' } },
    })) as [Rolldown.RolldownOutput];
    return `export function probeFrame(options, isOwnWorld) { ${output[0].code}; return probe.probeFrame(options, isOwnWorld); }`;
  },
});
