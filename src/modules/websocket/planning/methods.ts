import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { Word } from '../../../definitions/value.js';
import type { Position } from '../../../diagnostics/position.js';
import { signaturesOf } from '../../../planning/members.js';
import { lineageOf } from '../../../reflection/annotations.js';
import type { Annotation, Type } from '../../../reflection/type.js';
import { type HandlerMethod, handlerMethod } from '../../web/planning/handler-method.js';

export const OURS = 'beanwire/websocket#';

export function isOurs({ id }: Annotation): boolean {
  return id.startsWith(OURS);
}

export interface WrittenReplies {
  readonly sendTo: readonly Word[];
  readonly sendToUser: readonly Word[];
  readonly broadcast: boolean;
}

/** A method in one of its roles, as decorators or a document give it. */
export interface Role {
  readonly method: HandlerMethod;
  readonly replies: WrittenReplies;
  readonly element?: NamespaceElement;
}

export interface MappingRole extends Role {
  readonly command: 'SEND' | 'SUBSCRIBE';
  readonly destination: Word;
}

export interface ExceptionRole extends Role {
  readonly errors: readonly Word[];
  readonly isShared: boolean;
}

export interface Roles {
  readonly mappings: MappingRole[];
  readonly exceptionHandlers: ExceptionRole[];
}

/** A method with the decorators of this module. An override inherits those that it does not repeat. */
export function messageMethod(bean: string, owner: Type, name: string, position: Position): HandlerMethod {
  // The @Valid of beanwire/web is easily imported in the place of ours, and must not be lost.
  const counts = (each: Annotation): boolean => isOurs(each) || each.id === 'beanwire/web#Valid';
  const lineage = owner.kind === 'object' ? lineageOf(owner) : [];
  const versions = lineage.flatMap((each) => each.members.get(name) ?? []);
  const parameters = handlerMethod(bean, owner, name, position).parameters?.map((parameter, index) => {
    const all = versions.map(({ type }) =>
      signaturesOf(type)[0]?.parameters[index]?.annotations?.filter(counts),
    );
    return { ...parameter, annotations: all.find((annotations) => annotations?.length) ?? [] };
  });
  const decorators: Annotation[] = [];
  for (const { annotations = [] } of versions) {
    const replaced = new Set(decorators.map((each) => each.name));
    decorators.push(...annotations.filter((each) => counts(each) && !replaced.has(each.name)));
  }
  return { bean, name, parameters, decorators, position };
}
