import { readdir, readFile, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import * as v from 'valibot';
import { decodeText } from '../../../files/text-file';
import { keysAmong } from '../../../profile/formats/json-keys';
import type { LeakReport } from '../../leaks-api';
import { messageOf } from '../../terminal';
import { reportAsHtml } from './html';

export const REPORT_NAME = 'report.json';
export const PAGE_NAME = 'report.html';
const MOST_BYTES = 2 ** 24;

const [text, number, texts] = [v.string(), v.number(), v.array(v.string())];
const symptom = {
  kind: v.picklist(['listener', 'collection', 'timer', 'observer', 'detached', 'object']),
  name: text,
  where: text,
  perRepeat: number,
};
const leaks = v.array(
  v.object({
    ...symptom,
    origin: text,
    bytesPerRepeat: number,
    path: texts,
    handler: v.optional(text),
    callers: v.optional(texts),
    flows: v.optional(texts),
    symptoms: v.array(v.object(symptom)),
  }),
);
const reading = v.object({
  seconds: number,
  script: number,
  buffers: number,
  dom: number,
  wasm: number,
  objectUrls: number,
  canvases: v.optional(number),
});
const Report: v.GenericSchema<LeakReport> = v.object({
  version: v.literal(1),
  url: text,
  leaks,
  allowed: leaks,
  unusedPatterns: texts,
  pageErrors: v.array(v.object({ message: text, where: text, count: number })),
  wasJudged: v.boolean(),
  per: v.picklist(['repeat', 'second']),
  repeats: number,
  grownBytes: number,
  readings: v.pipe(v.array(reading), v.minLength(2)),
  functions: v.array(v.object({ name: text, source: text, bytes: number, isOneOff: v.boolean() })),
  excerpts: v.record(text, v.object({ firstLine: number, line: number, lines: texts })),
  status: number,
  reasons: texts,
});

export async function saveReport(folder: string, report: LeakReport): Promise<void> {
  await writeFile(join(folder, REPORT_NAME), `${JSON.stringify(report, null, 2)}\n`);
  await writeFile(join(folder, PAGE_NAME), reportAsHtml(report));
}

/** Test runners and profilers write a report.json too. */
export async function isReport(path: string): Promise<boolean> {
  const file = await stat(path).catch(() => undefined);
  if (!file?.isFile() || file.size > MOST_BYTES) return false;
  return keysAmong(await readFile(path).catch(() => new Uint8Array()), ['leaks', 'version']).size === 2;
}

/** The name of another program's file that saving a report in this folder would replace. */
export async function foreignReportIn(folder: string): Promise<string | undefined> {
  if (await isReport(join(folder, REPORT_NAME))) return undefined;
  return (await readdir(folder)).find((name) => name === REPORT_NAME || name === PAGE_NAME);
}

export async function readReport(path: string): Promise<LeakReport> {
  let saved: { version?: unknown } | null;
  try {
    saved = JSON.parse(decodeText(await readFile(path)));
  } catch (error) {
    throw new Error(`${path} cannot be read as a report of headroom record: ${messageOf(error)}`);
  }
  if (typeof saved?.version === 'number' && saved.version > 1)
    throw new Error(`${path} is a report of version ${saved.version}, which takes a newer Headroom.`);
  const { success, output, issues } = v.safeParse(Report, saved);
  if (success) return output;
  throw new Error(`${path} is no report of headroom record: ${v.getDotPath(issues[0]) ?? 'it'} is missing or wrong.`);
}
