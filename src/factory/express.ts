import { composeMaker } from './compose-maker.js';
import type { Container } from './container.js';
import { generateMaker } from './generate-maker.js';
import { type Maker, NOT_PLAIN, Recipes } from './recipe.js';
import type { Slot } from './slot.js';

/** Generating a function costs about as much as this many requests do without one. */
export const REQUESTS_BEFORE_EXPRESS = 50;

let canGenerateCode = true;

/**
 * A function that builds a prototype and all that it needs, by repeating the calls that the factory made for
 * earlier instances. Undefined if more than plain calls is involved.
 */
export function expressMaker(slot: Slot, container: Container): Maker | undefined {
  if (container.postProcessors.length > 0) return undefined;
  try {
    return (canGenerateCode ? generateMaker : composeMaker)([slot], new Recipes(container));
  } catch (error) {
    if (error === NOT_PLAIN) return undefined;
    if ((error as Error).name !== 'EvalError' || !canGenerateCode) throw error;
    // Node runs with --disallow-code-generation-from-strings.
    canGenerateCode = false;
    return expressMaker(slot, container);
  }
}
