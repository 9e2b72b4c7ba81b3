import type { Entity } from '../orm/library.js';
import type { MethodDeclaration } from '../repositories/declaration.js';
import { type Publish, publishEvents } from '../repositories/domain-events.js';
import { removeAll } from '../repositories/remove.js';
import { allOf, anyOf, conditionOf, listIn } from './conditions.js';
import { EntitySource, type Site, withoutDuplicates } from './entity-source.js';
import { reworded, shapeOf, targetOf } from './metadata.js';
import { arityOf, parseMethodName } from './method-name.js';
import { type Projector, converted, projectorOfClass } from './projections.js';
import { type Call, type Source, type Wanted, callOf, resultOf, streamOf } from './results.js';
import { checkSignature } from './signature.js';

export type Method = (...args: unknown[]) => unknown;

export function derivedMethod(
  method: MethodDeclaration,
  site: Site,
  declared: Projector | undefined,
  publish: Publish,
): Method {
  const { unit, meta, subject } = site;
  const query = reworded(subject, () => checkSignature(parseMethodName(method.name, shapeOf(meta)), method));
  let next = 0;
  const alternatives = query.alternatives.map((parts) =>
    parts.map((part) => ({
      ...part,
      subject,
      target: targetOf(part.path, meta),
      start: next,
      end: (next += arityOf(part)),
    })),
  );
  const lists = alternatives.flat().filter(({ operator }) => operator === 'in' || operator === 'notIn');

  function sourceOf({ values, orders }: Call, projector?: Projector): EntitySource {
    // An iterator can be read only once, and a page takes two queries.
    for (const { start } of lists) values[start] = listIn(values[start], subject);
    const where = (): object =>
      anyOf(
        alternatives.map((tests) =>
          allOf(tests.map((test) => conditionOf(test, values.slice(test.start, test.end), unit))),
        ),
      );
    return new EntitySource(site, { where, orders: [...query.orders, ...orders], projector });
  }

  function open(args: unknown[]): [Source, Wanted] {
    const call = callOf(args, method, subject);
    const projector = !call.type
      ? declared
      : call.type === meta.class
        ? undefined
        : projectorOfClass(call.type, unit.library);
    const source = sourceOf(call, projector);
    const wanted = { result: method.result, subject, pageable: call.pageable, limit: query.limit };
    return [query.distinct && projector ? withoutDuplicates(source) : source, wanted];
  }

  /** One at a time, so that cascades and hooks apply. */
  function remove(args: unknown[]): Promise<unknown> {
    return unit.write(subject, async (em) => {
      const call = callOf(args, method, subject);
      const wanted = { result: 'array', subject, pageable: call.pageable, limit: query.limit } as const;
      const entities = (await resultOf(sourceOf(call), wanted)) as Entity[];
      await removeAll(entities, meta, em, unit.library);
      await publishEvents(entities, publish);
      if (method.result === 'void') return undefined;
      return method.projection ? converted(entities.length, method.projection) : entities;
    });
  }

  switch (query.action) {
    case 'count':
      return async (...args) =>
        converted(await sourceOf(callOf(args, method, subject)).count(), method.projection!);
    case 'exists':
      return async (...args) => await sourceOf(callOf(args, method, subject)).exists();
    case 'delete':
      return (...args) => remove(args);
    default:
      if (method.result === 'stream') return (...args) => streamOf(() => open(args));
      return async (...args) => await resultOf(...open(args));
  }
}
