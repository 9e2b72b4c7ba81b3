import { BoundedCache } from './bounded-cache.js';

const MAX_TAG_LENGTH = 100;

const parsed = new BoundedCache<Intl.Locale | null>(256);
let system: Intl.Locale | undefined;

export function systemLocale(): Intl.Locale {
  return (system ??= new Intl.Locale(new Intl.NumberFormat().resolvedOptions().locale));
}

/**
 * Reads `de-CH` or `de_CH`, and gives undefined for anything else. What passes has only letters, digits and
 * hyphens, which is what makes it safe in a file name.
 */
export function parseLocale(locale: string | Intl.Locale | undefined): Intl.Locale | undefined {
  const tag = String(locale ?? '');
  if (tag === '' || tag.length > MAX_TAG_LENGTH) return undefined;
  return parsed.get(tag, () => tryLocale(tag.replaceAll('_', '-'))) ?? undefined;
}

/** `_de_CH`, `_de`: the endings of the bundles that may serve a locale, the most specific first. */
export function bundleSuffixes({ baseName, script }: Intl.Locale): string[] {
  const parts = baseName.split('-');
  if (parts[0] === 'und') return [];
  const suffixes = (subtags: readonly string[]): string[] =>
    subtags.map((_, dropped) => `_${subtags.slice(0, subtags.length - dropped).join('_')}`);
  return script ? [...suffixes(parts).slice(0, -1), ...suffixes(parts.toSpliced(1, 1))] : suffixes(parts);
}

function tryLocale(tag: string): Intl.Locale | null {
  try {
    return new Intl.Locale(tag);
  } catch {
    return null;
  }
}
