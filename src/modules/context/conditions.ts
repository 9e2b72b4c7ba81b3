import { itemsOf } from '../../reflection/annotations.js';
import type { Reflector } from '../../reflection/reflector.js';
import type { Annotated, Annotation, StaticValue } from '../../reflection/type.js';
import { directoryOf } from '../../resources/locator.js';
import { type DecoratorReader, isOurs } from './decorator-reader.js';
import type { Condition } from './findings.js';

const OF_PROPERTIES = ['havingValue', 'matchIfMissing'] as const;
const ALL = ['onProperty', ...OF_PROPERTIES, 'onBean', 'onMissingBean'] as const;

type Written = Partial<Record<(typeof ALL)[number], StaticValue>>;

/** What `@Conditional` and its short forms ask of a class or a `@Bean` method. */
export function conditionsOf(
  { annotations = [] }: Annotated,
  reader: DecoratorReader,
  reflector: Reflector,
): Condition[] {
  return annotations.filter(isOurs).flatMap((decorator): Condition[] => {
    const written = writtenIn(decorator, reader);
    const onBeans = (kind: 'bean' | 'missing-bean', selectors: StaticValue | undefined): Condition[] =>
      itemsOf(selectors).flatMap((selector): Condition | [] => {
        const { position } = selector;
        if (selector.kind === 'class') return { kind, type: selector.type.instance, position };
        if (selector.kind === 'boolean') return selector.value ? { kind, position } : [];
        const text = reader.text(decorator, selector)?.text;
        if (text === undefined) return [];
        if (!/.#\D/.test(text)) return { kind, name: text, position };
        const type = reflector.resolveType(text, directoryOf(position));
        if (!type)
          reader.refuse(
            decorator,
            `names '${text}', which is no type`,
            'Name an exported class or interface.',
            position,
          );
        return type ? { kind, type, position } : [];
      });
    const { havingValue: wanted } = written;
    const havingValue =
      wanted && ('value' in wanted ? String(wanted.value) : reader.text(decorator, wanted)?.text);
    const matchIfMissing = reader.flag(decorator, written.matchIfMissing);
    return [
      ...reader
        .texts(decorator, [written.onProperty])
        .map((key) => ({ kind: 'property', key, havingValue, matchIfMissing }) as const),
      ...onBeans('bean', written.onBean),
      ...onBeans('missing-bean', written.onMissingBean),
    ];
  });
}

function writtenIn(decorator: Annotation, reader: DecoratorReader): Written {
  const { name, args, position } = decorator;
  const all: StaticValue = { kind: 'array', items: args, position };
  switch (name) {
    case 'Conditional':
      return reader.required(decorator) ? reader.options(decorator, 0, ALL) : {};
    case 'ConditionalOnProperty':
      return { ...reader.options(decorator, 1, OF_PROPERTIES), onProperty: reader.required(decorator) };
    case 'ConditionalOnBean':
      return { onBean: reader.required(decorator) && all };
    case 'ConditionalOnMissingBean':
      return { onMissingBean: args.length > 0 ? all : { kind: 'boolean', value: true, position } };
    default:
      return {};
  }
}
