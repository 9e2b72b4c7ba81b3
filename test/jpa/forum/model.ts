import { Collection, EntitySchema, type Ref } from '@mikro-orm/core';

export class Tag {
  id!: string;
  label!: string;
}

export class Post {
  id!: bigint;
  title!: string;
  tags = new Collection<Tag>(this);
  parent?: Ref<Post>;
  data?: { views: number };
}

export class Vote {
  post!: Post;
  voter!: string;
  points = 0;
}

export const TagSchema = new EntitySchema({
  class: Tag,
  properties: { id: { type: 'string', primary: true }, label: { type: 'string' } },
});

export const PostSchema = new EntitySchema({
  class: Post,
  properties: {
    id: { type: 'bigint', primary: true },
    title: { type: 'string' },
    tags: { kind: 'm:n', entity: () => Tag },
    parent: { kind: 'm:1', entity: () => Post, ref: true, nullable: true },
    data: { type: 'json', nullable: true },
  },
});

export const VoteSchema = new EntitySchema({
  class: Vote,
  properties: {
    post: { kind: 'm:1', entity: () => Post, primary: true },
    voter: { type: 'string', primary: true },
    points: { type: 'number' },
  },
});
