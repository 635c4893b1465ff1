import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import type { TLSSocket } from 'node:tls';
import { libraries } from '../libraries/on-demand';
import { trustNobody, type Trust } from './trust-proxy';

type ProxiedRequest = IncomingMessage & { readonly app: { readonly settings: Readonly<Record<string, unknown>> } };

/** The addresses from the socket's peer outward, up to and with the first that is not trusted. */
export function addressChain(req: ProxiedRequest): string[] {
  const trust = trustOf(req);
  if (trust === trustNobody) return [req.socket.remoteAddress!];
  return libraries.proxyAddr().all(req, trust);
}

export function protocolOf(req: ProxiedRequest): string {
  return forwardedValue(req, 'x-forwarded-proto') ?? ((req.socket as TLSSocket).encrypted ? 'https' : 'http');
}

export function hostOf(req: ProxiedRequest): string | undefined {
  return (forwardedValue(req, 'x-forwarded-host') ?? req.headers.host) || undefined;
}

export function withoutPort(host: string): string {
  // The colons of an IPv6 address are inside its brackets.
  const colon = host.indexOf(':', host.startsWith('[') ? host.indexOf(']') + 1 : 0);
  return colon < 0 ? host : host.slice(0, colon);
}

export function subdomainsOf({ hostname, app }: ProxiedRequest & { readonly hostname: string | undefined }): string[] {
  if (!hostname) return [];
  const labels = isIP(hostname) ? [hostname] : hostname.split('.').reverse();
  return labels.slice(app.settings['subdomain offset'] as number);
}

/** Each proxy may add a value. The first is from the one that the client spoke to. */
function forwardedValue(req: ProxiedRequest, name: string): string | undefined {
  const header = req.headers[name];
  if (!header || !trustOf(req)(req.socket.remoteAddress!, 0)) return undefined;
  return String(header).split(',', 1)[0]!.trim();
}

function trustOf(req: ProxiedRequest): Trust {
  return req.app.settings['trust proxy fn'] as Trust;
}
