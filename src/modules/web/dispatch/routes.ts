import type { CorsRule } from '../cors/cors.js';
import type { RouteDeclaration } from '../declarations.js';
import { PathPattern } from '../http/path-pattern.js';
import type { HandlerMethod } from '../roles.js';
import { Advice, type Adviser, type Handler } from './advice.js';
import { BeanMethod } from './bean-method.js';
import { RouteConditions } from './conditions.js';
import type { Routed } from './router.js';
import type { Toolkit } from './toolkit.js';

/** A route, with all that can be worked out before a request comes. */
export interface Route extends Routed {
  readonly declared: RouteDeclaration;
  readonly handler: Handler | undefined;
  readonly advice: Advice;
  /** Whether its model is wanted by more than a `ModelAndView` that it may return. */
  readonly usesModel: boolean;
  readonly cors: CorsRule | undefined;
  /** What interceptors are told of it. */
  readonly face: HandlerMethod;
}

export async function routeOf(
  declared: RouteDeclaration,
  advisers: readonly Adviser[],
  toolkit: Toolkit,
): Promise<Route> {
  const { handler, fixed, path } = declared;
  const advice = new Advice(advisers, handler?.bean);
  const takesModel = handler?.args.some(({ from }) => from === 'model' || from === 'model-attribute');
  return {
    declared,
    pattern: new PathPattern(path),
    conditions: new RouteConditions(declared),
    handler: handler && { declared: handler, method: await BeanMethod.of(handler, toolkit) },
    advice,
    usesModel: handler ? handler.returnsView || takesModel || advice.fillsModel : fixed?.view !== undefined,
    cors: corsOf(declared),
    face: Object.freeze({ beanName: handler?.bean, methodName: handler?.method, pattern: path }),
  };
}

/** Unless it names methods, a `@CrossOrigin` allows those of its route. */
function corsOf({ cors, methods }: RouteDeclaration): CorsRule | undefined {
  if (!cors || cors.allowedMethods || methods.length === 0) return cors;
  return { ...cors, allowedMethods: methods.includes('GET') ? [...methods, 'HEAD'] : methods };
}
