import type { CrudRepository, JpaRepository, PagingAndSortingRepository } from 'beanwire/jpa';
import type { Post, Tag, Vote } from './model.js';

export interface Tags extends CrudRepository<Tag, string> {}

export interface Posts extends PagingAndSortingRepository<Post, bigint> {
  findByParentTitleIgnoreCase(title: string): Promise<Post[]>;
  findByParentTitleOrTitle(parent: string, title: string): Promise<Post[]>;
  findByTagsLabelIgnoreCase(label: string): Promise<Post[]>;
  findByTagsContains(tag: Tag): Promise<Post[]>;
  findByTagsIsEmpty(): Promise<Post[]>;
  countByTagsLabelIn(labels: string[]): Promise<number>;
  findViewByTitle(title: string): Promise<{ title: string; parent: { title: string } | null }>;
}

export default interface Votes extends JpaRepository<Vote, [bigint, string]> {
  streamByPointsGreaterThan(points: number): AsyncIterable<Vote>;
}
