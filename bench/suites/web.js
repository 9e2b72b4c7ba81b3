import { moduleContender } from '../contenders/wiring.js';
import { BenchError, expectEqual } from '../harness/errors.js';
import { summarise } from '../harness/figures.js';
import { throughputReport } from '../harness/throughput.js';

const SECONDS = process.env.BEANWIRE_BENCH_SECONDS ?? '3';
const PIPELINED = process.env.BEANWIRE_BENCH_PIPELINED ?? '10';
const ANSWER = { status: 200, type: 'application/json; charset=utf-8', body: '{"id":7,"name":"Leo"}' };

// The classes that all contenders use. A Visit belongs to one request: shared, it would count past one.
const DOMAIN = `export class Pets {
  find(id) { return { id, name: 'Leo' }; }
}
export class Visit {
  uses = 0;
  constructor() { globalThis.visits = (globalThis.visits ?? 0) + 1; }
  use() { return ++this.uses; }
}
`;

const CASES = [
  { label: 'a JSON route', style: 'json', goal: 0.9, isScoped: false },
  { label: 'with a request-scoped bean', style: 'scoped', goal: 0.7, isScoped: true },
];

const controller = ({ isScoped }) => `import { GetMapping, RestController } from 'beanwire/web';
import type { Pets, Visit } from './domain.js';

@RestController
export class PetController {
  constructor(private readonly pets: Pets${isScoped ? ', private readonly visit: Visit' : ''}) {}

  @GetMapping('/pets/{id}')
  show(id: number) {
    return this.pets.find(id${isScoped ? ' * this.visit.use()' : ''});
  }
}
`;

// The same without decorators or TypeScript, and so without tsx in the process.
const plainController = ({ isScoped }) => `export class PetController {
  constructor(pets${isScoped ? ', visit' : ''}) { this.pets = pets;${isScoped ? ' this.visit = visit;' : ''} }

  /** @param {number} id */
  show(id) {
    return this.pets.find(id${isScoped ? ' * this.visit.use()' : ''});
  }
}
`;

const FORMS = {
  decorated: (style) =>
    `<mvc:annotation-driven/><bean class="./controller-${style}.ts" autowire="constructor"/>`,
  plain: (style) => `<bean id="controller" class="./plain-${style}.js" autowire="constructor"/>
  <mvc:route method="GET" path="/pets/{id}" ref="controller" handler="show"/>`,
};

const SCOPED_BEAN = '<bean id="visit" class="./domain.js#Visit" scope="request"><aop:scoped-proxy/></bean>';

const document = ({ style, isScoped }, form) => `<beans xmlns:mvc="http://www.springframework.org/schema/mvc"
    xmlns:aop="http://www.springframework.org/schema/aop">
  <mvc:server port="0" quiet="true"/>
  <bean id="pets" class="./domain.js#Pets"/>
  ${isScoped ? SCOPED_BEAN : ''}
  ${FORMS[form](style)}
</beans>
`;

const bare = ({ isScoped }) => `import Fastify from 'fastify';
import { Pets, Visit } from './domain.js';
export async function listen() {
  const pets = new Pets();
  const app = Fastify();
  app.get('/pets/:id', (request, reply) => {
    reply.send(pets.find(Number(request.params.id)${isScoped ? ' * new Visit().use()' : ''}));
  });
  await app.listen({ port: 0, host: '127.0.0.1' });
  return app.server.address().port;
}`;

const declared = ({ style }, form) => `import { loadContext } from 'beanwire';
export async function listen() {
  const context = await loadContext(['${form}-${style}.xml']);
  return Number(new URL(context.getBean('webServer').url).port);
}`;

const nest = ({ isScoped }) => `import 'reflect-metadata';
import { Controller, Get, Inject, Injectable, Module, Param, ParseIntPipe, Scope } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { Pets, Visit } from './domain.js';

class PetController {
  constructor(pets, visit) { this.pets = pets; this.visit = visit; }
  show(id) { return this.pets.find(id${isScoped ? ' * this.visit.use()' : ''}); }
}
const providers = [Pets${isScoped ? ', Visit' : ''}];
providers.forEach((provider, index) => Inject(provider)(PetController, undefined, index));
Injectable({ scope: Scope.REQUEST })(Visit);
Param('id', ParseIntPipe)(PetController.prototype, 'show', 0);
Get('pets/:id')(PetController.prototype, 'show', Object.getOwnPropertyDescriptor(PetController.prototype, 'show'));
Controller()(PetController);
class AppModule {}
Module({ controllers: [PetController], providers })(AppModule);

export async function listen() {
  const app = await NestFactory.create(AppModule, new FastifyAdapter(), { logger: false, abortOnError: false });
  await app.listen(0, '127.0.0.1');
  return app.getHttpServer().address().port;
}`;

const SERVERS = [
  { name: 'fastify', role: 'baseline', source: bare },
  ...Object.keys(FORMS).map((form) => ({
    name: `beanwire-${form}`,
    role: 'ours',
    source: (each) => declared(each, form),
  })),
  { name: 'nestjs', role: 'peer', source: nest },
];

export const web = {
  name: 'web',
  method:
    `Requests a second for \`GET /pets/7\` on loopback, over 32 connections with ${PIPELINED} at a time each. The server ` +
    'and the client are a process each, and "busy" is the share of one core that a process used.',
  rounds: 5,

  setUp: () => ({
    files: Object.fromEntries([
      ['domain.js', DOMAIN],
      ...CASES.map((each) => [`controller-${each.style}.ts`, controller(each)]),
      ...CASES.map((each) => [`plain-${each.style}.js`, plainController(each)]),
      ...CASES.flatMap((each) =>
        Object.keys(FORMS).map((form) => [`${form}-${each.style}.xml`, document(each, form)]),
      ),
    ]),
    contenders: CASES.flatMap((parameters) =>
      SERVERS.map(({ name, role, source }) =>
        moduleContender({ name, role, style: parameters.style, parameters }, [source(parameters)]),
      ),
    ),
  }),

  command: ({ entry, style }) => ['requests.js', entry, `fastify-${style}.js`, '/pets/7', SECONDS, PIPELINED],

  sample(output, { parameters }) {
    const { answer, wrong, answered, visits, ...figures } = output.json();
    expectEqual('the answer', JSON.stringify(answer), JSON.stringify(ANSWER));
    expectEqual('the number of wrong answers under load', wrong, 0);
    if (parameters.isScoped && visits < answered)
      throw new BenchError(`it made ${visits} request-scoped beans for ${answered} requests`);
    if (!(figures.perSecond > 0)) throw new BenchError('it answered nothing under load');
    return figures;
  },

  report(results) {
    const busy = ({ samples }, side) => summarise(samples.map((sample) => sample[`${side}Busy`])).median;
    const held = results.find((result) => busy(result, 'client') >= busy(result, 'server'));
    if (held)
      throw new BenchError(`web: the client was busier than ${held.name}, and so may have set the pace`);
    const percent = (side) => (result) => `${Math.round(busy(result, side) * 100)} %`;
    const columns = { 'Server busy': percent('server'), 'Client busy': percent('client') };
    return throughputReport(results, { unit: 'Requests', library: 'Fastify', columns });
  },
};
