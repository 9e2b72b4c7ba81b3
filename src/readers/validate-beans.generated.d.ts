import type { Validator } from './schema/violations.js';

/** Made from `schemas/beans.schema.json` by `scripts/generate-validators.js`. */
declare const validate: Validator;
export default validate;
