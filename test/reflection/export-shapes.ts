/** Modules in each shape that exports a class `Users` taking `name`, with the reference that names it. */
export const EXPORT_SHAPES: readonly (readonly [
  title: string,
  file: string,
  name: string,
  source: string,
])[] = [
  ['a named export', 'a.mjs', 'Users', 'export class Users { constructor(name) {} }'],
  [
    'a renamed export',
    'b.mjs',
    'People',
    'class Users { constructor(name) {} }\nexport { Users as People };',
  ],
  [
    'a default export',
    'c.mjs',
    '',
    'export default class Users { constructor(name) {} }\nexport class Other {}',
  ],
  ['the only class', 'd.mjs', '', 'export class Users { constructor(name) {} }\nexport function help() {}'],
  [
    'a nested class',
    'e.mjs',
    'Outer.Users',
    'export class Outer { static Users = class { constructor(name) {} }; }',
  ],
  ['a re-export', 'f.mjs', 'Users', "export * from './a.mjs';"],
  ['a namespace re-export', 'g.mjs', 'all.Users', "export * as all from './a.mjs';"],
  ['module.exports', 'h.cjs', '', 'module.exports = class Users { constructor(name) {} };'],
  [
    'an exported object',
    'i.cjs',
    'Users',
    'class Users { constructor(name) {} }\nmodule.exports = { size: 1 + 1, Users };',
  ],
  [
    'the only class of an object',
    'j.cjs',
    '',
    'class Users { constructor(name) {} }\nmodule.exports = { Users };',
  ],
  ['exports.name', 'k.cjs', 'Users', 'exports.Users = class { constructor(name) {} };'],
  ['a forwarded require', 'l.cjs', 'Users', "module.exports = require('./i.cjs');"],
  ['a spread require', 'm.cjs', 'Users', "module.exports = { ...require('./k.cjs') };"],
  ['Object.assign', 'n.cjs', 'Users', "Object.assign(exports, require('./k.cjs'));"],
  [
    'a constructor function',
    'o.cjs',
    '',
    'module.exports = Users;\nfunction Users(name) { this.name = name; }',
  ],
  [
    'a variable that is exported too',
    'p.cjs',
    '',
    'var Users = (module.exports = function (name) { this.name = name; });',
  ],
  [
    'a getter',
    'q.cjs',
    'Users',
    "const k = require('./k.cjs');\nObject.defineProperty(exports, 'Users', { enumerable: true, get: function () { return k.Users; } });",
  ],
  [
    'the default export of tsc',
    'r.cjs',
    '',
    `Object.defineProperty(exports, "__esModule", { value: true });
     exports.Other = void 0;
     class Users { constructor(name) {} }
     exports.default = Users;
     exports.Other = class {};`,
  ],
  [
    'a class that tsc decorated',
    's.cjs',
    'Users',
    `var __decorate = (decorators, target) => target;
     exports.Users = void 0;
     let Users = class Users { constructor(name) {} };
     exports.Users = Users;
     exports.Users = Users = __decorate([], Users);`,
  ],
  [
    'the default export of Babel',
    't.cjs',
    '',
    `Object.defineProperty(exports, "__esModule", { value: true });
     exports.default = void 0;
     class Users { constructor(name) {} }
     var _default = exports.default = Users;`,
  ],
  [
    'an ES5 class',
    'u.cjs',
    'Users',
    `var Users = (function () {
       function Users(name) {}
       Users.prototype.list = function () {};
       return Users;
     })();
     exports.Users = Users;`,
  ],
];

export const SHAPE_FILES: Readonly<Record<string, string>> = Object.fromEntries(
  EXPORT_SHAPES.map(([, file, , source]) => [file, source]),
);
