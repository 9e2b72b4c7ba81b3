import type { Alias } from '../definition-registry.js';
import type { Planning } from '../planning.js';

/** Follows every alias to the bean at the end of its chain. */
export function resolveAliases(planning: Planning): void {
  const { aliases, catalog } = planning;
  const links = new Map(planning.writtenAliases.map((link) => [link.alias.text, link]));

  for (const [name, { name: id, class: type }] of planning.definitions) {
    const stem = id === undefined && type?.text;
    if (stem && name === `${stem}#0` && !links.has(stem) && !planning.definitions.has(stem))
      catalog.classAliases.set(stem, name);
  }

  for (const start of links.keys()) {
    const chain = new Set<string>();
    let name = start;
    for (; links.has(name) && !aliases.has(name) && !chain.has(name); name = links.get(name)!.name.text) {
      chain.add(name);
    }
    if (chain.has(name)) reportCycle([...chain], links.get(name)!, planning);
    const target = aliases.get(name) ?? catalog.classAliases.get(name) ?? name;
    for (const alias of chain) aliases.set(alias, target);
  }

  for (const { alias, name } of links.values()) {
    // An alias hides an earlier bean of its name.
    planning.definitions.delete(alias.text);
    if (links.has(name.text) || catalog.find(name.text)) continue;
    planning.report({
      code: 'unknown-alias',
      message: `the alias '${alias.text}' leads to '${name.text}', which is not defined`,
      remedy: catalog.suggest(name.text, 'Define that bean, or remove the alias.'),
      position: name.position,
    });
  }
}

function reportCycle(chain: readonly string[], { alias }: Alias, planning: Planning): void {
  planning.report({
    code: 'alias-cycle',
    message: `aliases lead to each other: ${[...chain.slice(chain.indexOf(alias.text)), alias.text].join(' → ')}`,
    remedy: 'Let one of them name a bean.',
    position: alias.position,
  });
}
