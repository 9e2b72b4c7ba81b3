import { BoundedCache } from './bounded-cache.js';

const numberFormats = new BoundedCache<Intl.NumberFormat>(256);
const dateFormats = new BoundedCache<Intl.DateTimeFormat>(256);

/** Intl's formats are slow to make and quick to use, so they are kept. */
export function numberFormat(locale: Intl.Locale, options: Intl.NumberFormatOptions): Intl.NumberFormat {
  return numberFormats.get(
    `${locale}${JSON.stringify(options)}`,
    () => new Intl.NumberFormat(locale, options),
  );
}

export function dateFormat(locale: Intl.Locale, options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
  return dateFormats.get(
    `${locale}${JSON.stringify(options)}`,
    () => new Intl.DateTimeFormat(locale, options),
  );
}
