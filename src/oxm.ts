// Applications and compiled modules load this, so it must import nothing of planning.
export {
  XmlAttribute,
  XmlElement,
  XmlElementWrapper,
  XmlRootElement,
  XmlTransient,
  XmlValue,
} from './modules/oxm/decorators.js';
export { MarshallingError, UnmarshallingError, XmlMappingError } from './modules/oxm/errors.js';
export { XmlMarshaller } from './modules/oxm/marshaller.js';
export type { Marshaller, MarshallerSettings } from './modules/oxm/marshaller.js';
