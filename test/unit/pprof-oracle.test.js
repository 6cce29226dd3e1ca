import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { writePprof } from '../../src/profile/formats/pprof-writer';
import { openFile } from '../../src/profile/open-file';
import { select } from '../../src/profile/reports/selection';
import { topRows } from '../../src/profile/reports/top';
import { hasGo, pprofTop, randomPprof, SAMPLE_TYPES } from '../support/pprof.js';
import { GO_PROFILE, GPERFTOOLS_PROFILE, JAVA_PROFILE } from '../support/profile-files.js';

if (!hasGo) console.warn('SKIPPED: the comparison with `go tool pprof`, because Go is not installed.');

const folder = mkdtempSync(join(tmpdir(), 'headroom-pprof-'));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}
const read = async (path) => (await openFile(new Blob([readFileSync(path)]))).profile;

function asPprofPrints(selection) {
  // pprof prints two places, and calls anything within 0.05 of it 100%.
  const percent = (share) =>
    expect.toSatisfy(
      (printed) =>
        Math.abs(printed - share * 100) <= (printed === 100 ? 0.051 : 0.051 * Math.min(share * 100, 0.1) + 0.005),
    );
  // pprof orders rows of equal flat size by name, where Headroom goes by cum.
  const inPprofsOrder = topRows(selection).sort(
    (a, b) => Math.abs(b.flat) - Math.abs(a.flat) || (a.name < b.name ? -1 : 1),
  );
  const rows = inPprofsOrder.map((row) => ({
    name: row.name,
    numbers: [row.flat, percent(row.flatShare), percent(row.sumShare), row.cum, percent(row.cumShare)],
  }));
  return { total: selection.total, rows };
}

describe.skipIf(!hasGo)('go tool pprof agrees', () => {
  const [path, basePath] = [saved('a.pb.gz', randomPprof(0.1)), saved('b.pb.gz', randomPprof(0.2))];

  test.each([
    [{}],
    [{ base: true }],
    [{ focus: 'fn1[0-9]' }],
    [{ focus: 'dir2/' }],
    [{ ignore: '^fn1$' }],
    [{ base: true, focus: 'fn2', ignore: 'fn3', sampleType: 'alloc_space' }],
    ...SAMPLE_TYPES.map((sampleType) => [{ sampleType }]),
  ])('on the top table for %j', async ({ base, ...query }) => {
    const flags = Object.entries(query).map(
      ([name, value]) => `-${name.replace('sampleType', 'sample_index')}=${value}`,
    );
    const theirs = pprofTop(path, [...flags, ...(base ? [`-base=${basePath}`] : [])]);
    expect(theirs.rows.length).toBeGreaterThan(5);
    expect(theirs).toEqual(asPprofPrints(select(await read(path), query, base && (await read(basePath)))));
  });

  test.each(SAMPLE_TYPES)('on the %s of a gperftools profile', async (sampleType) => {
    const heap = saved('a.heap', GPERFTOOLS_PROFILE);
    expect(select(await read(heap), { sampleType }).total).toBe(pprofTop(heap, [`-sample_index=${sampleType}`]).total);
  });

  test.each([
    ['Go', GO_PROFILE],
    ['Java', JAVA_PROFILE],
  ])('on the total of a %s text profile', async (name, text) => {
    const heap = saved(`${name}.heap`, text);
    expect(select(await read(heap), {}).total).toBe(pprofTop(heap).total);
  });

  test('on a profile that holds its own -diff_base, and on the export of one', async () => {
    const flags = ['-proto', '-symbolize=none', `-diff_base=${basePath}`];
    const diff = saved('diff.pb.gz', execFileSync('go', ['tool', 'pprof', ...flags, path], { stdio: 'pipe' }));
    const profile = await read(diff);
    const selection = select(profile, {});
    expect(selection).toMatchObject({ isComparison: true, total: pprofTop(basePath).total });
    expect(pprofTop(diff)).toEqual(asPprofPrints(selection));
    expect(pprofTop(saved('diff-export.pb.gz', await writePprof(profile, 1.8e12)))).toEqual(asPprofPrints(selection));
  });

  test("on Headroom's export", async () => {
    const profile = await read(path);
    expect(pprofTop(saved('export.pb.gz', await writePprof(profile, 1.8e12)))).toEqual(
      asPprofPrints(select(profile, {})),
    );
  });
});
