import { PostConstruct, Service } from 'beanwire';
import type { Till } from '../aspects.js';

@Service()
export class Cashier {
  state = '';

  constructor(readonly till: Till) {}

  @PostConstruct()
  begin(): void {
    this.state = this.till.open();
  }
}
