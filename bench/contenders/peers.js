// Each peer turns a graph into statements that wire it, and an expression that gets the bean `id`.
// Most have two documented styles: `classes`, where the container calls the constructor and a number is one more
// registration, and `factories`, where it calls a function of ours. Both are measured and the faster one counts.
import { parameterNames, weightName } from '../apps/classes.js';
import { construction } from './by-hand.js';

const quoted = (names) => `[${names.map((name) => `'${name}'`).join(', ')}]`;
const factory = (bean) => `(${bean.references.join(', ')}) => ${construction(bean)}`;
const ifWeighted = (bean, statement) => (bean.weight === undefined ? [] : [statement]);

/** The calls that TypeScript emits for `@inject('name')` on each parameter. */
const injections = (bean, decorator) =>
  parameterNames(bean).map(
    (name, index) => `${decorator}('${name}')(${bean.className}, undefined, ${index});`,
  );

const inversifyScope = (bean) => (bean.prototype ? 'inTransientScope()' : 'inSingletonScope()');
const inversify = {
  name: 'inversify',
  opening: [
    "import { Container, inject, injectable } from 'inversify';",
    'const container = new Container({ jitless: false });',
  ],
  styles: {
    classes: (bean) => [
      ...injections(bean, 'inject'),
      `injectable()(${bean.className});`,
      ...ifWeighted(bean, `container.bind('${weightName(bean)}').toConstantValue(${bean.weight});`),
      `container.bind('${bean.id}').to(${bean.className}).${inversifyScope(bean)};`,
    ],
    factories: (bean) => [
      `container.bind('${bean.id}').toResolvedValue(${factory(bean)}, ${quoted(bean.references)}).${inversifyScope(bean)};`,
    ],
  },
  get: () => 'container.get(id)',
};

const awilixOptions = (bean) => `{ lifetime: Lifetime.${bean.prototype ? 'TRANSIENT' : 'SINGLETON'} }`;
const awilix = {
  name: 'awilix',
  opening: [
    "import { InjectionMode, Lifetime, asClass, asFunction, asValue, createContainer } from 'awilix';",
    // Its manual recommends CLASSIC on Node, as the mode that resolves faster.
    'const container = createContainer({ injectionMode: InjectionMode.CLASSIC });',
  ],
  styles: {
    classes: (bean) => [
      ...ifWeighted(bean, `container.register('${weightName(bean)}', asValue(${bean.weight}));`),
      `container.register('${bean.id}', asClass(${bean.className}, ${awilixOptions(bean)}));`,
    ],
    factories: (bean) => [
      `container.register('${bean.id}', asFunction(${factory(bean)}, ${awilixOptions(bean)}));`,
    ],
  },
  get: () => 'container.resolve(id)',
};

const tsyringe = {
  name: 'tsyringe',
  opening: [
    "import 'reflect-metadata';",
    "import { Lifecycle, container, inject, injectable, instanceCachingFactory } from 'tsyringe';",
  ],
  styles: {
    classes: (bean) => [
      ...injections(bean, 'inject'),
      `injectable()(${bean.className});`,
      ...ifWeighted(bean, `container.register('${weightName(bean)}', { useValue: ${bean.weight} });`),
      `container.register('${bean.id}', { useClass: ${bean.className} }, { lifecycle: Lifecycle.${bean.prototype ? 'Transient' : 'Singleton'} });`,
    ],
    factories: (bean) => {
      const make = `(c) => ${construction(bean, (id) => `c.resolve('${id}')`)}`;
      const useFactory = bean.prototype ? make : `instanceCachingFactory(${make})`;
      return [`container.register('${bean.id}', { useFactory: ${useFactory} });`];
    },
  },
  get: () => 'container.resolve(id)',
};

const typedInjectScope = (bean) => (bean.prototype ? 'Scope.Transient' : 'Scope.Singleton');
const typedInject = {
  name: 'typed-inject',
  opening: ["import { Scope, createInjector } from 'typed-inject';", 'let chain = createInjector();'],
  styles: {
    classes: (bean) => [
      `${bean.className}.inject = ${quoted(parameterNames(bean))};`,
      ...ifWeighted(bean, `chain = chain.provideValue('${weightName(bean)}', ${bean.weight});`),
      `chain = chain.provideClass('${bean.id}', ${bean.className}, ${typedInjectScope(bean)});`,
    ],
    factories: (bean) => [
      `const ${bean.id}Factory = ${factory(bean)};`,
      `${bean.id}Factory.inject = ${quoted(bean.references)};`,
      `chain = chain.provideFactory('${bean.id}', ${bean.id}Factory, ${typedInjectScope(bean)});`,
    ],
  },
  closing: ['const injector = chain;'],
  get: () => 'injector.resolve(id)',
};

// Each `resolve` is a request of its own, so REQUEST builds a new tree as TRANSIENT does, and is faster at it.
const nestScope = (bean) => (bean.prototype ? 'scope: Scope.REQUEST' : 'scope: Scope.DEFAULT');
const nestjs = {
  name: 'nestjs',
  eager: true,
  opening: [
    "import { Inject, Injectable, Module, Scope } from '@nestjs/common';",
    "import { NestFactory } from '@nestjs/core';",
    'const providers = [];',
  ],
  styles: {
    classes: (bean) => [
      ...injections(bean, 'Inject'),
      `Injectable({ ${nestScope(bean)} })(${bean.className});`,
      ...ifWeighted(bean, `providers.push({ provide: '${weightName(bean)}', useValue: ${bean.weight} });`),
      `providers.push({ provide: '${bean.id}', useClass: ${bean.className} });`,
    ],
    factories: (bean) => [
      `providers.push({ provide: '${bean.id}', useFactory: ${factory(bean)}, inject: ${quoted(bean.references)}, ${nestScope(bean)} });`,
    ],
  },
  closing: [
    'class AppModule {}',
    'Module({ providers })(AppModule);',
    'const app = await NestFactory.createApplicationContext(AppModule, { logger: false, abortOnError: false });',
  ],
  // Nest hands out a scoped provider only through a promise.
  get: (graph) => (hasPrototypes(graph) ? 'app.resolve(id)' : 'app.get(id)'),
};

const nodeDependencyInjection = {
  name: 'node-dependency-injection',
  eager: true,
  opening: [
    "import { ContainerBuilder, Reference } from 'node-dependency-injection';",
    'const container = new ContainerBuilder();',
  ],
  // It takes literal arguments, so it needs no factories; registering in code spares it reading a file.
  styles: {
    classes: (bean) => {
      const values = [
        ...bean.references.map((id) => `new Reference('${id}')`),
        ...ifWeighted(bean, bean.weight),
      ];
      const registration = `container.register('${bean.id}', ${bean.className}, [${values.join(', ')}])`;
      return [bean.prototype ? `${registration}.shared = false;` : `${registration};`];
    },
  },
  closing: ['await container.compile();'],
  get: () => 'container.get(id)',
};

function hasPrototypes(graph) {
  return graph.some((bean) => bean.prototype);
}

export const PEERS = [inversify, awilix, tsyringe, typedInject, nestjs, nodeDependencyInjection];
