import { spawn } from 'node:child_process';
import { once } from 'node:events';

/** Starts a program that holds real memory. It exits by itself after `seconds`, should the benchmark die. */
export async function takeMemory(megabytes, seconds) {
  const code = `held = Array.from({ length: ${Math.round(megabytes)} }, () => Buffer.alloc(2 ** 20, 1));
    console.log();
    setTimeout(() => {}, ${seconds * 1000})`;
  const ballast = spawn(process.execPath, ['-e', code]);
  await once(ballast.stdout, 'data');
  return ballast;
}
