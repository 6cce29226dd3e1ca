import { createServer } from 'node:http';

/** A loopback server. Each page gets its own *.localhost site, and so its own process, unless one is named. */
export async function startSite() {
  const routes = new Map();
  const server = createServer((request, response) => {
    const route = routes.get(new URL(request.url, 'http://localhost').pathname);
    if (route === undefined) return response.writeHead(404).end();
    response.setHeader('content-type', 'text/html; charset=utf-8');
    return typeof route === 'function' ? route(request, response) : response.end(`<!doctype html>${route}`);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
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
      server.closeAllConnections();
      server.close();
    },
  };
}

/** A request handler that never answers. */
export const hang = () => {};
