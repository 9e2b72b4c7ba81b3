import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readPropertyFile } from '../../environment/property-files/read-property-file.js';
import { BoundedCache } from './bounded-cache.js';
import { HierarchicalMessageSource, type MessagePattern } from './hierarchical-message-source.js';
import { bundleSuffixes, parseLocale, systemLocale } from './locales.js';

/** The part of a resource loader that finding bundles needs. */
export interface BundleLoader {
  getResource(location: string): { exists(): boolean; getFile(): string };
}

type Bundle = ReadonlyMap<string, MessagePattern>;

interface Lookup {
  /** Undefined if there is no such file. */
  readonly bundle: Bundle | undefined;
  readonly time: number;
}

const MAX_CACHED_LOOKUPS = 4096;
const PREFIX = /^(?:classpath|file):/;

/** Outside a container, every location is relative to the working directory. */
const WORKING_DIRECTORY: BundleLoader = {
  getResource(location) {
    const path = location.replace(/^classpath:\/*|^file:/, '');
    const file = location.startsWith('file://') ? fileURLToPath(location) : resolve(path);
    return { exists: () => existsSync(file), getFile: () => file };
  },
};

/**
 * Messages from `.properties` files: for `de-CH`, from `messages_de_CH`, `messages_de` and then `messages`.
 *
 * ```xml
 * <bean id="messageSource" class="org.springframework.context.support.ResourceBundleMessageSource">
 *   <property name="basenames" value="messages, errors"/>
 * </bean>
 * ```
 */
export class ResourceBundleMessageSource extends HierarchicalMessageSource {
  /** Names of bundles, without locale or extension. The first that has a code wins. */
  basenames: string[] = [];
  defaultEncoding: string | undefined = undefined;
  /** Stands in for a locale that has no bundle. */
  defaultLocale: string | undefined = undefined;
  /** Whether the system's locale stands in when there is no `defaultLocale`. */
  fallbackToSystemLocale: boolean = true;
  /** How long a file is trusted before it is read again. Negative means for ever. */
  cacheSeconds: number = -1;

  readonly #lookups = new BoundedCache<Lookup>(MAX_CACHED_LOOKUPS);
  #loader = WORKING_DIRECTORY;

  setBasename(basename: string): void {
    this.basenames = [basename];
  }

  setCacheMillis(millis: number): void {
    this.cacheSeconds = millis / 1000;
  }

  setResourceLoader(loader: BundleLoader): void {
    this.#loader = loader;
    this.clearCache();
  }

  /** Has every file read again when it is next needed. */
  clearCache(): void {
    this.#lookups.clear();
  }

  protected override findPattern(code: string, locale: Intl.Locale): MessagePattern | undefined {
    for (const basename of this.basenames) {
      const own = this.#bundlesOf(basename, locale);
      const standIn = this.needsStandIn(own, code) ? this.#standInLocale() : undefined;
      const localised = standIn ? this.#bundlesOf(basename, standIn) : own;
      const bundle = localised.find((candidate) => candidate.has(code)) ?? this.#bundle(basename, '');
      if (bundle?.has(code)) return bundle.get(code);
    }
    return undefined;
  }

  /** Whether the default locale is tried instead of the bundles of the locale that was asked for. */
  protected needsStandIn(bundles: readonly Bundle[], _code: string): boolean {
    return bundles.length === 0;
  }

  protected override implicitLocale(): Intl.Locale {
    return this.#standInLocale() ?? new Intl.Locale('und');
  }

  #standInLocale(): Intl.Locale | undefined {
    return parseLocale(this.defaultLocale) ?? (this.fallbackToSystemLocale ? systemLocale() : undefined);
  }

  #bundlesOf(basename: string, locale: Intl.Locale): Bundle[] {
    return bundleSuffixes(locale).flatMap((suffix) => this.#bundle(basename, suffix) ?? []);
  }

  #bundle(basename: string, suffix: string): Bundle | undefined {
    const read = (): Lookup => ({ bundle: this.#read(basename.trim(), suffix), time: Date.now() });
    const isFresh = ({ time }: Lookup): boolean =>
      this.cacheSeconds < 0 || Date.now() - time < this.cacheSeconds * 1000;
    return this.#lookups.get(basename + suffix, read, isFresh).bundle;
  }

  #read(basename: string, suffix: string): Bundle | undefined {
    for (const location of locationsOf(basename)) {
      const resource = this.#loader.getResource(`${location}${suffix}.properties`);
      if (resource.exists()) return readPropertyFile(resource.getFile(), { encoding: this.defaultEncoding });
    }
    return undefined;
  }
}

/** Differs in one rule: a message that a locale's bundles lack is looked for in the default locale's too. */
export class ReloadableResourceBundleMessageSource extends ResourceBundleMessageSource {
  protected override needsStandIn(bundles: readonly Bundle[], code: string): boolean {
    return !bundles.some((bundle) => bundle.has(code));
  }
}

/** `i18n.messages` is Java's way to write `i18n/messages`, but may also be the name of a file. */
function locationsOf(basename: string): string[] {
  if (PREFIX.test(basename) || /^(?:\.{0,2}[/\\]|[a-z]:)/i.test(basename)) return [basename];
  const paths = new Set([basename.replaceAll('.', '/'), basename]);
  return ['classpath:', ''].flatMap((prefix) => [...paths].map((path) => prefix + path));
}
