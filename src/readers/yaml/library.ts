import type * as Yaml from 'yaml';
import { lazyLibrary } from '../../resources/libraries.js';

export const yaml = lazyLibrary<typeof Yaml>('yaml');
