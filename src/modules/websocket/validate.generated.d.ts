/** Made from the module's schema in `schemas/` by `scripts/generate-validators.js`. */
declare const validate: unknown;
export default validate;
