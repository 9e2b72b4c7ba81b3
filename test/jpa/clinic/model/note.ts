import { EntitySchema } from '@mikro-orm/core';

export interface Note {
  id?: number;
  body: string;
}

export const NoteSchema = new EntitySchema<Note>({
  name: 'Note',
  properties: { id: { type: 'number', primary: true }, body: { type: 'string' } },
});
