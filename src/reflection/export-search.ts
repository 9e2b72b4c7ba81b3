import { closest, listOf } from '../diagnostics/suggest.js';
import { UNKNOWN_ENTITY, declaredMember, type Entity } from './names/entity.js';
import { callOf } from './types/builders.js';
import { UNKNOWN } from './type.js';

export interface Hit {
  readonly found: true;
  readonly entity: Entity;
  /** The export path that leads to it at run time. */
  readonly path: readonly string[];
  /** Whether source shows it, rather than merely not ruling it out. */
  readonly certain: boolean;
}

export interface Miss {
  readonly found: false;
  readonly cause: string;
  readonly remedy: string;
  /** Whether the class was found, and it is the member that is missing. */
  readonly lacksMember?: boolean;
  /** The name that was probably meant. */
  readonly match?: string;
}

/** The value at an export path. An empty path asks for the module's main export. */
export function findExport(module: Entity, path: readonly string[]): Hit | Miss {
  if (path.length === 0) return findMain(module);
  let hit: Hit = { found: true, entity: module, path: [], certain: true };
  for (const name of path) {
    const next = stepInto(hit, name);
    if (!next) return missingExport(hit, name);
    hit = next;
  }
  return hit;
}

/** A member of a value that has been found. */
export function findStatic(owner: Hit, name: string): Hit | Miss {
  return (
    stepInto(owner, name) ??
    missingMember(`it has no static member '${name}'`, name, valueNames(owner.entity))
  );
}

/** An export of the module, or else a static member of its main export. */
export function findInModule(module: Entity, name: string): Hit | Miss {
  const exported = findExport(module, [name]);
  if (exported.found && exported.certain) return exported;

  const main = findMain(module);
  const owner = main.found && { ...main, path: main.path.length > 0 ? main.path : ['default'] };
  const inherited = owner && stepInto(owner, name);
  if (inherited && inherited.certain) return inherited;
  // With nothing but the name, the loader looks in both places.
  if (exported.found) return exported;
  if (inherited) return inherited;

  const names = [...valueNames(module), ...(owner ? valueNames(owner.entity) : [])];
  return missingMember(`it has no exported function or static member '${name}'`, name, [...new Set(names)]);
}

/** The default export, or `module.exports`, or the only exported class. */
function findMain(module: Entity): Hit | Miss {
  const main = declaredMember(module, 'default');
  const value = main?.value;
  if (main && value && (value.kind !== 'object' || value.call))
    return { found: true, entity: main, path: [], certain: true };

  const holder = main && value ? main : module;
  const values = valueNames(holder).map((name) => ({ name, entity: holder.member(name)! }));
  const classes = values.filter(({ entity }) => callOf(entity.value ?? UNKNOWN)?.kind === 'class');
  const [only] = classes;
  if (only && classes.every(({ entity }) => entity.value === only.entity.value)) {
    const isExported = declaredMember(module, only.name)?.value === only.entity.value;
    return {
      found: true,
      entity: only.entity,
      path: isExported ? [only.name] : ['default', only.name],
      certain: true,
    };
  }
  if (classes.length > 1) {
    return {
      found: false,
      cause: 'the module exports several classes and none is the default',
      remedy: `Name one after a '#': ${listOf(
        classes.map(({ name }) => name),
        'or',
      )}.`,
    };
  }
  if (module.open || values.some(({ entity }) => entity.value?.kind === 'unknown')) {
    return { found: true, entity: module.member('default') ?? UNKNOWN_ENTITY, path: [], certain: false };
  }
  const isEmptyCommonJs = values.length === 0 && !module.memberNames.includes('default');
  if (main && value && !isEmptyCommonJs) return { found: true, entity: main, path: [], certain: true };
  return {
    found: false,
    cause: 'the module has no default export and exports no class',
    remedy:
      values.length > 0
        ? `Name an export after a '#', or a function as the factory-method: ${listOf(
            values.map(({ name }) => name),
            'or',
          )}.`
        : 'Export the class from the module.',
  };
}

function stepInto({ entity, path, certain }: Hit, name: string): Hit | undefined {
  const member = declaredMember(entity, name);
  if (member?.value) return { found: true, entity: member, path: [...path, name], certain };
  if (member || !entity.open) return undefined;
  return {
    found: true,
    entity: entity.member(name) ?? UNKNOWN_ENTITY,
    path: [...path, name],
    certain: false,
  };
}

function missingExport({ entity, path }: Hit, name: string): Miss {
  if (declaredMember(entity, name)) {
    return {
      found: false,
      cause: `'${name}' is only a type`,
      remedy: 'Name a class: a type does not exist at run time.',
    };
  }
  const names = valueNames(entity);
  const match = closest(name, names);
  const main = path.length === 0 ? declaredMember(entity, 'default')?.value : undefined;
  const isDefault = main?.kind === 'class' && main.instance.name === name;
  return {
    found: false,
    match,
    cause:
      path.length === 0
        ? `the module has no export '${name}'`
        : `'${path.join('.')}' has no member '${name}'`,
    remedy: isDefault
      ? `It is the default export: leave out '#${name}'.`
      : suggestion(match, names, `Export '${name}' from the module.`),
  };
}

function missingMember(cause: string, name: string, names: readonly string[]): Miss {
  const match = closest(name, names);
  const remedy = suggestion(match, names, 'To call a method of an instance, use factory-bean.');
  return { found: false, cause, remedy, match, lacksMember: true };
}

function suggestion(match: string | undefined, names: readonly string[], otherwise: string): string {
  if (match !== undefined) return `Did you mean '${match}'?`;
  return names.length > 0 ? `Choose from ${listOf(names)}.` : otherwise;
}

function valueNames(entity: Entity): string[] {
  return entity.memberNames.filter((name) => declaredMember(entity, name)?.value !== undefined);
}
