import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Plugin, runnerImport } from 'vite';

type Declarations = typeof import('../src/settings/declarations');

/** Writes the schema of an administrator's policy into public/, where both a build and the dev server pick it up. */
export function managedSchema(): Plugin {
  return {
    name: 'headroom:managed-schema',
    async configResolved({ root, publicDir }) {
      const { module } = await runnerImport<Declarations>(join(root, 'src/settings/declarations.ts'));
      const settings = Object.entries(module.SETTINGS).map(([name, { kind }]) => [name, kind.managed]);
      const lockable = { type: 'object', properties: Object.fromEntries(settings) };
      const schema = { type: 'object', properties: { ...lockable.properties, recommended: lockable } };
      writeFileSync(join(publicDir, 'managed-schema.json'), `${JSON.stringify(schema, null, 2)}\n`);
    },
  };
}
