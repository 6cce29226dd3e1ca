import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Connection, PipeTransport } from 'puppeteer-core';

const KEPT_CHARACTERS = 4000;
const LAST_WORDS_MS = 500;
const ANSWER_SECONDS = 30;
const FORBIDDEN = /remote debugging is disallowed/i;
const BY_HAND = 'Its policies are listed at chrome://policy. Set CHROME_PATH to use another browser.';

/** A browser that hands over to one with the same profile exits as if all were well. A headless one fails to lock it. */
const seemsAlreadyOpen = (code, output) => code === 0 || /SingletonLock: File exists/.test(output);

export class BrowserStopped extends Error {
  constructor({ code, how, output }) {
    const guess = seemsAlreadyOpen(code, output) ? ' Is this profile already open?' : '';
    super(`The browser stopped before Headroom loaded (${how}).${guess}${output && `\nIt said:\n${output}`}`);
  }
}

export class BrowserUnreachable extends Error {}

/**
 * Starts a browser for Puppeteer to talk to. Puppeteer's own launcher would drop the exit code and the browser's last
 * words, which are all that explains a failure. `ended` gives them. It rejects if the program could not be run, or
 * never answers, as under a policy that forbids remote debugging.
 */
export function startBrowser(program, flags, { detached = false } = {}) {
  const child = spawn(program, flags, { detached, stdio: ['ignore', 'pipe', 'pipe', 'pipe', 'pipe'] });
  const [, stdout, stderr, commands, replies] = child.stdio;

  let output = '';
  for (const stream of [stdout, stderr]) {
    stream.setEncoding('utf8').on('data', (text) => {
      output = (output + text).slice(-KEPT_CHARACTERS);
    });
  }
  // A broken pipe means that the browser is stopping, and its exit says more.
  for (const pipe of [commands, replies]) pipe.on('error', () => undefined);

  const closed = new Promise((resolve) => child.on('close', resolve));
  const exited = once(child, 'exit').then(
    async ([code, signal]) => {
      // Its helper processes may hold the streams open.
      await Promise.race([closed, sleep(LAST_WORDS_MS)]);
      for (const stream of child.stdio) stream?.destroy();
      return { code, how: signal ?? `exit code ${code}`, output: output.trim() };
    },
    (error) => {
      throw new Error(`The browser could not be started: ${error.message}`);
    },
  );
  const unreachable = new Promise((_, reject) => {
    function giveUp(reason) {
      reject(new BrowserUnreachable(`${reason} ${BY_HAND}`));
      child.kill();
    }
    const silence = `The browser did not answer within ${ANSWER_SECONDS} s. A policy may forbid remote debugging.`;
    const deadline = setTimeout(() => giveUp(silence), ANSWER_SECONDS * 1000).unref();
    replies.once('data', () => clearTimeout(deadline));
    stderr.on('data', () => FORBIDDEN.test(output) && giveUp('A policy of this browser forbids remote debugging.'));
  });
  const ended = Promise.race([exited, unreachable]);
  return { transport: new PipeTransport(commands, replies), ended, stop: (signal) => child.kill(signal) };
}

/**
 * Calls DevTools without attaching to anything, as Puppeteer's `Browser` would: that keeps Headroom's worker awake,
 * and sites can notice it. `send` rejects with the browser's own words once it has stopped.
 */
export function remoteControl({ transport, ended, stop }) {
  const connection = new Connection('', transport);
  const failure = ended.then(
    (ending) => new BrowserStopped(ending),
    (error) => error,
  );

  async function send(method, params, sessionId) {
    const reply = (sessionId ? connection.session(sessionId) : connection).send(method, params).catch((error) =>
      // Only an error that the browser itself sent has an original message.
      error.originalMessage
        ? new Error(`The browser refused ${method}: ${error.originalMessage}`)
        : connection._closed
          ? failure
          : error,
    );
    const result = await Promise.race([reply, failure]);
    if (result instanceof Error) throw result;
    return result;
  }
  return { send, stop: () => stop() };
}
