import { dirname, isAbsolute, relative, sep } from 'node:path';
import type { ExportReference } from '../../reflection/export-reference.js';

/** How a file imports a module. TypeScript finds a source by the name that it compiles to, in every resolution mode. */
export function specifierOf({ module, package: bare }: ExportReference, importer: string): string {
  if (bare !== undefined) return bare;
  if (!isAbsolute(module)) return module;
  const path = relative(dirname(importer), module);
  const compiled = path.replaceAll(sep, '/').replace(/\.([cm]?)tsx?$/, '.$1js');
  return isAbsolute(path) || compiled.startsWith('../') ? compiled : `./${compiled}`;
}

/** A string literal that holds any text on one line. */
export function literal(text: string): string {
  const escaped = text
    .replace(/['\\]/g, '\\$&')
    .replace(
      /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu,
      (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
  return `'${escaped}'`;
}

export function isIdentifier(name: string): boolean {
  return /^[A-Za-z_$][\w$]*$/.test(name);
}
