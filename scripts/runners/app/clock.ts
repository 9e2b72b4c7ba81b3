// Every test file mocks this module, which a document names directly.
export function today(): string {
  throw new Error('The real clock was used.');
}
