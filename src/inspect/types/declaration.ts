import type { Application, Bean } from '../application.js';
import { isIdentifier, literal } from './specifier.js';
import { TypeWriter, hasFactory } from './type-writer.js';

/** The first line, by which a file is known to be ours to replace. */
export const HEADER = '// Written by `ioc types`. To change it, edit the bean documents and run that again.';

/** `Settled` is not `Awaited`, since a bean that only has a `then` method is not awaited. */
const HELPERS = `type Default<Module> = Module extends { default: infer Main } ? (Main extends { default: infer Inner } ? Inner : Main) : Module;
type Member<Owner, Name> = Name extends keyof Owner ? Owner[Name] : Name extends keyof Default<Owner> ? Default<Owner>[Name] : unknown;
type Instance<Class> = Class extends { prototype: infer Bean } ? (unknown extends Bean ? Made<Class> : Bean) : Made<Class>;
type Made<Class> = Class extends abstract new (...args: never) => infer Bean ? Bean : Class extends (...args: never) => object ? Result<Class> : unknown;
type Settled<Value> = Value extends Promise<infer Bean> ? Bean : Value;
type Result<Factory> = Factory extends (...args: never) => infer Value ? Settled<Value> : unknown;
type Product<Bean> = Bean extends { getObject(): infer Value; getObjectType(): unknown } ? Settled<Value> : Bean;`;

/** The text of a declaration file that lists the beans in `Beans`. Its imports are relative to `file`. */
export function declarationOf(application: Application, file: string): string {
  const members = [...application.beans.values()]
    .filter(({ definition, anonymous }) => !definition.abstract && !anonymous)
    .flatMap((bean) => membersOf(bean, application, file));
  return [
    HEADER,
    '/* eslint-disable */',
    "import 'beanwire';",
    '',
    '// prettier-ignore',
    "declare module 'beanwire' {",
    '  interface Beans {',
    ...members.map((member) => `    ${member}`),
    '  }',
    '}',
    '',
    ...HELPERS.split('\n').flatMap((helper) => ['// prettier-ignore', helper]),
    '',
    'export {};',
    '',
  ].join('\n');
}

function membersOf(bean: Bean, application: Application, file: string): string[] {
  function declare(prefix: string, spell: (writer: TypeWriter) => string): string[] {
    const writer = new TypeWriter(application, file);
    const type = spell(writer);
    const name = prefix + bean.name;
    return [
      ...(writer.mayLackDeclarations ? ['// @ts-ignore: unknown if the module has no declarations'] : []),
      `${keyOf(name)}: ${type};`,
      ...bean.aliases.map((alias) => `${keyOf(prefix + alias)}: Beans[${literal(name)}];`),
    ];
  }
  return [
    ...declare('', (writer) => writer.productOf(bean)),
    ...(hasFactory(bean, application)
      ? declare('&', (writer) => writer.madeBy(bean.plan!, bean.definition))
      : []),
  ];
}

function keyOf(name: string): string {
  return isIdentifier(name) ? name : literal(name);
}
