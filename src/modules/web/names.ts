export const DISPATCHER = 'beanwire.web';
/** A proxy of the current request, for beans to be given. */
export const REQUEST_BEAN = 'webRequest';
