import { bundleSuffixes, parseLocale, systemLocale } from '../../../context/messages/locales.js';
import type { WebRequest } from '../exchange/request.js';

const MAX_RANGES = 32;
/** A language with its script, region and variant. Extensions are dropped, since they would steer Intl. */
const TAG = /^(?!und\b)[a-z]{2,3}(?:[-_][a-z\d]{2,8}){0,3}(?=$|[-_][a-z\d][-_])/i;
const WEIGHT = /^q=(?:0(?:\.\d*)?|1(?:\.0*)?)$/i;

/** The settings that the resolvers share. */
export interface LocaleChoices {
  readonly defaultLocale: Intl.Locale | undefined;
  readonly supportedLocales: readonly Intl.Locale[];
}

/** A locale that a client names. Undefined for anything else. */
export function clientLocale(text: unknown): Intl.Locale | undefined {
  return typeof text === 'string' ? parseLocale(TAG.exec(text.trim())?.[0]) : undefined;
}

/** The best locale for the Accept-Language header. */
export function acceptedLocale(request: WebRequest, choices: LocaleChoices): Intl.Locale {
  const { defaultLocale, supportedLocales } = choices;
  request.response.vary('Accept-Language');
  const ranges = rangesOf(request.headers['accept-language'] ?? '');
  const refused = ranges.filter(({ quality }) => quality === 0).map(({ locale }) => locale.baseName);
  for (const { locale, quality } of ranges) {
    const match = quality > 0 ? supportedFor(locale, supportedLocales) : undefined;
    if (match && !refused.includes(match.baseName)) return match;
  }
  return defaultLocale ?? supportedLocales[0] ?? systemLocale();
}

/** For `de-CH`: itself, or else `de`, or else any German. Where none are listed, all are supported. */
export function supportedFor(
  wanted: Intl.Locale,
  supported: readonly Intl.Locale[],
): Intl.Locale | undefined {
  if (supported.length === 0) return wanted;
  const kin = supported.filter(({ language }) => language === wanted.language);
  if (kin.length < 2) return kin[0];
  const { script } = wanted.maximize();
  const legible = kin.filter((locale) => locale.maximize().script === script);
  const lineage = bundleSuffixes(wanted).flatMap((suffix) =>
    legible.filter((locale) => bundleSuffixes(locale)[0] === suffix),
  );
  return lineage[0] ?? legible[0] ?? kin[0];
}

/** The most wanted first. */
function rangesOf(header: string): { locale: Intl.Locale; quality: number }[] {
  return header
    .split(',', MAX_RANGES)
    .flatMap((range) => {
      const [tag, weight = 'q=1'] = range.split(';', 2).map((part) => part.trim());
      const locale = clientLocale(tag);
      return locale && WEIGHT.test(weight) ? { locale, quality: Number(weight.slice(2)) } : [];
    })
    .sort((a, b) => b.quality - a.quality);
}
