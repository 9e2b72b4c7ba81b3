/** The rule with a method's very name, or else the longest pattern that matches it. */
export function ruleFor<Rule extends { readonly name: string }>(
  method: string,
  rules: readonly Rule[],
): Rule | undefined {
  return (
    rules.findLast(({ name }) => name === method) ??
    rules
      .filter(({ name }) => matches(name, method))
      .sort((a, b) => a.name.length - b.name.length)
      .at(-1)
  );
}

function matches(pattern: string, name: string): boolean {
  const parts = pattern.split('*').map((part) => part.replace(/\W/g, '\\$&'));
  return new RegExp(`^${parts.join('.*')}$`).test(name);
}
