import { createHash } from 'node:crypto';
import { createServer } from 'node:http';

/** A loopback server. Each page gets its own *.localhost site, and so its own process, unless one is named. */
export async function startSite(wantedPort = 0) {
  const routes = new Map([
    ['/ok', (request, response) => request.resume().on('end', () => response.end('ok'))],
    ['/fail', (_, response) => response.writeHead(503).end()],
    ['/hang', hang],
    ['/stream', (_, response) => response.write('x'.repeat(2000))],
  ]);
  const sockets = [];
  const server = createServer((request, response) => {
    const route = routes.get(new URL(request.url, 'http://localhost').pathname);
    if (route === undefined) return response.writeHead(404).end();
    response.setHeader('content-type', 'text/html; charset=utf-8');
    return typeof route === 'function' ? route(request, response) : response.end(`<!doctype html>${route}`);
  });
  // Any path accepts a WebSocket, and ignores what is sent on it.
  server.on('upgrade', ({ headers }, socket) => {
    const accept = createHash('sha1').update(`${headers['sec-websocket-key']}258EAFA5-E914-47DA-95CA-C5AB0DC85B11`);
    sockets.push(socket.on('error', () => socket.destroy()));
    socket.write(
      `HTTP/1.1 101 OK\r\nUpgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Accept: ${accept.digest('base64')}\r\n\r\n`,
    );
  });
  await new Promise((resolve) => server.listen(wantedPort, '127.0.0.1', resolve));
  const { port } = server.address();
  let pages = 0;

  return {
    port,
    /** Serves HTML or a request handler, and returns its address. */
    page(content = '<title>Page</title><p>Some text', { host, path } = {}) {
      pages++;
      routes.set(path ?? `/p${pages}`, content);
      return `http://${host ?? `s${pages}`}.localhost:${port}${path ?? `/p${pages}`}`;
    },
    file(path, type, body) {
      routes.set(path, (_, response) => response.setHeader('content-type', type).end(body));
      return path;
    },
    close() {
      for (const socket of sockets) socket.destroy();
      server.closeAllConnections();
      server.close();
    },
  };
}

/** A request handler that never answers. */
export const hang = () => {};
