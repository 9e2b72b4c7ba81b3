import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { Word } from '../../../definitions/value.js';
import { didYouMean } from '../../../diagnostics/suggest.js';
import { partsOf } from '../../../planning/module-values.js';
import type { PathPattern } from '../../web/http/path-pattern.js';
import { errorsOf } from '../../web/planning/error-classes.js';
import { isLiteral } from '../../web/planning/settings.js';
import type { Wiring } from '../../web/planning/wiring.js';
import { Prefixes } from '../broker/prefixes.js';
import type {
  MappingDeclaration,
  MessagingDeclaration,
  MethodDeclaration,
} from '../mappings/declarations.js';
import { VARIABLE } from '../mappings/replies.js';
import { type Occasion, planArguments } from './arguments.js';
import { checkClaims } from './check-claims.js';
import { readDecoratedRoles } from './decorated-roles.js';
import { brokersOf } from './definitions.js';
import type { MappingRole, Role } from './methods.js';
import { readWrittenRoles } from './written-roles.js';

type Mapped = MappingRole & { readonly pattern: PathPattern };

/** Works out all mappings and exception handlers of a `<websocket:message-broker>`, and reports their mistakes. */
export function declareMessaging(broker: NamespaceElement, wiring: Wiring): MessagingDeclaration {
  const roles = readWrittenRoles(wiring);
  readDecoratedRoles(roles, wiring);
  const mapped = roles.mappings.flatMap((role) => {
    const pattern = wiring.pattern(role.destination);
    return pattern ? { ...role, pattern } : [];
  });
  for (const command of ['SEND', 'SUBSCRIBE']) {
    const claims = mapped
      .filter((each) => each.command === command)
      .map(({ pattern, method, destination: { position } }) => ({
        pattern,
        owner: `${method.bean}.${method.name}`,
        position,
      }));
    checkClaims(claims, 'destination', wiring);
  }
  const prefixes = prefixesOf(broker);
  if (prefixes)
    for (const role of [...mapped, ...roles.exceptionHandlers]) checkReach(role, prefixes, wiring);

  return {
    mappings: mapped.flatMap((each) => declareMapping(each, wiring) ?? []),
    exceptionHandlers: roles.exceptionHandlers.flatMap((role) => {
      const { method, isShared } = role;
      const served = mapped.filter((each) => isShared || each.method.bean === method.bean);
      const variables = served.flatMap(({ pattern }) => pattern.variableNames);
      const declared = declareMethod(role, { kind: 'error', variables }, wiring);
      return declared ? { ...declared, isShared, errors: errorsOf(role.errors, method, wiring) } : [];
    }),
  };
}

function declareMapping(role: Mapped, wiring: Wiring): MappingDeclaration | undefined {
  const { pattern, command, method, destination } = role;
  const declared = declareMethod(role, { kind: command, variables: pattern.variableNames }, wiring);
  if (!declared) return undefined;
  const used = new Set([
    ...declared.args.flatMap((argument) => (argument.from === 'destination' ? argument.key : [])),
    ...[...declared.sendTo, ...declared.sendToUser].flatMap(variablesIn),
  ]);
  for (const variable of pattern.variableNames.filter((name) => !used.has(name))) {
    wiring.planning.report({
      code: 'unused-path-variable',
      severity: 'warning',
      message: `the destination '${pattern.text}' has the variable '${variable}', which no parameter of ${method.bean}.${method.name}() takes`,
      remedy: `Add a parameter named ${variable}, or write * in its place.`,
      position: destination.position,
    });
  }
  return { ...declared, command, destination: pattern.text };
}

function declareMethod(role: Role, occasion: Occasion, wiring: Wiring): MethodDeclaration | undefined {
  const { method, replies } = role;
  const { variables } = occasion;
  function checked({ text, position }: Word): string {
    for (const name of variablesIn(text).filter((each) => !variables.includes(each))) {
      const remedy = didYouMean(name, variables, `Add {${name}} to the destination of the mapping.`);
      wiring.refuse(`'${text}' has the variable '${name}', which its mapping lacks`, remedy, position);
    }
    return text;
  }
  const [sendTo, sendToUser] = [replies.sendTo.map(checked), replies.sendToUser.map(checked)];
  const args = planArguments(role, occasion, wiring);
  return (
    args && { bean: method.bean, method: method.name, args, sendTo, sendToUser, broadcast: replies.broadcast }
  );
}

function variablesIn(template: string): string[] {
  return Array.from(template.matchAll(VARIABLE), ([, name]) => name!);
}

/** Undefined if placeholders decide them. */
function prefixesOf(broker: NamespaceElement): Prefixes | undefined {
  const words = [
    broker.attributes.get('application-destination-prefix'),
    broker.attributes.get('user-destination-prefix'),
    brokersOf(broker)[0]?.attributes.get('prefix'),
  ];
  if (!words.every((word) => !word || isLiteral(word))) return undefined;
  const [applicationDestinationPrefix, user, prefix] = words.map((word) => partsOf(word?.text));
  return new Prefixes({ applicationDestinationPrefix, userDestinationPrefix: user![0], prefix });
}

function checkReach({ replies }: Role, prefixes: Prefixes, wiring: Wiring): void {
  for (const { text, position } of replies.sendTo) {
    if (prefixes.isBrokers(text) || prefixes.isUsers(text) || /^\/?[^/]*\{/.test(text)) continue;
    wiring.refuse(
      `a result is sent to '${text}', which is not the broker's`,
      "Start it with one of the broker's prefixes.",
      position,
    );
  }
}
