import fc from 'fast-check';
import { DataBinder, type DataBinderOptions } from '../../src/conversion/data-binder.js';
import type { Validator } from '../../src/conversion/validation.js';
import { object, record } from './targets.js';

class User {
  name = '';
  age = 0;
  admin = false;
  nickname: string | undefined = undefined;
  tags: string[] = [];
  address = { city: '', verified: false };
  onChange = (): void => {};
  _version = 1;

  setAdmin(admin: boolean): void {
    this.admin = admin;
  }

  setPin(pin: string): void {
    if (pin.length < 4) throw new Error('too short');
  }

  async setEmail(): Promise<void> {
    await Promise.reject(new Error('taken'));
  }
}

function binderOf(options?: DataBinderOptions): [DataBinder<User>, User] {
  const user = new User();
  return [new DataBinder(user, 'user', options), user];
}

const dataOf = (user: User): unknown => JSON.parse(JSON.stringify(user));
const failuresOf = (binder: DataBinder<User>): string[] =>
  binder
    .getBindingResult()
    .getFieldErrors()
    .map(({ field, code }) => `${field} ${code}`);

describe('binding', () => {
  test.each([
    [{ age: '36', 'address.city': 'York', 'tags[0]': 'a', 'tags[1]': 'b' }],
    [{ age: 36, address: { city: 'York' }, tags: ['a', 'b'] }],
    [new URLSearchParams('age=36&address[city]=York&tags[]=a&tags[]=b')],
  ])('flat, nested and query values give the same object (%#)', (values) => {
    const [binder, user] = binderOf();
    binder.bind(values);
    expect(failuresOf(binder)).toEqual([]);
    expect(user).toMatchObject({ age: 36, address: { city: 'York', verified: false }, tags: ['a', 'b'] });
  });

  test('declared fields are made when they are missing', () => {
    const [binder, user] = binderOf({ types: { born: 'date', 'items[*].count': 'integer', extra: 'Map' } });
    binder.bind({ born: '1815-12-10', items: [{ count: '2', price: 0 }, { count: 'x' }], 'extra[a]': '1' });
    expect(user).toMatchObject({ born: new Date('1815-12-10'), extra: new Map([['a', '1']]) });
    expect(user).toHaveProperty('items', [{ count: 2 }]);
    expect(failuresOf(binder)).toEqual(['items[1].count typeMismatch']);
  });

  test('a misspelt type is an error of the program', () => {
    expect(() => binderOf({ types: { age: 'intger' } })).toThrow("Did you mean 'integer'?");
  });

  test('a type read from source shows all that may be bound', () => {
    const [binder, user] = binderOf({ declaredType: object({ age: 'integer' }) });
    binder.bind({ age: '3', name: 'Ada' });
    expect(user).toMatchObject({ age: 3, name: '' });
  });

  test('unknown names, methods and fields that start with _ are passed over', () => {
    const [binder, user] = binderOf();
    binder.bind({
      other: 1,
      'a..b': 1,
      'address.zip': 1,
      onChange: 1,
      setPin: 1,
      Admin: 'x',
      toString: 1,
      _version: 2,
    });
    expect(dataOf(user)).toEqual(dataOf(new User()));
    expect(failuresOf(binder)).toEqual([]);
  });

  test('a bad value is recorded and the others are still bound', () => {
    const [binder, user] = binderOf();
    binder.bind({ age: 'old', name: 'Ada' });
    expect(user).toMatchObject({ age: 0, name: 'Ada' });
    expect(binder.getBindingResult().getFieldValue('age')).toBe('old');
    expect(binder.getBindingResult().getAllErrors()).toEqual([
      {
        objectName: 'user',
        field: 'age',
        code: 'typeMismatch',
        codes: ['typeMismatch.user.age', 'typeMismatch.age', 'typeMismatch'],
        arguments: [{ codes: ['user.age', 'age'], defaultMessage: 'age' }],
        defaultMessage: 'age must be a number',
        rejectedValue: 'old',
        bindingFailure: true,
      },
    ]);
  });

  test.each([
    [{ age: ['1', '2'] }, 'age typeMismatch'],
    [{ age: null }, 'age typeMismatch'],
    [{ name: { $ne: '' } }, 'name typeMismatch'],
    [{ nickname: { $ne: '' } }, 'nickname typeMismatch'],
    [{ address: 'York' }, 'address typeMismatch'],
    [{ address: ['a', 'b'] }, 'address typeMismatch'],
    [{ 'tags[99999]': 'a' }, 'tags[99999] invalidPath'],
    [{ pin: '1' }, 'pin methodInvocation'],
    [{ email: 'a@example.org' }, 'email methodInvocation'],
  ])('%j fails', async (values, failure) => {
    const [binder] = binderOf();
    binder.bind(values);
    await binder.validate();
    expect(failuresOf(binder)).toEqual([failure]);
  });

  test('a required field needs a value that is not blank', () => {
    const [binder] = binderOf();
    binder.setRequiredFields('name', 'age', 'tags', 'address.city');
    binder.bind({ age: ' ', 'tags[0]': 'a', address: { city: 'York' } });
    expect(failuresOf(binder)).toEqual(['name required', 'age required']);
  });
});

