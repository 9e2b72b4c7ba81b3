import { ANY, type ScalarKind, type Target } from './target.js';

const STRING: Target = { kind: 'string' };
const LIST: Target = { kind: 'array', element: ANY };
const SET: Target = { kind: 'set', element: ANY };
const MAP: Target = { kind: 'map', key: ANY, value: ANY };

/** Each target with its names. A Java class is also known by its simple name, unless that is taken above. */
const NAMES: readonly (readonly [Target, string])[] = [
  [STRING, 'string String char java.lang.String java.lang.CharSequence java.lang.Character'],
  [{ kind: 'number' }, 'number Number double float'],
  [{ kind: 'integer' }, 'integer int long short byte'],
  [{ kind: 'bigint' }, 'bigint BigInt'],
  [{ kind: 'boolean' }, 'boolean'],
  [{ kind: 'date' }, 'date Date'],
  [{ kind: 'url' }, 'url URL'],
  [{ kind: 'regexp' }, 'regexp RegExp'],
  [{ kind: 'locale' }, 'locale Locale Intl.Locale java.util.Locale'],
  [{ kind: 'duration' }, 'duration Duration'],
  [{ kind: 'data-size' }, 'data-size DataSize'],
  [nullable('number'), 'java.lang.Double java.lang.Float java.lang.Number java.math.BigDecimal'],
  [nullable('integer'), 'java.lang.Integer java.lang.Long java.lang.Short java.lang.Byte'],
  [nullable('bigint'), 'java.math.BigInteger'],
  [nullable('boolean'), 'java.lang.Boolean'],
  [nullable('date'), 'java.util.Date java.time.Instant java.time.LocalDate java.time.OffsetDateTime'],
  [nullable('url'), 'java.net.URL java.net.URI'],
  [nullable('regexp'), 'java.util.regex.Pattern'],
  [nullable('duration'), 'java.time.Duration'],
  [nullable('data-size'), 'org.springframework.util.unit.DataSize'],
  [LIST, 'array Array list java.util.List java.util.Collection java.util.ArrayList java.util.LinkedList'],
  [SET, 'set java.util.Set java.util.HashSet java.util.LinkedHashSet'],
  [MAP, 'map java.util.Map java.util.HashMap java.util.LinkedHashMap'],
  [{ kind: 'record', value: STRING }, 'java.util.Properties'],
  [ANY, 'java.lang.Object'],
];
const MAX_DIMENSIONS = 8;

const TARGETS = new Map<string, Target>();
for (const [target, names] of NAMES) {
  for (const name of names.split(' ')) {
    const simpleName = name.slice(name.lastIndexOf('.') + 1);
    TARGETS.set(name, target);
    if (!TARGETS.has(simpleName)) TARGETS.set(simpleName, target);
  }
}

/** Every name that a `type` attribute takes without naming a class of the application. */
export const TYPE_NAMES: readonly string[] = [...TARGETS.keys()];

/** The target for the text of a `type` attribute, such as `number`, `java.lang.Integer` or `int[]`. */
export function namedTarget(name: string): Target | undefined {
  let base = name.trim();
  let dimensions = 0;
  for (; base.endsWith('[]') && dimensions < MAX_DIMENSIONS; dimensions++) base = base.slice(0, -2);
  let target = TARGETS.get(base);
  for (; target && dimensions > 0; dimensions--) target = { kind: 'array', element: target };
  return target;
}

function nullable(kind: ScalarKind): Target {
  return { kind, nullable: true };
}
