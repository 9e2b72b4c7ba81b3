import type { EventSubscriber } from '@mikro-orm/core';
import type { Entity } from './library.js';

/** Tells who is making the current change. */
export interface AuditorAware<Auditor> {
  getCurrentAuditor(): Auditor | null | undefined | Promise<Auditor | null | undefined>;
}

export const AUDITED_ROLES = ['CreatedDate', 'LastModifiedDate', 'CreatedBy', 'LastModifiedBy'] as const;

/** The field for each role that a class has one for. */
export type AuditedFields = Partial<Record<(typeof AUDITED_ROLES)[number], string>>;

export interface Auditing {
  readonly entities: readonly { readonly type: unknown; readonly fields: AuditedFields }[];
  readonly auditorAware?: AuditorAware<unknown>;
  readonly dateTimeProvider?: { getNow(): Date };
  readonly setDates?: boolean;
  readonly modifyOnCreation?: boolean;
}

export function auditingSubscriber(auditing: Auditing): EventSubscriber<Entity> {
  const { entities, auditorAware, dateTimeProvider, setDates = true, modifyOnCreation = true } = auditing;

  async function stamp(entity: Entity, stages: readonly ('Created' | 'LastModified')[]): Promise<void> {
    const matching = entities.filter(({ type }) => entity instanceof (type as Function));
    if (matching.length === 0) return;
    const fields: AuditedFields = Object.assign({}, ...matching.map((each) => each.fields));
    const now = dateTimeProvider?.getNow() ?? new Date();
    const auditor =
      fields.CreatedBy || fields.LastModifiedBy ? await auditorAware?.getCurrentAuditor() : undefined;
    for (const stage of stages) {
      const [date, by] = [fields[`${stage}Date`], fields[`${stage}By`]];
      if (date && setDates) entity[date] = new Date(now);
      if (by && auditor != null) entity[by] = auditor;
    }
  }

  return {
    beforeCreate: ({ entity }) => stamp(entity, modifyOnCreation ? ['Created', 'LastModified'] : ['Created']),
    beforeUpdate: ({ entity }) => stamp(entity, ['LastModified']),
  };
}
