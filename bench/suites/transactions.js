import { moduleContender } from '../contenders/wiring.js';
import { expectEqual } from '../harness/errors.js';
import { LOADS, throughputReport } from '../harness/throughput.js';

const BANK = `import type { JdbcTemplate } from 'beanwire/jdbc';
import { Transactional } from 'beanwire/tx';

export class Bank {
  constructor(private readonly jdbc: JdbcTemplate) {}

  @Transactional()
  async transfer(from: number, to: number): Promise<void> {
    await this.jdbc.update('UPDATE account SET balance = balance - ? WHERE id = ?', [1, from]);
    await this.jdbc.update('UPDATE account SET balance = balance + ? WHERE id = ?', [1, to]);
  }
}
`;

const DOCUMENT = `<beans xmlns:jdbc="http://www.springframework.org/schema/jdbc" xmlns:tx="http://www.springframework.org/schema/tx"
    default-autowire="constructor">
  <jdbc:data-source url="\${url}" pool-size="10"/>
  <tx:annotation-driven/>
  <bean class="beanwire/jdbc#DataSourceTransactionManager"/>
  <bean class="beanwire/jdbc#JdbcTemplate"/>
  <bean id="bank" class="./bank.ts"/>
</beans>
`;

const BY_HAND = `export function open(url, pg) {
  const pool = new pg.Pool({ connectionString: url, max: 10 });
  async function transfer(from, to) {
    const client = await pool.connect();
    try {
      await client.query('BEGIN');
      await client.query('UPDATE account SET balance = balance - $1 WHERE id = $2', [1, from]);
      await client.query('UPDATE account SET balance = balance + $1 WHERE id = $2', [1, to]);
      await client.query('COMMIT');
    } catch (error) {
      await client.query('ROLLBACK');
      throw error;
    } finally {
      client.release();
    }
  }
  return { bank: { transfer }, close: () => pool.end() };
}`;

const DECLARED = `import { loadContext } from 'beanwire';
export async function open(url) {
  const context = await loadContext(['beans.xml'], { properties: { url } });
  return { bank: context.getBean('bank'), close: () => context.close() };
}`;

export const transactions = {
  name: 'transactions',
  method:
    'Transfers a second on a local PostgreSQL: two updates in a `@Transactional` method, and between a BEGIN and a ' +
    "COMMIT that are written by hand on pg's own pool. `synchronous_commit` is off, so that the disk hides nothing.",
  rounds: 5,

  setUp: () => ({
    files: { 'bank.ts': BANK, 'beans.xml': DOCUMENT },
    contenders: LOADS.flatMap((parameters) =>
      [
        moduleContender({ name: 'pg', role: 'baseline' }, [BY_HAND]),
        moduleContender({ name: 'beanwire-xml', role: 'ours' }, [DECLARED]),
      ].map((contender) => ({ ...contender, parameters })),
    ),
  }),

  command: ({ entry, parameters }) => ['transfers.js', entry, String(parameters.clients)],

  sample(output) {
    const { perSecond, transfers, moved, torn } = output.json();
    expectEqual('the amount moved', moved, transfers);
    expectEqual('the number of pairs of accounts last written by different transactions', torn, 0);
    return { perSecond };
  },

  report: (results) => throughputReport(results, { unit: 'Transfers', library: 'pg' }),
};
