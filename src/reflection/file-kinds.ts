export function isTypeScript(file: string): boolean {
  return /\.(?:[cm]?ts|tsx)$/.test(file);
}

export function isJavaScript(file: string): boolean {
  return /\.(?:[cm]?js|jsx)$/.test(file);
}

export function isDeclarationFile(file: string): boolean {
  return /\.d\.[cm]?ts$/.test(file);
}

/** `users.js` for `users.d.ts`. Any other file is its own script. */
export function scriptOf(file: string): string {
  return file.replace(/\.d\.([cm]?)ts$/, '.$1js');
}

/** Whether a path lies in a package that someone else wrote. */
export function isInstalled(path: string): boolean {
  return /[\\/]node_modules(?:[\\/]|$)/.test(path);
}