describe('allowed and disallowed fields', () => {
  test('only allowed fields are bound', () => {
    const [binder, user] = binderOf();
    binder.setAllowedFields('na*', 'tags', '*.city');
    binder.bind({ name: 'Ada', admin: true, 'tags[0]': 'a', address: { city: 'York', verified: true } });
    expect(user).toMatchObject({
      name: 'Ada',
      admin: false,
      tags: ['a'],
      address: { city: 'York', verified: false },
    });
  });

  test.each([
    { admin: true },
    { Admin: true },
    { '[admin]': true },
    { "address['verified']": true },
    { address: { verified: true } },
    { address: null },
    { 'tags[00]': 'a' },
    { tags: 'a' },
    { 'flags.root': 'on' },
    { flags: 'root=on' },
  ])('%j does not get past a disallowed field', (values) => {
    const fields = { admin: 'boolean', tags: 'string[]', address: object({ verified: 'boolean' }) };
    for (const options of [{}, { declaredType: object({ ...fields, flags: record('boolean') }) }]) {
      const [binder, user] = binderOf(options);
      binder.setDisallowedFields('admin', 'address.verified', 'tags[0]', '*.root');
      binder.bind(values);
      expect(dataOf(user)).toEqual(dataOf(new User()));
    }
  });

  test('no input throws or reaches a prototype', () => {
    const name = fc.constantFrom(
      ...'__proto__ constructor prototype toString address tags extra 0 x'.split(' '),
    );
    const path = fc.array(fc.tuple(name, fc.boolean()), { minLength: 1, maxLength: 4 }).map((steps) =>
      steps
        .map(([step, isKey]) => (isKey ? `[${step}]` : `.${step}`))
        .join('')
        .replace(/^\./, ''),
    );
    const watched = [Object.prototype, Array.prototype, User.prototype, Object.prototype.toString];
    const snapshot = (): unknown =>
      watched.map((each) => Object.entries(Object.getOwnPropertyDescriptors(each)));
    const before = snapshot();
    fc.assert(
      fc.property(fc.dictionary(path, fc.anything({ key: name, maxDepth: 3 })), (values) => {
        const [binder, user] = binderOf({ types: { extra: 'Object' } });
        binder.bind(values);
        const crashes = failuresOf(binder).filter((failure) => failure.endsWith('methodInvocation'));
        return crashes.length === 0 && Object.getPrototypeOf(user) === User.prototype;
      }),
      { seed: 7, numRuns: 500 },
    );
    expect(snapshot()).toEqual(before);
  });
});

describe('validation', () => {
  test('validators run in order, async or not, if they support the object', async () => {
    const [binder] = binderOf();
    const slow: Validator<User> = {
      async validate(user, errors) {
        await Promise.resolve();
        errors.rejectValue('age', 'tooYoung', [18], `${user.age} is too young`);
      },
    };
    binder.addValidators(
      slow,
      { supports: () => false, validate: (_, errors) => errors.reject('skipped') },
      { validate: (_, errors) => errors.reject('closed', 'We are closed') },
    );
    const result = await binder.validate();
    expect(result.getAllErrors()).toMatchObject([
      {
        field: 'age',
        arguments: [18],
        defaultMessage: '0 is too young',
        rejectedValue: 0,
        bindingFailure: false,
      },
      { codes: ['closed.user', 'closed'], defaultMessage: 'We are closed' },
    ]);
    expect([result.getErrorCount(), result.getGlobalErrors().length]).toEqual([2, 1]);
  });

  test('a nested path makes fields relative, and codes drop indexes one by one', () => {
    const errors = binderOf()[0].getBindingResult();
    errors.pushNestedPath('orders[0]');
    errors.rejectValue('total', 'low');
    expect(errors.hasFieldErrors('total')).toBe(true);
    errors.popNestedPath();
    expect(errors.hasFieldErrors('total')).toBe(false);
    expect(errors.getFieldError('orders*')?.codes).toEqual([
      'low.user.orders[0].total',
      'low.user.orders.total',
      'low.orders[0].total',
      'low.orders.total',
      'low.total',
      'low',
    ]);
    expect(() => errors.popNestedPath()).toThrow('pushNestedPath');
  });
});
