import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, closeSync, mkdirSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { npmApp } from '../support/npm-apps.js';
import { startSite } from '../support/site.js';
import { until } from '../support/until.js';

function isListening(port) {
  const socket = connect(port, '127.0.0.1');
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

/** Serves apps on 127.0.0.1 from a temporary folder. Servers and data go when this process exits, at the latest. */
export class Servers {
  #folder = mkdtempSync(join(tmpdir(), 'headroom-apps-'));
  #children = [];
  #mocks = [];

  constructor() {
    // Dovecot drops root before it reads mail.
    chmodSync(this.#folder, 0o711);
    process.once('exit', () => this.stop());
  }

  async serve(app) {
    const folder = join(this.#folder, app.name);
    mkdirSync(folder);
    await app.seed?.(folder);
    await app.start(folder, this);
  }

  /** Starts a program and waits for it to listen. */
  async spawn(port, command, args, env = {}) {
    if (await isListening(port)) throw new Error(`Port ${port} is in use`);
    const logPath = join(this.#folder, `${port}.log`);
    const log = openSync(logPath, 'a');
    // A process group of its own lets its workers be stopped with it.
    const child = spawn(command, args, {
      detached: true,
      stdio: ['ignore', log, log],
      env: { ...process.env, ...env },
    });
    closeSync(log);
    await once(child, 'spawn');
    child.unref();
    this.#children.push(child);
    await until(() => {
      if (child.exitCode !== null) throw new Error(`${command} stopped:\n${readFileSync(logPath, 'utf8')}`);
      return isListening(port);
    });
  }

  /** Starts PHP's own web server. */
  php(origin, root, { env, ini } = {}) {
    const port = Number(new URL(origin).port);
    const sessions = join(this.#folder, `${port}-sessions`);
    mkdirSync(sessions);
    const settings = Object.entries({ 'session.save_path': sessions, 'opcache.validate_timestamps': 0, ...ini });
    const args = [...settings.flatMap(([key, value]) => ['-d', `${key}=${value}`]), '-S', `127.0.0.1:${port}`];
    return this.spawn(port, 'php', [...args, '-t', root], { PHP_CLI_SERVER_WORKERS: '4', ...env });
  }

  /** Starts a mock server in this process. */
  async listen(port, onConnection) {
    const server = createServer(onConnection).listen(port, '127.0.0.1');
    this.#mocks.push(server);
    await once(server, 'listening');
  }

  /** Serves pages that are built from npm packages. Each is `[source, HTML]`, by its path. */
  async bundles(origin, pages) {
    const site = await startSite(Number(new URL(origin).port));
    this.#mocks.push(site);
    for (const [path, [source, html]] of Object.entries(pages)) site.page(npmApp(site, source, html), { path });
  }

  stop() {
    for (const server of this.#mocks.splice(0)) server.close();
    for (const { pid } of this.#children.splice(0)) {
      try {
        // The data is thrown away, so nothing needs an orderly shutdown.
        process.kill(-pid, 'SIGKILL');
      } catch (error) {
        if (error.code !== 'ESRCH') throw error;
      }
    }
    rmSync(this.#folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
