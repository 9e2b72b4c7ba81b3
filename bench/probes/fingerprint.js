/**
 * A checksum of the objects that the roots lead to: the class of each, its number with that number's type, and
 * which of them are the same object.
 */
export function fingerprint(roots) {
  const serials = new Map();
  let hash = 0;
  const add = (text) => {
    for (let index = 0; index < text.length; index++)
      hash = (Math.imul(hash, 31) + text.charCodeAt(index)) | 0;
  };
  const visit = (bean) => {
    if (typeof bean !== 'object' || bean === null) return add(`${bean};`);
    if (serials.has(bean)) return add(`#${serials.get(bean)};`);
    serials.set(bean, serials.size);
    add(`${bean.constructor.name} ${typeof bean.weight} ${bean.weight};`);
    visit(bean.left);
    visit(bean.right);
  };
  for (const root of roots) visit(root);
  return `${serials.size} objects, checksum ${(hash >>> 0).toString(16)}`;
}
