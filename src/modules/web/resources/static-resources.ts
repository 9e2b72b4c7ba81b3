import { loadPeer } from '../../../resources/peers.js';
import { ResponseStatusError } from '../errors.js';
import type { WebRequest } from '../exchange/request.js';
import { PathPattern } from '../http/path-pattern.js';
import { PatternIndex } from '../http/pattern-index.js';
import { segmentsOf } from '../http/segments.js';
import { Folder, type FoundFile } from './folder.js';
import { type Send, acceptedCodings, sendFile } from './send-file.js';
import { type ResourceSettings, cacheControlOf, versionedCacheControl } from './settings.js';
import { Versions, splitVersion, withVersion } from './versions.js';

export type { ResourceSettings };

interface Mapping {
  readonly settings: ResourceSettings;
  readonly cacheControl: string | undefined;
  folders: readonly Folder[];
}

interface Resource {
  readonly folder: Folder;
  readonly names: readonly string[];
  readonly file: FoundFile;
  readonly cacheControl: string | undefined;
}

const INDEX = 'index.html';
const ALLOW = 'GET, HEAD, OPTIONS';

/** Serves the files of all `<mvc:resources>`. */
export class StaticResources {
  readonly #mappings: readonly Mapping[];
  readonly #index = new PatternIndex<Mapping>();
  readonly #versions = new Versions();
  #library: Send | undefined;

  constructor(all: readonly ResourceSettings[]) {
    this.#mappings = all.map((settings) => {
      if (settings.location.length === 0)
        throw new Error(`The resources '${settings.mapping}' have no location. Name a folder.`);
      const mapping = { settings, cacheControl: cacheControlOf(settings), folders: [] };
      this.#index.add(new PathPattern(settings.mapping, { midWildcards: true }), mapping);
      return mapping;
    });
  }

  async open(): Promise<void> {
    for (const each of this.#mappings) {
      const { location, mapping } = each.settings;
      each.folders = await Promise.all(location.map((folder) => Folder.open(folder, mapping)));
      this.#library ??= await loadPeer<Send>('@fastify/send', '<mvc:resources>');
    }
  }

  /** False if there is no such file. */
  async serve(request: WebRequest, segments: readonly string[]): Promise<boolean> {
    for (const { mapping, names } of this.#candidates(segments)) {
      const resource = (await find(mapping, names)) ?? (await this.#findVersioned(mapping, names));
      if (!resource && !(await find(mapping, [...names, INDEX]))) continue;
      if (request.method === 'OPTIONS') request.response.setHeader('allow', ALLOW).send(200);
      else if (request.method !== 'GET' && request.method !== 'HEAD')
        throw new ResponseStatusError(405, 'A file can only be read.', { headers: { allow: ALLOW } });
      else if (resource) await this.#send(request, resource, mapping.settings);
      else redirectToFolder(request, segments);
      return true;
    }
    return false;
  }

  /** With `versioned`, the path with the hash of its file. Any other path, and any URL, stays as it is. */
  pathFor(path: string): string {
    const [plain = ''] = path.split(/[?#]/, 1);
    const segments = plain.endsWith('/') ? undefined : segmentsIfValid(plain);
    const candidates = segments ? this.#candidates(segments) : [];
    if (!candidates.some(({ mapping }) => mapping.settings.versioned)) return path;
    for (const { mapping, names } of candidates) {
      const [file] = mapping.folders.flatMap((folder) => folder.findSync(names) ?? []);
      if (!file) continue;
      if (!mapping.settings.versioned) break;
      const versioned = withVersion(plain, this.#versions.ofSync(file));
      // A mapping such as /favicon.ico does not cover the name with a hash.
      const isServed = this.#candidates(segmentsOf(versioned)).some((each) => each.mapping === mapping);
      return isServed ? versioned + path.slice(plain.length) : path;
    }
    return path;
  }

  /** The mappings that match, each with the path of the file inside its folders. */
  #candidates(segments: readonly string[]): { mapping: Mapping; names: readonly string[] }[] {
    return this.#index.find(segments).map(({ pattern, value: mapping }) => {
      const rest = pattern.rest(segments);
      const names = rest.length > 0 || pattern.isOpen ? rest : segments;
      return { mapping, names: names.at(-1) === '' ? names.with(-1, INDEX) : names };
    });
  }

  /** A hash that is not that of today's content finds nothing, or caches would keep the wrong content for good. */
  async #findVersioned(mapping: Mapping, names: readonly string[]): Promise<Resource | undefined> {
    const asked = mapping.settings.versioned ? splitVersion(names.at(-1) ?? '') : undefined;
    const resource = asked && (await find(mapping, names.with(-1, asked.name)));
    if (!resource || (await this.#versions.of(resource.file)) !== asked.version) return undefined;
    return { ...resource, cacheControl: versionedCacheControl(mapping.settings) };
  }

  async #send(request: WebRequest, resource: Resource, { precompressed }: ResourceSettings): Promise<void> {
    const { response } = request;
    if (precompressed) response.vary('Accept-Encoding');
    const compressed = precompressed ? await findCompressed(resource, request) : undefined;
    await sendFile(this.#library!, request, {
      path: resource.file.path,
      name: resource.names.at(-1)!,
      ...compressed,
    });
    // With no header at all, browsers guess how long a file stays the same.
    response.setHeader(
      'cache-control',
      resource.cacheControl ?? response.getHeader('cache-control') ?? 'no-cache',
    );
  }
}

async function find(
  { folders, cacheControl }: Mapping,
  names: readonly string[],
): Promise<Resource | undefined> {
  for (const folder of folders) {
    const file = await folder.find(names);
    if (file) return { folder, names, file, cacheControl };
  }
  return undefined;
}

async function findCompressed(
  { folder, names }: Resource,
  request: WebRequest,
): Promise<{ path: string; coding: string } | undefined> {
  for (const { coding, suffix } of acceptedCodings(request.getHeader('accept-encoding'))) {
    const file = await folder.find(names.with(-1, names.at(-1) + suffix));
    if (file) return { path: file.path, coding };
  }
  return undefined;
}

/** The relative links of an index page need the final slash. */
function redirectToFolder({ response, queryString }: WebRequest, segments: readonly string[]): void {
  response.redirect(
    `/${segments.map(encodeURIComponent).join('/')}/${queryString && `?${queryString}`}`,
    301,
  );
}

function segmentsIfValid(path: string): string[] | undefined {
  try {
    return segmentsOf(path);
  } catch {
    return undefined;
  }
}
