import type { NamespaceHandler } from '../../planning/documents/namespace-handler.js';
import validate from './validate.generated.js';

export default {
  validate,
  decorate: (_scopedProxy, bean) => ({ ...bean, scopedProxy: true }),
} satisfies NamespaceHandler;
