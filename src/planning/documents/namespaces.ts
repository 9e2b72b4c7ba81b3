import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { NamespaceElement } from '../../definitions/namespace-element.js';
import { errorOf } from '../../diagnostics/errors.js';
import { didYouMean } from '../../diagnostics/suggest.js';
import { OWN_MODULES } from '../../readers/namespaces.js';
import type { Validator } from '../../readers/schema/violations.js';
import type { ModuleLoader } from '../../reflection/module-loader.js';
import type { Reflector } from '../../reflection/reflector.js';
import { lazyLibrary, nativeRequire } from '../../resources/libraries.js';
import { directoryOf, isFile } from '../../resources/locator.js';
import { ownFile } from '../../resources/own-files.js';
import type { NamespaceHandler } from './namespace-handler.js';

const SPRING = 'http://www.springframework.org/schema/';

const ajv = lazyLibrary<typeof import('ajv')>('ajv');

export interface Namespace {
  readonly handler: NamespaceHandler;
  readonly validate: Validator | undefined;
}

export interface NamespaceOptions {
  /** By namespace URI. */
  readonly handlers?: Readonly<Record<string, NamespaceHandler>>;
  readonly reflector: Reflector;
  /** Absent where user code must not run. Users' own namespaces are then passed over. */
  readonly modules?: ModuleLoader;
}

/** Finds handlers: those given through the API, those in the nearest package.json, then our own. */
export class Namespaces {
  readonly #options: NamespaceOptions;
  readonly #known = new Map<string, Namespace | undefined>();

  constructor(options: NamespaceOptions) {
    this.#options = options;
  }

  /** Undefined for a namespace that exists but may not be loaded. Throws for one that nobody handles. */
  of(element: NamespaceElement): Namespace | undefined {
    if (!this.#known.has(element.namespace)) {
      const handler = this.#handlerOf(element);
      this.#known.set(element.namespace, handler && { handler, validate: validatorOf(handler) });
    }
    return this.#known.get(element.namespace);
  }

  #handlerOf(element: NamespaceElement): NamespaceHandler | undefined {
    const { namespace, position } = element;
    const { handlers = {} } = this.#options;
    if (Object.hasOwn(handlers, namespace)) return handlers[namespace];

    // Spring Data has its namespaces one step further down.
    const own = OWN_MODULES.find((name) => SPRING + name === namespace.replace(/\/data(?=\/jpa$)/, ''));
    const file = own && ownFile(`dist/modules/${own === 'mvc' ? 'web' : own}.js`);
    if (file) return (nativeRequire(import.meta.url)(file) as Default).default;

    const { directory, references } = declaredNamespaces(directoryOf(position));
    if (Object.hasOwn(references, namespace))
      return this.#loadDeclared(references[namespace]!, directory, element);

    const known = [
      ...OWN_MODULES.map((name) => SPRING + name),
      ...Object.keys({ ...handlers, ...references }),
    ];
    throw errorOf({
      code: 'unknown-namespace',
      message: `nothing handles '${element.name}' of the namespace '${namespace}'`,
      remedy: didYouMean(
        namespace,
        known,
        'Name a handler for it under "beanwire": { "namespaces": … } in package.json.',
      ),
      position,
    });
  }

  #loadDeclared(written: string, directory: string, element: NamespaceElement): NamespaceHandler | undefined {
    const { reflector, modules } = this.#options;
    const { namespace, position } = element;
    const subject = `the handler of the namespace '${namespace}'`;
    const resolved = reflector.resolve(String(written), directory);
    if (!resolved.found) throw errorOf({ ...resolved, message: `${subject} ${resolved.message}`, position });
    try {
      modules?.loadSync(resolved.reference.module);
    } catch (cause) {
      const message = `${subject} failed to load: ${String(cause)}`;
      throw errorOf({ code: 'module-failed', message, remedy: 'Mend that module.', position }, { cause });
    }
    return modules?.get(resolved.reference) as NamespaceHandler | undefined;
  }
}

interface Default {
  readonly default: NamespaceHandler;
}

function validatorOf({ validate, schema }: NamespaceHandler): Validator | undefined {
  if (validate || !schema) return validate as Validator | undefined;
  return new (ajv().Ajv)({ allErrors: true, verbose: true, strict: false }).compile(schema) as Validator;
}

function declaredNamespaces(start: string): { directory: string; references: Record<string, string> } {
  for (let directory = start; ; directory = dirname(directory)) {
    const manifest = join(directory, 'package.json');
    const references = isFile(manifest) ? namespacesIn(manifest) : undefined;
    if (references || dirname(directory) === directory) return { directory, references: references ?? {} };
  }
}

function namespacesIn(manifest: string): Record<string, string> | undefined {
  try {
    return JSON.parse(readFileSync(manifest, 'utf8').replace(/^\ufeff/, '')).beanwire?.namespaces;
  } catch {
    // Node reports a broken package.json far better than we could.
    return undefined;
  }
}
