import type { Word } from '../../../definitions/value.js';
import type { Annotation, StaticValue } from '../../../reflection/type.js';
import { type CorsRule, mistakeInCors } from '../cors/cors.js';
import { corsRuleOf } from './check-settings.js';
import type { Mapping } from './mappings.js';
import { childrenOf } from './settings.js';
import type { Wiring } from './wiring.js';

const OPTIONS = ['path', 'consumes', 'produces', 'params', 'headers'] as const;
const CORS_LISTS = {
  origins: 'allowedOrigins',
  originPatterns: 'allowedOriginPatterns',
  methods: 'allowedMethods',
  allowedHeaders: 'allowedHeaders',
  exposedHeaders: 'exposedHeaders',
} as const;

export function isMapping({ name }: Annotation): boolean {
  return name.endsWith('Mapping');
}

export function mappingOf(decorator: Annotation, { reader }: Wiring): Mapping {
  const { name, args, position } = decorator;
  const hasPath = args[0]?.kind !== 'object';
  const isGeneral = name === 'RequestMapping';
  const options = reader.options(decorator, hasPath ? 1 : 0, isGeneral ? [...OPTIONS, 'method'] : OPTIONS);
  const list = (value: StaticValue | undefined): Word[] => reader.texts(decorator, [value]);
  return {
    paths: list(hasPath ? args[0] : options.path),
    methods: isGeneral ? list(options.method) : [{ text: name.replace('Mapping', ''), position }],
    consumes: list(options.consumes),
    produces: list(options.produces),
    params: list(options.params),
    headers: list(options.headers),
    position,
  };
}

/** What a `@ResponseStatus` says. */
export function statusOf(
  decorator: Annotation | undefined,
  wiring: Wiring,
): { status?: number; reason?: string } {
  if (!decorator) return {};
  const { reader } = wiring;
  const code = reader.number(decorator, reader.required(decorator));
  const status =
    code === undefined ? undefined : wiring.status({ text: String(code), position: decorator.position });
  return { status, reason: reader.text(decorator, decorator.args[1])?.text };
}

/** The `@CrossOrigin` of a class and that of its method: their lists add up, and the method's other settings win. */
export function corsOf(
  decorators: readonly (Annotation | undefined)[],
  wiring: Wiring,
): CorsRule | undefined {
  const { reader } = wiring;
  const present = decorators.filter((each) => each !== undefined);
  if (present.length === 0) return undefined;
  const rule: Record<string, unknown> = {};
  for (const decorator of present) {
    const keys = [...Object.keys(CORS_LISTS), 'allowCredentials', 'maxAge'];
    const [first] = decorator.args;
    const options = first?.kind === 'string' ? { origins: first } : reader.options(decorator, 0, keys);
    for (const [option, field] of Object.entries(CORS_LISTS)) {
      const words = reader.texts(decorator, [options[option as 'origins']]);
      const texts = words.flatMap((word) => wiring.resolved(word)?.text.split(/\s*,\s*/) ?? []);
      if (texts.length > 0) rule[field] = [...((rule[field] as string[] | undefined) ?? []), ...texts];
    }
    const { allowCredentials, maxAge } = options as Record<string, StaticValue | undefined>;
    rule['allowCredentials'] = reader.flag(decorator, allowCredentials) ?? rule['allowCredentials'];
    rule['maxAge'] = reader.number(decorator, maxAge) ?? rule['maxAge'];
  }
  const mistake = mistakeInCors(rule, childrenOf(wiring.elements('cors'), 'mapping').map(corsRuleOf));
  return mistake ? reader.refuse(present.at(-1)!, `cannot work: ${mistake.message}`, mistake.remedy) : rule;
}
