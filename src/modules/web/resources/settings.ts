import { CacheControl } from '../http/cache-control.js';

/** An `<mvc:resources>`. Times are in seconds. */
export interface ResourceSettings {
  readonly mapping: string;
  /** Absolute paths of folders. */
  readonly location: readonly string[];
  readonly cachePeriod?: number;
  readonly versioned?: boolean;
  readonly precompressed?: boolean;
  readonly cacheControl?: CacheControlSettings;
}

export interface CacheControlSettings {
  readonly maxAge?: number;
  readonly sMaxage?: number;
  readonly staleWhileRevalidate?: number;
  readonly staleIfError?: number;
  readonly noCache?: boolean;
  readonly noStore?: boolean;
  readonly mustRevalidate?: boolean;
  readonly proxyRevalidate?: boolean;
  readonly noTransform?: boolean;
  readonly cachePublic?: boolean;
  readonly cachePrivate?: boolean;
  readonly immutable?: boolean;
}

const FLAGS = [
  'mustRevalidate',
  'proxyRevalidate',
  'noTransform',
  'cachePublic',
  'cachePrivate',
  'immutable',
] as const;
const YEAR = 365 * 24 * 60 * 60;

/** The Cache-Control header for a file under its own name, if the settings give one. */
export function cacheControlOf({ mapping, cachePeriod, cacheControl }: ResourceSettings): string | undefined {
  const refuse = (both: string): never => {
    throw new Error(`The resources '${mapping}' have both ${both}. Remove one of them.`);
  };
  if (!cacheControl) return cachePeriod === undefined ? undefined : String(forPeriod(cachePeriod));
  const { maxAge, sMaxage, staleWhileRevalidate, staleIfError, noCache, noStore } = cacheControl;
  if (cachePeriod !== undefined) refuse('cache-period and cache-control');
  if (cacheControl.cachePublic && cacheControl.cachePrivate) refuse('cache-public and cache-private');
  if ((noCache || noStore) && maxAge) refuse(`max-age and ${noStore ? 'no-store' : 'no-cache'}`);

  let header = maxAge === undefined ? CacheControl.empty() : CacheControl.maxAge(maxAge);
  if (noCache) header = CacheControl.noCache();
  if (noStore) header = CacheControl.noStore();
  for (const flag of FLAGS) if (cacheControl[flag]) header = header[flag]();
  if (sMaxage !== undefined) header = header.sMaxAge(sMaxage);
  if (staleWhileRevalidate !== undefined) header = header.staleWhileRevalidate(staleWhileRevalidate);
  if (staleIfError !== undefined) header = header.staleIfError(staleIfError);
  return String(header) || undefined;
}

/** For a file under a name with its hash. It is not `public`, which would let shared caches keep what needs a login. */
export function versionedCacheControl({ cacheControl }: ResourceSettings): string {
  const header = CacheControl.maxAge(YEAR).immutable();
  return String(cacheControl?.cachePrivate ? header.cachePrivate() : header);
}

function forPeriod(seconds: number): CacheControl {
  return seconds === 0 ? CacheControl.noStore() : CacheControl.maxAge(seconds);
}
