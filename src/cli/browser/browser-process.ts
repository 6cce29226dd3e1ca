// Puppeteer's own launcher would drop the exit code and the browser's last output, which alone explain a failure.
import { type ChildProcess, execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Readable, Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ConnectionTransport } from 'puppeteer-core';
import { within } from '../deadline';
import { messageOf } from '../terminal';
import { sandboxFlags } from './find-browser';
import { pipeTransport } from './pipe-transport';

const KEPT_CHARACTERS = 4000;
const LAST_OUTPUT_MS = 500;
const ANSWER_SECONDS = 30;
const CLOSING_SECONDS = 3;
const FORBIDDEN = /remote debugging is disallowed/i;
const BY_HAND = 'Its policies are listed at chrome://policy. Set CHROME_PATH to use another browser.';
/** No other call has this id, and Puppeteer passes over an answer that it did not ask for. */
const CLOSE = JSON.stringify({ id: 2 ** 31 - 1, method: 'Browser.close' });

export interface Ending {
  code: number | null;
  how: string;
  output: string;
}

export const quotedOutput = ({ output }: Ending) => output && `\nIt said:\n${output}`;

export class BrowserUnreachable extends Error {}

/** On Windows, Chrome under an administrator and Edge in compatibility mode would start again, without the pipe. */
export const pipeFlags = (platform: NodeJS.Platform) => [
  '--remote-debugging-pipe',
  ...(platform === 'win32' ? ['--do-not-de-elevate', '--edge-skip-compat-layer-relaunch'] : []),
];

/** The browser takes SIGINT as Quit. Node's `kill` is abrupt on Windows, where `taskkill` asks the program's windows to close. */
export function askToQuit(pid: number): void {
  try {
    if (process.platform === 'win32') execFile('taskkill', ['/pid', String(pid)], () => undefined);
    else process.kill(pid, 'SIGINT');
  } catch {
    // It has gone already.
  }
}

/** A running browser. With `hasPipe`, it can be driven through `transport`. */
export class BrowserProcess {
  /** Rejects if the program could not be run, or never answers, as under a policy that forbids remote debugging. */
  readonly ended: Promise<Ending>;
  /** Nothing writes to its output any more. A browser that restarts itself still does, except on Windows. */
  readonly silent: Promise<unknown>;
  readonly #child: ChildProcess;
  readonly #transport: ConnectionTransport | undefined;
  #output = '';

  constructor(program: string, flags: string[], { hasPipe }: { hasPipe: boolean }) {
    // In a process group of its own, the browser is not hit by Ctrl+C, and can be asked to close in good order.
    const child = spawn(program, [...flags, ...sandboxFlags, ...(hasPipe ? pipeFlags(process.platform) : [])], {
      detached: true,
      stdio: ['ignore', 'pipe', 'pipe', ...(hasPipe ? (['pipe', 'pipe'] as const) : [])],
    });
    this.#child = child;
    for (const stream of [child.stdout, child.stderr]) {
      stream?.setEncoding('utf8').on('data', (text) => {
        this.#output = (this.#output + text).slice(-KEPT_CHARACTERS);
      });
    }
    const [commands, replies] = [child.stdio[3] as Writable, child.stdio[4] as Readable];
    this.#transport = hasPipe ? pipeTransport(commands, replies) : undefined;
    this.silent = new Promise((resolve) => child.on('close', resolve));
    this.ended = Promise.race([this.#exit(), ...(hasPipe ? [this.#noAnswerOn(replies)] : [])]);
  }

  get transport(): ConnectionTransport {
    if (!this.#transport) throw new Error('The browser was started without a pipe.');
    return this.#transport;
  }

  /** Asks it to close, so that it does not come back as after a crash. Says whether it has, within this long. */
  async close(seconds: number): Promise<boolean> {
    if (this.#transport) {
      this.#transport.send(CLOSE);
      if (await this.#endsWithin(CLOSING_SECONDS)) return true;
    }
    const { pid, exitCode, signalCode } = this.#child;
    if (pid && exitCode === null && signalCode === null) askToQuit(pid);
    return this.#endsWithin(seconds);
  }

  kill(): void {
    this.#child.kill('SIGKILL');
  }

  #endsWithin(seconds: number): Promise<boolean> {
    const isOver = this.ended.catch(() => undefined).then(() => true);
    return within(seconds, 'Closing', isOver).catch(() => false);
  }

  async #exit(): Promise<Ending> {
    const [code, signal] = await once(this.#child, 'exit').catch((error) => {
      throw new Error(`The browser could not be started: ${messageOf(error)}`);
    });
    // Its helper processes may hold the streams open.
    await Promise.race([this.silent, sleep(LAST_OUTPUT_MS)]);
    return { code, how: signal ?? `exit code ${code}`, output: this.#output.trim() };
  }

  #noAnswerOn(replies: Readable): Promise<never> {
    return new Promise((_, reject) => {
      const giveUp = (reason: string) => {
        reject(new BrowserUnreachable(`${reason} ${BY_HAND}`));
        this.#child.kill();
      };
      const silence = `The browser did not answer within ${ANSWER_SECONDS} s. A policy may forbid remote debugging.`;
      const deadline = setTimeout(() => giveUp(silence), ANSWER_SECONDS * 1000).unref();
      replies.once('data', () => clearTimeout(deadline));
      this.#child.stderr?.on('data', () => {
        if (FORBIDDEN.test(this.#output)) giveUp('A policy of this browser forbids remote debugging.');
      });
    });
  }
}
