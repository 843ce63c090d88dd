// A GET that goes through the user's proxy, which Node's own fetch does not.
import { HttpProxyAgent } from 'http-proxy-agent';
import { HttpsProxyAgent } from 'https-proxy-agent';
import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';

export interface RequestOptions {
  signal?: AbortSignal;
  /** The system's proxy for an address, as host:port or a URL. It is asked if the environment names none. */
  systemProxy?: (url: string) => Promise<string | undefined>;
}

const SILENCE_MS = 60_000;
const MOST_REDIRECTS = 5;

const variable = (name: string): string =>
  process.env[name] || process.env[name.toUpperCase()] || '';

/** no_proxy lists hosts and domains, each perhaps with a port, or is a star. */
function isExempt({ hostname, port, protocol }: URL): boolean {
  const hosts = [hostname, `${hostname}:${port || (protocol === 'https:' ? 443 : 80)}`];
  return variable('no_proxy')
    .toLowerCase()
    .split(/[\s,]+/)
    .map((entry) => entry.replace(/^\*?\./, ''))
    .some((entry) => entry === '*' || hosts.some((host) => `.${host}`.endsWith(`.${entry}`)));
}

async function proxyFor(url: URL, { systemProxy }: RequestOptions): Promise<URL | null> {
  if (isExempt(url)) return null;
  const named = variable(`${url.protocol.slice(0, -1)}_proxy`) || variable('all_proxy');
  const written = named || (await systemProxy?.(url.href));
  if (!written) return null;
  const proxy = new URL(written.includes('://') ? written : `http://${written}`);
  if (!/^https?:$/.test(proxy.protocol)) throw new Error('only an HTTP proxy can be used');
  return proxy;
}

async function request(url: URL, options: RequestOptions): Promise<IncomingMessage> {
  const proxy = await proxyFor(url, options);
  const isSecure = url.protocol === 'https:';
  // The agent opens its own socket to the proxy, which must end with the request.
  const giveUp = new AbortController();
  const { signal } = giveUp;
  const agent = proxy
    ? isSecure
      ? new HttpsProxyAgent(proxy, { signal })
      : new HttpProxyAgent(proxy, { signal })
    : false;
  return new Promise((resolve, reject) => {
    const fail = (cause: string): void => {
      // A proxy's address may hold a password, so only its host is shown.
      reject(new Error(proxy ? `${cause}, through the proxy ${proxy.host}` : cause));
      giveUp.abort();
    };
    const timer = setTimeout(() => fail('there was no answer'), SILENCE_MS).unref();
    options.signal?.addEventListener('abort', () => fail('it was stopped'));
    (isSecure ? https : http)
      .get(url, { agent, signal, timeout: SILENCE_MS }, (response) => {
        clearTimeout(timer);
        resolve(response);
      })
      .on('timeout', () => fail('there was no answer'))
      .on('error', (error: NodeJS.ErrnoException) => fail(error.message || String(error.code)));
  });
}

/** The body at an address, or null if the server has no such file. */
export async function get(
  address: string,
  options: RequestOptions,
): Promise<IncomingMessage | null> {
  let url = new URL(address);
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    const response = await request(url, options);
    const { statusCode = 0, statusMessage, headers } = response;
    if (statusCode === 200) return response;
    response.destroy();
    if (statusCode === 404) return null;
    if (!headers.location || statusCode >= 400) {
      throw new Error(`the answer was ${statusCode} ${statusMessage}`);
    }
    const next = new URL(headers.location, url);
    if (url.protocol === 'https:' && next.protocol !== 'https:') {
      throw new Error('it leads to an address that is not secure');
    }
    url = next;
  }
  throw new Error('it is redirected without end');
}
