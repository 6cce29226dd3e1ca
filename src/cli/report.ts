import { constants, openAsBlob } from 'node:fs';
import { access, readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { parseArgs } from 'node:util';
import { inEnglish } from '../messages/message';
import { Analyser, type Analysis } from '../profile/analysis';
import { retainingPathAsText } from '../profile/reports/retaining-path';
import { topAsText } from '../profile/reports/top';
import { messageOf, note, print, printable, readableBytes, showProgress } from './terminal';

const USAGE = `Usage: headroom report FILE [OPTIONS]

Prints the top table of any file that the Profiler opens.

  --base FILE         subtract this profile
  --focus REGEX       keep only stacks with a matching function, file or module
  --ignore REGEX      drop such stacks
  --symbols FILE      name frames from this program, library or source map; may be repeated
  --sample-type NAME  report this column of a profile that has several
  --path CLASS        in a heap snapshot, print what keeps this class alive instead
  --bytes             print exact sizes and no places, for a program to read
  --cum               sort by cum
  --all               include functions under 0.5%`;

async function fileAt(path: string): Promise<File> {
  try {
    await access(path, constants.R_OK);
    // A pipe has no size, so it cannot be read in slices.
    const content = (await stat(path)).isFile() ? await openAsBlob(path) : new Uint8Array(await readFile(path));
    return new File([content], basename(path));
  } catch (error) {
    throw new Error(`${path} cannot be read: ${messageOf(error)}`);
  }
}

function pathLines({ className, path }: NonNullable<Analysis['retaining']>, isExact: boolean): string[] {
  if (!path) throw new Error(`The file has no class "${className}". --path takes a name from a heap snapshot's table.`);
  const steps = path.steps.map((step) => ({
    ...step,
    name: printable(step.name),
    reference: printable(step.reference),
    place: isExact ? '' : printable(step.place),
  }));
  return retainingPathAsText(
    { ...path, steps, source: isExact ? '' : printable(path.source) },
    isExact ? undefined : readableBytes,
  )
    .trimEnd()
    .split('\n');
}

export async function report(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      base: { type: 'string' },
      focus: { type: 'string' },
      ignore: { type: 'string' },
      symbols: { type: 'string', multiple: true },
      'sample-type': { type: 'string' },
      path: { type: 'string' },
      bytes: { type: 'boolean' },
      cum: { type: 'boolean' },
      all: { type: 'boolean' },
      help: { type: 'boolean', short: 'h' },
    },
  });
  if (values.help) {
    print(USAGE.split('\n'));
    return 0;
  }
  const [path] = positionals;
  if (path === undefined || positionals.length > 1) throw new Error(`Give one file to report on.\n\n${USAGE}`);

  const open = async (id: string) => ({ id, file: await fileAt(id) });
  const wantedType = values['sample-type'];
  const analysis = await new Analyser().analyse(
    {
      source: { ...(await open(path)), programs: await Promise.all((values.symbols ?? []).map(open)) },
      base: values.base === undefined ? undefined : await open(values.base),
      view: 'top',
      focus: values.focus,
      ignore: values.ignore,
      sampleType: wantedType,
      pathTo: values.path,
      byCum: values.cum,
      showSmall: values.all,
    },
    (share) => showProgress(`Reading: ${Math.round(share * 100)}%`),
  );
  const { report: table, sampleType, sampleTypes, total, refusals, warning, addresses } = analysis;
  if (refusals.length > 0) throw new Error(refusals.map(({ text }) => printable(inEnglish(text))).join('\n'));
  if (wantedType !== undefined && wantedType !== sampleType.type)
    throw new Error(`The profile has no ${wantedType}, only ${printable(sampleTypes.join(', '))}.`);
  if (warning) note(inEnglish(warning));
  if (addresses.missingModules.length > 0)
    note(`Frames in ${addresses.missingModules.join(', ')} have no names. Add those files with --symbols.`);

  const isExact = values.bytes ?? false;
  if (analysis.retaining) {
    print(pathLines(analysis.retaining, isExact));
    return 0;
  }
  // A line break in a name must be gone before the table is split into lines.
  const rows = (table.view === 'top' ? table.rows : []).map((row) => ({
    ...row,
    name: printable(row.source && !isExact ? `${row.name}  ${row.source}` : row.name),
  }));
  const format = sampleType.unit === 'bytes' && !isExact ? readableBytes : undefined;
  // A file from `pprof -diff_base` brings its own base, and percentages are of that.
  const whole = values.base !== undefined ? 'differences' : analysis.isComparison ? 'the base' : 'all';
  print([
    `${sampleType.type}: ${format?.(total) ?? `${total} ${sampleType.unit}`} in ${whole}`,
    ...topAsText(rows, sampleType.unit, format).trimEnd().split('\n'),
  ]);
  return 0;
}
