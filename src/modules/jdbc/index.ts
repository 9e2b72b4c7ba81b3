import type { BeanSpec, ValueSpec } from '../../definitions/bean-spec.js';
import type { NamespaceElement } from '../../definitions/namespace-element.js';
import { BeansError } from '../../diagnostics/errors.js';
import type {
  ModuleSite,
  NamespaceHandler,
  ParsedElement,
  ParserContext,
} from '../../planning/documents/namespace-handler.js';
import { SCHEME_REMEDY, dialectOf } from './url-scheme.js';
import validate from './validate.generated.js';

const DEFAULT_NAME = 'dataSource';

const PARSERS: Readonly<Record<string, (element: ParsedElement, context: ParserContext) => BeanSpec>> = {
  'data-source'({ attributes }, context) {
    const url = attributes['url']!;
    if (isLiteral(url) && !dialectOf(url))
      context.error('has a URL that names no known database', SCHEME_REMEDY, 'url');
    const options = objectOf({
      username: attributes['username'],
      password: attributes['password'],
      poolSize: attributes['pool-size'],
      connectionTimeout: attributes['connection-timeout'],
    });
    return {
      ...identityOf(attributes, context),
      class: 'beanwire/jdbc#DataSource',
      constructorArgs: [url, options],
    };
  },
  'embedded-database': (element, context) => ({
    ...identityOf(element.attributes, context),
    class: 'beanwire/jdbc#EmbeddedDatabase',
    constructorArgs: [scriptsOf(element)],
  }),
  'initialize-database': (element) => ({
    class: 'beanwire/jdbc#DataSourceInitializer',
    constructorArgs: [
      { ref: element.attributes['data-source'] ?? DEFAULT_NAME },
      scriptsOf(element),
      objectOf({
        enabled: element.attributes['enabled'],
        ignoreFailures: element.attributes['ignore-failures'],
      }),
    ],
  }),
};

function identityOf(attributes: ParsedElement['attributes'], { isNested }: ParserContext): BeanSpec {
  return {
    name: attributes['id'] ?? (isNested ? undefined : DEFAULT_NAME),
    primary: attributes['primary'] === 'true',
  };
}

function scriptsOf({ attributes, children }: ParsedElement): ValueSpec {
  return children.map((script) => objectOf({ separator: attributes['separator'], ...script.attributes }));
}

function objectOf(fields: ParsedElement['attributes']): ValueSpec {
  const given = Object.entries(fields).filter((field): field is [string, string] => field[1] !== undefined);
  return { object: Object.fromEntries(given) };
}

function isLiteral(text: string): boolean {
  return !/[$#]\{/.test(text);
}

/** A script that is missing is reported with the document's other mistakes, where its location is plain to see. */
function findScripts({ attributes, children }: NamespaceElement, { locator, problems }: ModuleSite): void {
  if (attributes.get('enabled')?.text === 'false') return;
  for (const location of children.map((script) => script.attributes.get('location')!)) {
    try {
      if (isLiteral(location.text)) locator.find(location);
    } catch (error) {
      if (!(error instanceof BeansError)) throw error;
      for (const problem of error.problems) problems.add(problem);
    }
  }
}

export default {
  validate,
  install(element, site) {
    findScripts(element, site);
    return false;
  },
  parse: (element, context) => PARSERS[element.name]!(element, context),
} satisfies NamespaceHandler;
