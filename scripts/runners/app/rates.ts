// Every test file mocks this module.
export function rateOf(_item: string): number {
  throw new Error('The real rates were used.');
}
