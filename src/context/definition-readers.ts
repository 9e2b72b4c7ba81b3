import type { DefaultListableBeanFactory } from '../factory/default-listable-bean-factory.js';
import type { DocumentFormat } from '../planning/documents/document-loader.js';
import type { ApplicationContext } from './application-context.js';

type Registry = DefaultListableBeanFactory | ApplicationContext;
type Locations = readonly (string | URL | readonly (string | URL)[])[];

/** Reads XML documents, and whatever they import, into a factory or a context. */
export class XmlBeanDefinitionReader {
  readonly #registry: Registry;

  constructor(registry: Registry) {
    this.#registry = registry;
  }

  /** Takes paths, patterns and `classpath:` locations. Returns the number of definitions that were new. */
  loadBeanDefinitions(...locations: Locations): number {
    return load(this.#registry, locations, 'xml');
  }
}

/** Reads YAML documents, and whatever they import, into a factory or a context. */
export class YamlBeanDefinitionReader {
  readonly #registry: Registry;

  constructor(registry: Registry) {
    this.#registry = registry;
  }

  /** Takes paths, patterns and `classpath:` locations. Returns the number of definitions that were new. */
  loadBeanDefinitions(...locations: Locations): number {
    return load(this.#registry, locations, 'yaml');
  }
}

function load(registry: Registry, locations: Locations, format: DocumentFormat): number {
  const factory = 'getBeanFactory' in registry ? registry.getBeanFactory() : registry;
  return factory.loadDocuments(locations.flat(), format);
}
