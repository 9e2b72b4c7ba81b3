import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { Position } from '../../../diagnostics/position.js';
import type { ModuleSite } from '../../../planning/documents/namespace-handler.js';

interface Difference {
  /** The value that asks for what happens anyway. */
  readonly harmless?: string;
  readonly remedy: string;
}

const EXACT_PATHS: Difference = {
  harmless: 'false',
  remedy: 'Paths match exactly. Map each spelling that you need.',
};

/** The elements and attributes of Spring's namespace that have no equivalent. The schema lets them get this far. */
const DIFFERENCES = new Map<string, Difference>(
  Object.entries({
    'default-servlet-handler': {
      remedy: 'Serve the files with <mvc:resources mapping="/**" location="public"/>. Routes win over it.',
    },
    'async-support': { remedy: 'Remove it: any handler may be an async method.' },
    'resource-chain': { remedy: 'Give <mvc:resources> versioned="true" or precompressed="true".' },
    jsp: { remedy: 'Write the views as Eta templates, and put <mvc:eta/> here.' },
    'content-negotiation-manager': { remedy: 'Give its settings to <mvc:content-negotiation>.' },
    'conversion-service': {
      harmless: 'conversionService',
      remedy:
        'The bean named conversionService converts arguments. Give yours that name or alias, and remove this.',
    },
    'ignore-default-model-on-redirect': {
      harmless: 'true',
      remedy: 'The model never goes into a redirect. Take a RedirectAttributes parameter for that.',
    },
    'suffix-pattern': EXACT_PATHS,
    'trailing-slash': EXACT_PATHS,
  }),
);

/** Tells what to write in the place of the parts of a Spring document that cannot work here. */
export function checkSpringSettings(element: NamespaceElement, site: ModuleSite): void {
  const refuse = (what: string, { remedy }: Difference, position: Position): void =>
    site.problems.add({ code: 'schema', message: `${what} has no equivalent in beanwire`, remedy, position });

  const missing = DIFFERENCES.get(element.name);
  if (missing) return refuse(`'mvc:${element.name}'`, missing, element.position);
  for (const [name, { text, position }] of element.attributes) {
    const difference = DIFFERENCES.get(name);
    if (difference && text !== difference.harmless) refuse(`${name}="${text}"`, difference, position);
  }
  for (const child of element.children) checkSpringSettings(child, site);
}
