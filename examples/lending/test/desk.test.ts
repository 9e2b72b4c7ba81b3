import assert from 'node:assert/strict';
import { after, mock, test } from 'node:test';
import { closeTestContexts, testContext } from 'beanwire/testing';
import { Desk, Lent } from '../src/desk.js';
import { Refusals } from '../src/refusals.js';

after(closeTestContexts);

test('a loan is published and confirmed', async () => {
  const send = mock.fn();
  const context = await testContext('beans.xml', {
    properties: { 'loan.period': '7d' },
    replace: { consoleMailer: { send } },
  });

  await context.getBean(Desk).lend('Ada', 'Emma');

  assert.deepEqual(context.events(Lent), [new Lent('Ada', 'Emma', 7)]);
  assert.deepEqual(send.mock.calls[0]?.arguments, ['Ada', 'Emma is yours for 7 days.']);
});

test('the aspect notes a refusal', async () => {
  const context = await testContext('beans.xml', { only: [Desk] });

  await assert.rejects(context.getBean(Desk).lend('Ada', 'Dune'), /not on the shelf/);

  assert.deepEqual(context.getBean(Refusals).titles, ['Dune']);
});
