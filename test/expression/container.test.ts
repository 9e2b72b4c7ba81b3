import { analyse, type Analysis } from '../../src/expression/analyse.js';
import { evaluate, type EvaluationContext } from '../../src/expression/evaluate.js';
import { parseTemplate } from '../../src/expression/parser.js';

class Pair {
  static readonly EMPTY = 'none';
  readonly items: unknown[];

  constructor(...items: unknown[]) {
    this.items = items;
  }

  static of(item: unknown): Pair {
    return new Pair(item, item);
  }
}

describe('evaluating in a container', () => {
  const beans: Record<string, unknown> = { ada: { age: 36 }, ages: [30, 40], nothing: undefined };
  const context: EvaluationContext = {
    resolveName: (name) => (Object.hasOwn(beans, name) ? { value: beans[name] } : undefined),
    resolveBean: (name) => beans[name],
    resolveType: (reference) => (['acme.Pair', './pair.ts#Pair'].includes(reference) ? Pair : undefined),
  };

  test.each([
    ['#{ada.age} years', '36 years'],
    ['#{nothing}', null],
    ['#{ages.?[#this > @ada.age and #this > #root.ada.age]}', [40]],
    ['#{T(acme.Pair).EMPTY}', 'none'],
    ["#{T('./pair.ts#Pair').of(ada.age).items}", [36, 36]],
    ["#{new './pair.ts#Pair'(1) instanceof T(acme.Pair)}", true],
  ])('%s', (text, expected) => {
    expect(evaluate(structuredClone(parseTemplate(text)), context)).toEqual(expected);
  });

  test.each([
    ['#{ghost}', "'ghost' is not the name of a bean"],
    ['#{T(acme.Ghost)}', "there is no type 'acme.Ghost'"],
    ['#{ages.![ada]}', "a number has no property 'ada'"],
    ['#{ada = 1}', 'cannot be assigned'],
  ])('%s fails', (text, reason) => {
    expect(() => evaluate(parseTemplate(text), context)).toThrow(reason);
  });

  test('whatever a resolver throws comes out untouched', () => {
    const signal = new Error('not built yet');
    const resolveName = (): never => {
      throw signal;
    };
    expect(() => evaluate(parseTemplate('a #{1 + b.c}'), { resolveName })).toThrow(signal);
  });
});

describe('analyse', () => {
  const analysisOf = (text: string): Analysis => analyse(parseTemplate(`#{${text}}`));
  const show = (mentions: Analysis['names']): string =>
    mentions.map(({ name, conditional }) => (conditional ? `${name}?` : name)).join(' ');

  test.each([
    ['a.b.c(d) + #e', 'a d'],
    ['stock[apple] + {key: value}[k.name]', 'stock value k'],
    ['a.?[b > c.max(d)].![#root.e]', 'a e?'],
    ['a.![b[c.d]]', 'a c?'],
    ['a ? b : c', 'a b? c?'],
    ['(a and b or c) ?: d', 'a b? c? d?'],
    ['a?.m(b).n(c)', 'a b? c'],
    ['(x ? a : 0) + a', 'x a'],
  ])('names in %s', (text, expected) => {
    expect(show(analysisOf(text).names)).toBe(expected);
  });

  test('beans, types and divisions', () => {
    const analysis = analysisOf(
      "{@a, &b, {}.![@'c.d'], T(Math), T(x.Y), new './z.js'(), -7 div 2, 8 / 2, 7.0 / 2, 1 / 0}",
    );
    expect(show(analysis.beans)).toBe('a &b c.d?');
    expect(analysis.types).toEqual(['x.Y', './z.js']);
    expect(analysis.inexactDivisions).toEqual(['-7 / 2']);
  });
});
