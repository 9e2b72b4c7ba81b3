import { isAnybody, isOrigin, originTest, wholePatterns } from './origins.js';

/** An `<mvc:mapping>` of `<mvc:cors>`, or a `@CrossOrigin`. */
export interface CorsRule {
  readonly path?: string;
  readonly allowedOrigins?: readonly string[];
  readonly allowedOriginPatterns?: readonly string[];
  readonly allowedMethods?: readonly string[];
  readonly allowedHeaders?: readonly string[];
  readonly exposedHeaders?: readonly string[];
  readonly allowCredentials?: boolean;
  /** In seconds. */
  readonly maxAge?: number;
}

interface Mistake {
  readonly message: string;
  readonly remedy: string;
}

const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;

/** Lists add up, and of two single values the later wins. Defaults hold only for what neither rule says. */
export function combineRules(first: CorsRule = {}, second: CorsRule = {}): CorsRule {
  const both = (a?: readonly string[], b?: readonly string[]): readonly string[] | undefined =>
    a && b ? [...a, ...b] : (a ?? b);
  return {
    allowedOrigins: both(first.allowedOrigins, second.allowedOrigins),
    allowedOriginPatterns: both(first.allowedOriginPatterns, second.allowedOriginPatterns),
    allowedMethods: both(first.allowedMethods, second.allowedMethods),
    allowedHeaders: both(first.allowedHeaders, second.allowedHeaders),
    exposedHeaders: both(first.exposedHeaders, second.exposedHeaders),
    allowCredentials: second.allowCredentials ?? first.allowCredentials,
    maxAge: second.maxAge ?? first.maxAge,
  };
}

/** For a `@CrossOrigin`, `mappings` are the global rules, from which it may take its origins. */
export function mistakeInCors(rule: CorsRule, mappings: readonly CorsRule[] = []): Mistake | undefined {
  return mistakeInOrigins(rule) ?? mistakeInValues(rule) ?? mistakeInCredentials(rule, mappings);
}

function mistakeInOrigins({ allowedOrigins = [], allowedOriginPatterns }: CorsRule): Mistake | undefined {
  const shown = (text: string): string => text.replace(/[^/]*@/, '…@');
  const origin = allowedOrigins.find((each) => !isOrigin(each));
  if (origin !== undefined)
    return {
      message: `'${shown(origin)}' is not an origin`,
      remedy: origin.includes('*')
        ? 'List it among the origin patterns.'
        : 'Give a scheme, a host and perhaps a port, as in https://example.com.',
    };
  const pattern = wholePatterns(allowedOriginPatterns).find((each) => !originTest(each));
  if (pattern === undefined) return undefined;
  return {
    message: `'${shown(pattern)}' is not an origin pattern`,
    remedy: 'Write it like https://*.example.com or http://localhost:*.',
  };
}

function mistakeInValues(rule: CorsRule): Mistake | undefined {
  const { allowedMethods = [], allowedHeaders = [], exposedHeaders = [], maxAge = 0 } = rule;
  const name = [...allowedMethods, ...allowedHeaders, ...exposedHeaders].find((each) => !TOKEN.test(each));
  if (name !== undefined)
    return {
      message: `'${name}' cannot be the name of a method or header`,
      remedy: 'List each name by itself.',
    };
  if (Number.isSafeInteger(maxAge) && maxAge >= 0) return undefined;
  return { message: `the max age cannot be ${maxAge}`, remedy: 'Give a whole number of seconds, 0 or more.' };
}

function mistakeInCredentials(rule: CorsRule, mappings: readonly CorsRule[]): Mistake | undefined {
  const originsOf = (each: CorsRule): string[] => [
    ...(each.allowedOrigins ?? []),
    ...wholePatterns(each.allowedOriginPatterns),
  ];
  const own = originsOf(rule);
  const areNamed =
    own.length > 0 ? !own.some(isAnybody) : mappings.flatMap(originsOf).some((each) => !isAnybody(each));
  if (!rule.allowCredentials || areNamed) return undefined;
  return {
    message: 'credentials are allowed for any origin, so every site could act as your users',
    remedy: 'Name the origins that may send credentials, or do not allow credentials.',
  };
}
