import { MASK, looksSecret, maskSecrets } from '../diagnostics/secrets.js';
import type { BeanDefinition } from './bean-definition.js';
import { rewriteDefinitions, rewriteValue, rewriteValues } from './rewrite.js';
import type { TextValue, Value } from './value.js';

/** A definition that is safe to print: without what stands behind a secret-looking key, name or placeholder. */
export function masked(definition: BeanDefinition, secrets: ReadonlySet<string> = new Set()): BeanDefinition {
  return rewriteDefinitions(
    rewriteValues(definition, (value) => maskWithin(value, secrets)),
    (bean) => {
      const isSecret = looksSecret(bean.name ?? '') && bean.class?.text === 'java.lang.String';
      return {
        ...bean,
        constructorArgs: bean.constructorArgs.map((arg) => ({
          ...arg,
          value: behind(isSecret ? bean.name : arg.name?.text, arg.value),
        })),
        properties: bean.properties.map((property) => ({
          ...property,
          value: behind(property.name.text, property.value),
        })),
      };
    },
  );
}

export function comesFromSecret({ resolved }: TextValue): boolean {
  return resolved?.origins.some(({ key }) => looksSecret(key)) ?? false;
}

function maskWithin(value: Value, secrets: ReadonlySet<string>): Value {
  if (value.kind === 'text')
    return {
      ...value,
      text: comesFromSecret(value) || secrets.has(value.text) ? MASK : maskLines(value.text),
    };
  if (!('entries' in value)) return value;
  const entries = value.entries.map(({ key, value: item }) => ({
    key,
    value: behind(key.kind === 'text' ? key.text : undefined, item),
  }));
  return { ...value, entries };
}

/** A literal may hold lines of properties. */
function maskLines(text: string): string {
  return maskSecrets(text).replace(
    /(?<![\w.-])([\w.-]+)(\s*[=:]\s*)([^\n}]+)/g,
    (whole, key: string, sign: string) => (looksSecret(key) ? key + sign + MASK : whole),
  );
}

function behind(key: string | undefined, value: Value): Value {
  if (key === undefined || !looksSecret(key) || value.kind === 'bean') return value;
  return rewriteValue(value, (part) => (part.kind === 'text' ? { ...part, text: MASK } : part));
}
