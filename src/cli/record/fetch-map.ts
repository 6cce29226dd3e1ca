import { readFile } from 'node:fs/promises';
import { LIMITS } from '../../profile/profile';
import { messageOf } from '../terminal';
import { HELPER_PAGE, type Target } from './targets';

const isWorker = ({ type }: Target) => type.endsWith('worker');

/** A dedicated worker cannot be asked to fetch, but its frame can. */
const fetcherFor = (target: Target): Target =>
  target.type === 'worker' && target.owner ? fetcherFor(target.owner) : target;

async function request(url: string, target: Target) {
  const { resource } = await target.session.send('Network.loadNetworkResource', {
    url,
    // A frame's id is its target's.
    frameId: isWorker(target) ? undefined : target.id,
    options: { disableCache: false, includeCredentials: true },
  });
  return resource;
}

/** The browser reports a script's `SourceMap` header in a page, but not in a worker, so there it is asked for again. */
export async function mapNamedByHeader(scriptUrl: string, target: Target): Promise<string | undefined> {
  if (!isWorker(target) || !/^https?:/.test(scriptUrl)) return undefined;
  const fetcher = fetcherFor(target);
  const { headers = {}, stream } = await request(scriptUrl, fetcher);
  if (stream) await fetcher.session.send('IO.close', { handle: stream });
  return Object.entries(headers).find(([name]) => /^(x-)?sourcemap$/i.test(name))?.[1];
}

async function throughBrowser(url: string, target: Target): Promise<string> {
  const { session } = target;
  const resource = await request(url, target);
  const { stream: handle, httpStatusCode, netErrorName } = resource;
  if (!resource.success || !handle) throw new Error(httpStatusCode ? `status ${httpStatusCode}` : netErrorName);
  const chunks: Buffer[] = [];
  try {
    for (let size = 0; size <= LIMITS.bytes; ) {
      const { data, base64Encoded, eof } = await session.send('IO.read', { handle });
      const chunk = Buffer.from(data, base64Encoded ? 'base64' : 'utf8');
      chunks.push(chunk);
      size += chunk.length;
      if (eof) return new TextDecoder().decode(Buffer.concat(chunks));
    }
    throw new Error('it is too large');
  } finally {
    await session.send('IO.close', { handle });
  }
}

/** A page's content security policy binds the requests that are made for it. A blank page has none. */
async function outsidePage(url: string, { session }: Target): Promise<string> {
  const connection = session.connection?.();
  if (!connection) throw new Error("the page's content security policy forbids fetching it");
  const { targetId } = await connection.send('Target.createTarget', { url: HELPER_PAGE, background: true });
  try {
    const { targetInfo } = await connection.send('Target.getTargetInfo', { targetId });
    const helper = await connection.createSession(targetInfo);
    return await throughBrowser(url, {
      id: targetId,
      type: 'page',
      session: helper,
      owner: undefined,
      contexts: new Set(),
    });
  } finally {
    await connection.send('Target.closeTarget', { targetId });
  }
}

/** Only the browser goes to the network, so its flags and cookies apply. Only a local page may name a local file. */
export async function fetchMap(url: URL, target: Target): Promise<string> {
  if (url.protocol === 'data:') return (await fetch(url)).text();
  if (url.protocol !== 'file:')
    return throughBrowser(url.href, fetcherFor(target)).catch((error) =>
      /CSP/.test(messageOf(error)) ? outsidePage(url.href, target) : Promise.reject(error),
    );
  const { targetInfo } = await target.session.send('Target.getTargetInfo');
  if (!targetInfo.url.startsWith('file:')) throw new Error('it is a local file, and the page is not');
  return readFile(url, 'utf8');
}
