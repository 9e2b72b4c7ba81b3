// A setup file for Vitest. Vitest rewrites the `import()` of a setup file, and of no other installed one.
import { importThrough } from './reflection/runners.js';

importThrough((module) => import(/* @vite-ignore */ module) as Promise<object>);
