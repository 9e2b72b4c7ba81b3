import { readPath } from '../../conversion/property-access.js';
import { parsePropertyPath } from '../../conversion/property-path.js';
import type { ConfigurableFactory } from '../../factory/configurable-factory.js';
import type { Converter, ObjectProvider, Scope } from '../../factory/roles.js';

/** Gives what a path such as `address.city` leads to. */
export class PropertyPathFactoryBean {
  targetObject: unknown;
  propertyPath: string = '';

  getObjectType(): undefined {
    return undefined;
  }

  /** The path is read anew for each use, as in Spring. */
  isSingleton(): boolean {
    return false;
  }

  getObject(): unknown {
    return readPath(this.targetObject, parsePropertyPath(this.propertyPath));
  }
}

/** Gives a provider of another bean. */
export class ProviderFactoryBean {
  provider?: ObjectProvider<unknown>;

  getObjectType(): undefined {
    return undefined;
  }

  getObject(): ObjectProvider<unknown> {
    return this.provider!;
  }
}

/** Registers scopes by name, before the beans that use them are built. */
export class CustomScopeConfigurer {
  scopes: Map<string, Scope> = new Map();
  order: number = Number.MAX_SAFE_INTEGER;

  getOrder(): number {
    return this.order;
  }

  postProcessBeanFactory(factory: ConfigurableFactory): void {
    for (const [name, scope] of this.scopes) factory.registerScope(name, scope);
  }
}

/** Holds the user's converters. It takes effect under the name `conversionService`. */
export class ConversionService {
  converters: Converter<unknown>[] = [];

  /** Planning has picked the converter by its declared return type. */
  convertWith(index: number, text: string): unknown {
    return this.converters[index]!.convert(text);
  }
}
