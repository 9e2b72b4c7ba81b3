import { isOrigin, normalOrigin, originTest, wholePatterns } from '../../web/cors/origins.js';
import type { WebRequest } from '../../web/exchange/request.js';
import type { OriginSettings } from '../settings.js';

/** Browsers send their cookies with the handshake of any page, and leave this check to the server. */
export function originCheck(settings: OriginSettings): (request: WebRequest) => boolean {
  const tests = [
    ...(settings.allowedOrigins ?? []).filter(Boolean).map(exactTest),
    ...wholePatterns(settings.allowedOriginPatterns).map(patternTest),
  ];
  return (request) => {
    const written = request.getHeader('origin') ?? request.getHeader('sec-websocket-origin');
    // Only browsers send one, and any other client could send what it likes.
    if (written === undefined) return true;
    const origin = normalOrigin(written);
    // Some proxies give ws or wss as the protocol of a handshake.
    const own = normalOrigin(request.origin.replace(/^ws/, 'http'));
    return origin === own || tests.some((test) => test(origin));
  };
}

function exactTest(allowed: string): (origin: string) => boolean {
  if (isOrigin(allowed)) return (origin) => allowed === '*' || origin === normalOrigin(allowed);
  throw new RangeError(
    `'${allowed}' is no origin. Write one as https://example.com, and put wildcards in allowed-origin-patterns.`,
  );
}

function patternTest(pattern: string): (origin: string) => boolean {
  const test = originTest(pattern);
  if (test) return test;
  throw new RangeError(`'${pattern}' is no pattern of origins. Write one as https://*.example.com.`);
}
