export { ServerSentEvent, type ServerSentEventFields } from '../results/events.js';
export { MultipartFile } from './multipart-file.js';
