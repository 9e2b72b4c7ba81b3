import { MAX_PROFILE_SETS } from '../../src/check/profile-sets.js';
import { xml } from '../support/project.js';
import { placesOf, reportOn } from './support.js';

const BROKEN = '{ beans: { broken: { class: ./classes.ts#Pol } } }';
const underAll = (files, options) => reportOn(files, ['.'], { allProfiles: true, ...options });
const setsOf = ({ profiles }) => profiles?.map((set) => set.join('+')).sort();

test.each([
  ['live', ['live'], 2],
  ['default', undefined, 1],
  ['!live', ['default'], 2],
  ['dev, qa', ['dev', 'qa'], 3],
  ['live & eu', ['eu+live'], 4],
  ['live & (eu | us)', ['eu+live', 'live+us'], 6],
  ['live & !eu', ['live'], 4],
  ['!(live & eu)', ['default', 'eu', 'live'], 4],
])('a mistake under %s arises in %j, of %i sets', (expression, sets, profileSets) => {
  const { problems, summary } = underAll({
    'beans.yaml': `beans: {}\nprofiles:\n  "${expression}": ${BROKEN}`,
  });
  expect(problems.map(setsOf)).toEqual([sets]);
  expect(summary.profileSets).toBe(profileSets);
});

test('expressions turn up as the blocks and imports around them become active', () => {
  const files = {
    'beans.xml': xml(
      '<bean class="./absent.ts"/>\n<beans profile="live"><import resource="live.yaml"/></beans>',
    ),
    'live.yaml': `beans: {}\nprofiles:\n  eu:\n    profiles:\n      audit: ${BROKEN}`,
  };
  expect(placesOf(reportOn(files))).toEqual(['beans.xml:2 unknown-module']);
  expect(underAll(files).problems.map(setsOf)).toEqual([undefined, ['audit+eu+live']]);
});

test('--profile is part of every set, and spring.profiles.active of none', () => {
  const files = { 'beans.yaml': `beans: {}\nprofiles:\n  "!live": ${BROKEN}` };
  expect(underAll(files, { profiles: ['eu'] }).problems.map(setsOf)).toEqual([['eu']]);
  const properties = { 'spring.profiles.active': 'live' };
  expect(underAll(files, { properties }).problems.map(setsOf)).toEqual([['default']]);
});

test('an expression that does not parse is told once', () => {
  const report = underAll({ 'beans.xml': xml('<beans profile="(a"/><beans profile="b"/>') });
  expect(placesOf(report)).toEqual(['beans.xml:2 invalid-profile']);
});

test('past the limit, a warning says that not all sets were checked', () => {
  const expression = Array.from({ length: 30 }, (_, n) => `(a${n} | b${n})`).join(' & ');
  expect(underAll({ 'beans.yaml': `beans: {}\nprofile: ${expression}` })).toMatchObject({
    problems: [{ code: 'limit-exceeded', severity: 'warning' }],
    summary: { profileSets: MAX_PROFILE_SETS },
  });
});
