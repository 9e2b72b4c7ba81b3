// What the elements of a document tell a dispatcher. Planning converts and checks their text by these types.
import type { DataSize, Duration } from '../../conversion/quantities.js';
import type { Resource } from '../../resources/resource.js';
import type { PagingSettings } from './arguments/paging.js';
import type { NegotiationSettings } from './converters/negotiation.js';
import type { CorsRule } from './cors/cors.js';
import type { CsrfSettings } from './csrf/csrf.js';
import type { MultipartSettings } from './multipart/multipart.js';
import type { ResourceSettings } from './resources/static-resources.js';
import type {
  HandlerInterceptor,
  HandlerMethodArgumentResolver,
  HttpMessageConverter,
  ViewResolver,
} from './roles.js';
import type { SessionSettings } from './sessions/sessions.js';

export interface FastifySettings {
  readonly trustProxy?: string;
  readonly maxBodySize?: DataSize;
  readonly requestTimeout?: Duration;
  readonly options?: Record<string, unknown>;
}

export interface PluginSettings {
  readonly plugin: unknown;
  readonly options?: Record<string, unknown>;
}

export interface MappedInterceptor {
  readonly interceptor: HandlerInterceptor;
  readonly paths: string[];
  readonly excludes: string[];
}

export interface EtaSettings {
  readonly location: Resource;
  readonly suffix?: string;
  readonly cache?: boolean;
  readonly contentType?: string;
}

export interface ViewSettings {
  readonly resolvers: { readonly eta?: EtaSettings; readonly resolver?: ViewResolver }[];
  readonly beanNames?: boolean;
  readonly negotiation?: { readonly json?: boolean };
}

export interface ServedFiles {
  readonly mapping: string;
  readonly location: Resource[];
  readonly cachePeriod?: number;
  readonly versioned?: boolean;
  readonly precompressed?: boolean;
  readonly cacheControl?: ResourceSettings['cacheControl'];
}

export interface WebSettings {
  readonly fastify?: FastifySettings;
  readonly plugins?: PluginSettings[];
  readonly interceptors?: MappedInterceptor[];
  readonly converters?: HttpMessageConverter[];
  readonly defaultConverters?: boolean;
  readonly argumentResolvers?: HandlerMethodArgumentResolver[];
  readonly validator?: unknown;
  readonly negotiation?: NegotiationSettings;
  readonly cors?: CorsRule[];
  readonly resources?: ServedFiles[];
  readonly views?: ViewSettings;
  readonly sessions?: SessionSettings;
  readonly csrf?: CsrfSettings;
  readonly multipart?: MultipartSettings;
  readonly paging?: PagingSettings;
}
