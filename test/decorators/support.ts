import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { analyse, type AnalysisOptions } from '../../src/check/analysis.js';
import { ROOT, project, xml } from '../support/project.js';

export type Files = Record<string, string>;

export const SCAN = '<context:component-scan base-package="./src"/>';

const DECORATORS =
  `Autowired Bean Component Conditional ConditionalOnBean ConditionalOnMissingBean ConditionalOnProperty
  Configuration ConfigurationProperties DependsOn EventListener Import ImportResource Lazy Order PostConstruct PreDestroy
  Primary Profile PropertySource Qualifier Repository Scope Service Value stereotype`.split(/\s+/);

/** A project with beanwire installed. Each source imports, on its first line, the decorators that it mentions. */
export function application(files: Files): string {
  const withImports = Object.entries(files).map(([name, text]) => {
    const used = DECORATORS.filter((each) => new RegExp(`(?:@|\\(|, |= )${each}\\b`).test(text));
    return [
      name,
      /\.[jt]s$/.test(name) && used.length > 0
        ? `import { ${used.join(', ')} } from 'beanwire';${text}`
        : text,
    ];
  });
  const folder = project({ 'beans.xml': xml(SCAN), ...Object.fromEntries(withImports) }, 'my app 100%');
  mkdirSync(join(folder, 'node_modules'), { recursive: true });
  symlinkSync(ROOT, join(folder, 'node_modules/beanwire'));
  return folder;
}

/** The beans that planning ends up with, and its problems as `code line: message`. */
export function planned(folder: string, options?: AnalysisOptions): { names: string[]; problems: string[] } {
  const { planning, problems } = analyse([join(folder, 'beans.xml')], options);
  return {
    names: [...planning.definitions.keys()].filter((name) => planning.input.registry.definitions.has(name)),
    problems: problems.map(({ code, position, message }) => `${code} ${position?.line}: ${message}`),
  };
}
