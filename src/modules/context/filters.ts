import { relative, sep } from 'node:path';
import type { NamespaceElement } from '../../definitions/namespace-element.js';
import type { Word } from '../../definitions/value.js';
import { errorOf } from '../../diagnostics/errors.js';
import type { ModuleSite } from '../../planning/documents/namespace-handler.js';
import { findAnnotation } from '../../reflection/annotations.js';
import { isSubtype } from '../../reflection/relations.js';
import { directoryOf } from '../../resources/locator.js';
import { stereotypeOf } from './components.js';
import type { ScannedClass } from './scan.js';

type Filter = (scanned: ScannedClass) => boolean;

export interface Filters {
  readonly accept: Filter;
  /** Whether no class without decorators can pass. */
  readonly needDecorators: boolean;
}

const SPRING_STEREOTYPE =
  /^org\.springframework\.(?:stereotype|context\.annotation)\.(Component|Service|Repository|Configuration)$/;
const SPRING_CONTROLLER = /^org\.springframework\.(?:stereotype|web\.bind\.annotation)\.(\w*Controller\w*)$/;
const ASPECTJ_ASPECT = 'org.aspectj.lang.annotation.Aspect';

const isComponent: Filter = ({ type }) => stereotypeOf(type.instance) !== undefined;

/** Which classes a scan takes. Throws when a filter names what does not exist. */
export function filtersOf({ attributes, children }: NamespaceElement, site: ModuleSite): Filters {
  const named = (name: string): NamespaceElement[] => children.filter((child) => child.name === name);
  const kindOf = (filter: NamespaceElement): string => filter.attributes.get('type')!.text;
  const filterOf = (filter: NamespaceElement): Filter => {
    const written = filter.attributes.get('expression')!;
    return FILTERS[kindOf(filter)]!({ ...written, text: site.resolve(written, 'a filter') }, site);
  };
  const includes = named('include-filter').map(filterOf);
  const excludes = named('exclude-filter').map(filterOf);
  if (attributes.get('use-default-filters')?.text !== 'false') includes.push(isComponent);
  return {
    accept: (scanned) =>
      includes.some((filter) => filter(scanned)) && !excludes.some((filter) => filter(scanned)),
    needDecorators: named('include-filter').every((filter) => kindOf(filter) === 'annotation'),
  };
}

const FILTERS: Readonly<Record<string, (expression: Word, site: ModuleSite) => Filter>> = {
  annotation({ text, position }, { reflector }) {
    const id = reflector.resolveAnnotation(
      text === ASPECTJ_ASPECT
        ? 'beanwire/aop#Aspect'
        : text.replace(SPRING_STEREOTYPE, 'beanwire#$1').replace(SPRING_CONTROLLER, 'beanwire/web#$1'),
      directoryOf(position),
    );
    if (id === undefined) {
      const remedy = 'Name an exported decorator, such as beanwire#Repository or ./billing.ts#Gateway.';
      throw errorOf({
        code: 'unknown-export',
        message: `a filter names '${text}', which is no decorator`,
        remedy,
        position,
      });
    }
    if (id === 'beanwire#Component') return isComponent;
    // A REST controller is a controller too.
    const ids = [id, id.replace(/^beanwire\/web#(?=Controller)/, '$&Rest')];
    return ({ type }) => ids.some((each) => findAnnotation(type.instance, each));
  },

  assignable({ text, position }, { reflector }) {
    const target = reflector.resolveType(text, directoryOf(position));
    if (target?.kind !== 'object') {
      const remedy = 'Name an exported class or interface, such as ./billing.ts#Gateway.';
      throw errorOf({
        code: 'unknown-type',
        message: `a filter names '${text}', which is no type`,
        remedy,
        position,
      });
    }
    return ({ type }) => isSubtype(type.instance, target);
  },

  regex({ text, position }, { locator }) {
    let pattern: RegExp;
    try {
      pattern = new RegExp(`^(?:${new RegExp(text).source})$`);
    } catch (error) {
      const message = `a filter has a regular expression that does not parse: ${(error as Error).message}`;
      throw errorOf({ code: 'invalid-value', message, remedy: 'Correct it.', position });
    }
    // Either way that a document could name the class: `./acme/users.ts#Users` or `acme.Users`.
    return ({ file, type: { instance } }) => {
      const steps = (root: string): string[] => relative(root, file).split(sep);
      const byPath = `${steps(directoryOf(position))
        .join('/')
        .replace(/^(?!\.\.\/)/, './')}#${instance.name}`;
      const dotted = locator.classpath.map((root) => steps(root).with(-1, instance.name).join('.'));
      return [byPath, ...dotted].some((name) => pattern.test(name));
    };
  },
};
