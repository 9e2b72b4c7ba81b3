import { masked } from '../../definitions/masked.js';
import type { Application, Bean } from '../application.js';
import { type Link, describePlace } from '../links.js';
import type { Entry } from './entry.js';
import { explainDefinition } from './explain-definition.js';
import { placeOf } from './explain-value.js';
import { Lineage } from './lineage.js';

/** The merged definition of a bean, and where each part of it comes from. */
export function explainBean({ name, aliases, definition, plan }: Bean, application: Application): Entry[] {
  const context = { application, lineage: new Lineage(name, application.planning) };
  return [
    ...(aliases.length > 0 ? [{ label: 'aliases', value: aliases.join(', ') }] : []),
    ...explainDefinition(masked(definition), plan, context),
  ];
}

/** The beans that refer to a bean, and those that inherit from it. */
export function explainUsers({ name }: Bean, application: Application): Entry[] {
  const users = application.links
    .filter(({ to }) => to === name)
    .map((link): Entry => ({ label: link.from, value: describeUse(link), place: placeOf(link.position) }));
  const children = [...application.beans.values()].flatMap(({ name: label, definition: { parent } }) =>
    parent && application.find(parent.text)?.name === name
      ? { label, value: 'parent', place: placeOf(parent.position) }
      : [],
  );
  return [...users, ...children];
}

export function describeUse(link: Link): string {
  const traits = [
    ...(link.reason === undefined ? [] : ['autowired']),
    ...(link.kind === 'lazy' ? ['lazy'] : []),
  ];
  return [describePlace(link), ...traits].join(', ');
}
