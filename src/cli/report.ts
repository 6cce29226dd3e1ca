import { constants, openAsBlob } from 'node:fs';
import { access, readFile, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { inEnglish } from '../messages/message';
import { Analyser, type Analysis, type AnalysisRequest } from '../profile/analysis';
import { retainingPathAsText } from '../profile/reports/retaining-path';
import { topAsText } from '../profile/reports/top';
import { holderLines, holdersOfGrowth } from './holders';
import { isReport, REPORT_NAME, readReport } from './record/findings/saved-report';
import { summary } from './record/findings/summary';
import { asJson, messageOf, note, print, printable, readableBytes, showProgress } from './terminal';

const USAGE = `Usage: headroom report FILE [OPTIONS]
       headroom report DIR [--json]

Prints the top table of any file that the Profiler opens, or the findings in a folder that "headroom record" wrote.

  --base FILE         subtract this profile; for two heap snapshots, also say what holds the growth
  --focus REGEX       keep only stacks with a matching function, file or module
  --ignore REGEX      drop such stacks
  --symbols FILE      name frames from this program, library or source map; may be repeated
  --sample-type NAME  report this column of a profile that has several
  --path CLASS        in a heap snapshot, print what keeps this class alive instead
  --bytes             print exact sizes and no places, for a program to read
  --json              print the result as one JSON object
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

async function printRecording(path: string, flags: string[]): Promise<number> {
  const other = flags.find((flag) => flag !== 'json');
  if (other)
    throw new Error(`--${other} is for a profile or a snapshot. Give one of the files in the recording's folder.`);
  const recording = await readReport(path);
  print(flags.length > 0 ? [asJson(recording)] : [...summary(recording), '', ...recording.reasons]);
  return 0;
}

/** For two snapshots: what holds the growth, and how many more objects each class has. */
async function growthIn(analyser: Analyser, request: AnalysisRequest) {
  const [base, latest] = [
    request.base && (await analyser.snapshotIn(request.base)),
    await analyser.snapshotIn(request.source),
  ];
  if (!base || !latest) return undefined;
  const { report } = await analyser.analyse({ ...request, sampleType: 'heap_objects', showSmall: true }, () => {});
  return {
    holders: holdersOfGrowth(base.graph, latest.graph, latest.maps),
    counts: new Map(report.view === 'top' ? report.rows.map(({ name, flat }) => [name, flat]) : []),
  };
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
      json: { type: 'boolean' },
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

  const isFolder = (await stat(path).catch(() => undefined))?.isDirectory();
  if (isFolder || (await isReport(path)))
    return printRecording(isFolder ? join(path, REPORT_NAME) : path, Object.keys(values));

  const open = async (id: string) => ({ id, file: await fileAt(id) });
  const wantedType = values['sample-type'];
  const request: AnalysisRequest = {
    source: { ...(await open(path)), programs: await Promise.all((values.symbols ?? []).map(open)) },
    base: values.base === undefined ? undefined : await open(values.base),
    view: 'top',
    focus: values.focus,
    ignore: values.ignore,
    sampleType: wantedType,
    pathTo: values.path,
    byCum: values.cum,
    showSmall: values.all,
  };
  const analyser = new Analyser();
  const analysis = await analyser.analyse(request, (share) => showProgress(`Reading: ${Math.round(share * 100)}%`));
  const { report: table, sampleType, sampleTypes, total, refusals, warning, addresses } = analysis;
  if (refusals.length > 0) throw new Error(refusals.map(({ text }) => printable(inEnglish(text))).join('\n'));
  if (wantedType !== undefined && wantedType !== sampleType.type)
    throw new Error(`The profile has no ${wantedType}, only ${printable(sampleTypes.join(', '))}.`);
  if (warning) note(inEnglish(warning));
  if (addresses.missingModules.length > 0)
    note(`Frames in ${addresses.missingModules.join(', ')} have no names. Add those files with --symbols.`);

  const isExact = values.bytes ?? false;
  if (analysis.retaining) {
    const lines = pathLines(analysis.retaining, isExact);
    print(values.json ? [asJson({ version: 1, ...analysis.retaining.path })] : lines);
    return 0;
  }
  const growth = analysis.hasClasses && (values.json || !isExact) ? await growthIn(analyser, request) : undefined;
  const found = table.view === 'top' ? table.rows : [];
  const countOf = (name: string) => growth && (growth.counts.get(name) ?? 0);
  if (values.json) {
    const rows = found.map(({ name, source, flat, cum }) => ({ name, source, flat, cum, count: countOf(name) }));
    print([asJson({ version: 1, ...sampleType, total, holders: growth?.holders, rows })]);
    return 0;
  }
  // A line break in a name must be gone before the table is split into lines.
  const rows = found.map((row) => {
    const count = sampleType.unit === 'bytes' && countOf(row.name);
    const notes = isExact ? [] : [row.source, count && `(${count > 0 ? '+' : ''}${count})`];
    return { ...row, name: printable([row.name, ...notes.filter(Boolean)].join('  ')) };
  });
  const format = sampleType.unit === 'bytes' && !isExact ? readableBytes : undefined;
  // A file from `pprof -diff_base` brings its own base, and percentages are of that.
  const whole = values.base !== undefined ? 'differences' : analysis.isComparison ? 'the base' : 'all';
  print([
    ...(growth ? [...holderLines(growth.holders), ''] : []),
    `${sampleType.type}: ${format?.(total) ?? `${total} ${sampleType.unit}`} in ${whole}`,
    ...topAsText(rows, sampleType.unit, format).trimEnd().split('\n'),
  ]);
  return 0;
}
