export function capitalised(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

/** As in JavaBeans: `Port` gives `port`, but `URL` stays `URL`. */
export function decapitalised(name: string): string {
  return /^\p{Lu}{2}/u.test(name) ? name : name.charAt(0).toLowerCase() + name.slice(1);
}

/** `readOnly` for `read-only`. */
export function camelCased(name: string): string {
  return name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
}
