import { rewriteDefinitions } from '../../definitions/rewrite.js';
import type { Planning } from '../planning.js';
import { equivalentOf } from '../well-known-classes.js';

/** Puts our own equivalents in the place of Spring's and Java's classes. */
export function resolveWellKnownClasses(planning: Planning): void {
  planning.rewriteAll((written, name) =>
    written.abstract
      ? written
      : rewriteDefinitions(written, (definition) =>
          equivalentOf(definition, { name, planning, report: (finding) => planning.reportOn(name, finding) }),
        ),
  );
}
