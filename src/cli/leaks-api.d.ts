// The types of `headroom/leaks`. They also describe `headroom record --json` and report.json.

/** Something that keeps growing. */
export interface Symptom {
  kind: 'listener' | 'collection' | 'timer' | 'observer' | 'detached' | 'object';
  /** The event and its target, the property, or the class. */
  name: string;
  /** `file:line` of the handler, or of the code that adds to it, with a column in minified code. Empty if unknown. */
  where: string;
  perRepeat: number;
}

/** One mistake, named after the chief thing that it makes grow. */
export interface Leak extends Symptom {
  /** `file:line` of the nearest call in your own code that led to it. Empty if unknown. */
  origin: string;
  /** What it keeps alive, with its symptoms. */
  bytesPerRepeat: number;
  /** What holds it, from a root. */
  path: string[];
  /** The other things that grow for the same reason. */
  symptoms: Symptom[];
  /** The function that the browser will call. */
  handler?: string;
  /** The places of the calls that led to `where`, innermost first. */
  callers?: string[];
  /** Of a script with several flows, those in which it was seen to grow. */
  flows?: string[];
}

/** Something that the page threw and did not catch. */
export interface PageError {
  message: string;
  where: string;
  count: number;
}

/** The bytes in use at one moment. */
export interface Reading {
  seconds: number;
  script: number;
  buffers: number;
  dom: number;
  wasm: number;
  objectUrls: number;
  canvases?: number;
}

export interface LeakReport {
  version: 1;
  /** Without a password or a query, as is every address in the report. */
  url: string;
  /** The one that keeps the most alive comes first. */
  leaks: Leak[];
  /** Leaks that a pattern of `allow` matched. */
  allowed: Leak[];
  /** The patterns of `allow` that matched none. */
  unusedPatterns: string[];
  pageErrors: PageError[];
  /** False if the run did not allow a judgement, so that an empty `leaks` says nothing. */
  wasJudged: boolean;
  /** What `perRepeat` and `bytesPerRepeat` count in. */
  per: 'repeat' | 'second';
  repeats: number;
  /** From the first reading to the last, without compiled code. */
  grownBytes: number;
  readings: Reading[];
  /** The functions whose allocations grew. */
  functions: { name: string; source: string; bytes: number; isOneOff: boolean }[];
  /** The lines around each `origin` and `where`. */
  excerpts: Record<string, { firstLine: number; line: number; lines: string[] }>;
  /** The exit status of the command. From `findLeaks`, it is 2 if there are leaks, and else 0. */
  status: number;
  /** Why it has that status, in sentences. */
  reasons: string[];
}

export interface FindLeaksOptions {
  /** How often to run the iteration, after once to warm up. The default is 10, and the least is 2. */
  repeat?: number;
  /** A leak whose name, place or path matches one of these moves to `allowed`. A string is read as a regular expression. */
  allow?: string | RegExp | readonly (string | RegExp)[];
  /** A folder for report.html, report.json, the snapshots and the profiles. Without it, nothing is kept. */
  out?: string;
  /** Source maps that the page's scripts do not name, or folders that hold them. */
  symbols?: string | readonly string[];
}

/** A page of Playwright's or of Puppeteer's, in Chromium. */
export type DrivenPage = { context(): unknown } | { createCDPSession(): Promise<unknown> };

/**
 * Runs `iteration` again and again, and gives what keeps growing. Each run should end where it began. `String(report)`
 * is the text that the command prints. It throws if the iteration does, or if the page loads a new document.
 */
export function findLeaks<Page extends DrivenPage>(
  page: Page,
  iteration: (page: Page) => unknown,
  options?: FindLeaksOptions,
): Promise<LeakReport>;
