import { join } from 'node:path';
import { ref } from '@mikro-orm/core';
import { loadContext } from 'beanwire';
import { PageRequest } from 'beanwire/jpa';
import { ALL, onDatabases } from '../support/databases.js';
import { ROOT } from '../support/project.js';
import { Post, Vote } from './forum/model.js';
import { collected } from './support.js';

const FORUM = join(ROOT, 'test/jpa/forum/beans.yaml');

const titles = (posts) => posts.map(({ title }) => title).toSorted();

onDatabases(ALL, (database) => {
  let context, posts, tags, votes, question, answer;

  beforeAll(async () => {
    // The second start finds tables to drop.
    await (await loadContext([FORUM], { properties: { url: database.url } })).close();
    context = await loadContext([FORUM], { properties: { url: database.url } });
    [posts, tags, votes] = ['posts', 'tags', 'votes'].map((name) => context.getBean(name));
    question = Object.assign(new Post(), { title: 'question', data: { views: 1 } });
    question.tags.add(await tags.saveAll(['x', 'y'].map((id) => ({ id, label: id.toUpperCase() }))));
    await posts.save(question);
    answer = await posts.save(Object.assign(new Post(), { title: 'answer', parent: ref(question) }));
  });
  afterAll(() => context?.close());

  test('queries pass through references and many-to-many relations', async () => {
    expect(titles(await posts.findByParentTitleIgnoreCase('QUESTION'))).toEqual(['answer']);
    expect(titles(await posts.findByParentTitleOrTitle('question', 'question'))).toEqual([
      'answer',
      'question',
    ]);
    expect(titles(await posts.findByTagsLabelIgnoreCase('x'))).toEqual(['question']);
    expect(titles(await posts.findByTagsContains(await tags.findById('y')))).toEqual(['question']);
    expect(titles(await posts.findByTagsIsEmpty())).toEqual(['answer']);
    expect(await posts.countByTagsLabelIn(['X', 'Y'])).toBe(1);
    expect(await posts.findViewByTitle('answer')).toEqual({ title: 'answer', parent: { title: 'question' } });
  });

  test('a detached entity brings its JSON and its links along', async () => {
    const detached = await posts.findById(question.id);
    detached.tags.remove((await detached.tags.loadItems()).find(({ id }) => id === 'x'));
    detached.data.views = 5;
    await posts.save(detached);
    await tags.save({ id: 'y', label: 'Z' });
    const stored = await posts.findById(question.id);
    expect([stored.data, (await stored.tags.loadItems()).map(({ label }) => label)]).toEqual([
      { views: 5 },
      ['Z'],
    ]);
  });

  test('a number is never compared with an id that is text', async () => {
    const calls = [
      () => tags.findById(0),
      () => tags.deleteById(false),
      () => tags.delete({ id: 0 }),
      () => tags.deleteAllInBatch([{ id: 0 }]),
      () => tags.save({ id: 0, label: 'overwritten' }),
      () => posts.findByTagsContains(0),
      () => votes.findById([question.id, 0]),
    ];
    const outcomes = await Promise.all(calls.map((call) => call().then(String, ({ code }) => code)));
    expect(outcomes).toEqual(calls.map(() => 'invalid-data-access-api-usage'));
    expect(await tags.count()).toBe(2);
  });

  test('composite keys', async () => {
    const vote = (post, voter, points) => Object.assign(new Vote(), { post, voter, points });
    await votes.saveAll([vote(question, 'ann', 1), vote(answer, 'ben', 1)]);
    await votes.save(vote(question, 'ann', 2));
    expect((await votes.findById([question.id, 'ann'])).points).toBe(2);
    expect((await collected(votes.streamByPointsGreaterThan(0))).map(({ voter }) => voter)).toEqual([
      'ann',
      'ben',
    ]);
    expect((await votes.findAll(PageRequest.of(0, 1))).totalElements).toBe(2);
    await votes.deleteById({ post: question.id, voter: 'ann' });
    expect(await votes.count()).toBe(1);
    await votes.deleteAllInBatch(await votes.findAll());
    expect(await votes.count()).toBe(0);
  });
});
