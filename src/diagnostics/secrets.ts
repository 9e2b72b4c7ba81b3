export const MASK = '******';

const SECRET_WORD =
  /pass(?:word|wd|phrase)|secret|credential|(?:api|access|private|signing|encryption) ?key|\b(?:pass|pwd|token|authorization)\b/;
const URL_PASSWORD = /(:\/\/[^\s:/@]*:)(?!\d+\/)\S+(?=@)/g;
const QUERY_PARAMETER = /([?&;]([\w.-]+)=)[^\s&;"']+/g;

/** Whether a property key, variable, parameter or field is named like something that must not be printed. */
export function looksSecret(key: string): boolean {
  if (!/pass|pwd|secret|cred|key|token|auth/i.test(key)) return false;
  const words = key.replace(/([a-z\d])([A-Z])/g, '$1 $2').replace(/[^a-z]+/gi, ' ');
  return SECRET_WORD.test(words.toLowerCase());
}

/** Hides the given values, any password inside a URL, and the default of a secret-looking placeholder. */
export function maskSecrets(text: string, secrets: Iterable<string> = []): string {
  let masked = text;
  for (const secret of [...secrets].sort((a, b) => b.length - a.length)) {
    if (isDistinctive(secret.trim())) masked = masked.replaceAll(secret.trim(), MASK);
  }
  return maskDefaults(masked)
    .replace(URL_PASSWORD, `$1${MASK}`)
    .replace(QUERY_PARAMETER, (whole, head: string, key: string) => (looksSecret(key) ? head + MASK : whole));
}

/** Whether a property must stay out of a compiled module. A value that only passes on a placeholder may go in. */
export function holdsSecret(key: string, value: string): boolean {
  const written = value.replace(/\$\{[^:{}]*\}/g, '');
  return written !== '' && (looksSecret(key) || maskSecrets(written) !== written);
}

function maskDefaults(text: string): string {
  if (!text.includes('${')) return text;
  return text.replace(
    /(\$\{([^:{}]+):)([^}]+)/g,
    (_, head: string, key: string, fallback: string) =>
      head + (looksSecret(key) ? MASK : maskDefaults(fallback)),
  );
}

/** Masking every `1` or `true` in a message would garble it, and give the value away besides. */
function isDistinctive(secret: string): boolean {
  return secret.length >= 4 && secret !== 'true' && secret !== 'false';
}
